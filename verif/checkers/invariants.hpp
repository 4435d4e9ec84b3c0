// The structure of the caches: what may stand together for one address. A line is checked whenever
// it changes, unless home is moving it; then it is checked as home lets go.
#pragma once

#include <optional>
#include <string_view>

#include "tb/config.hpp"
#include "tb/machine/cache_view.hpp"

namespace txc {

// The first invariant that one address's lines break, if any.
std::optional<std::string_view> broken_invariant(Protocol protocol, const CacheView::Lines& lines);

class InvariantChecker final : public Observer {
 public:
  // `view` must be attached ahead of this.
  InvariantChecker(const Config& config, CacheView& view) : config_(config), view_(view) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  void check_no_room(Cycle cycle, Addr addr) const;
  void check_last_resort(Cycle cycle, const Trace& displaced) const;
  void check_nothing_speculative(Cycle cycle) const;

  Config config_;
  CacheView& view_;
  std::vector<Trace> displaced_;
  bool committed_ = false;  // in this cycle
  bool walking_ = false;
  bool walk_ended_ = false;
};

}  // namespace txc
