// The invariants of HMTX's versions, and of the choices that the caches make when they evict one.
#pragma once

#include <vector>

#include "verif/checkers/invariants.hpp"

namespace txc {

class VersionChecker final : public InvariantChecker {
 public:
  using InvariantChecker::InvariantChecker;

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;
  [[nodiscard]] Violation broken_invariant(const CacheView::Lines& lines) const override;

 private:
  void check_no_room(Cycle cycle, Addr addr) const;
  void check_last_resort(Cycle cycle, const Trace& displaced) const;
  void check_nothing_speculative(Cycle cycle) const;

  std::vector<Trace> displaced_;
  bool committed_ = false;  // in this cycle
  bool walking_ = false;
  bool walk_ended_ = false;
};

}  // namespace txc
