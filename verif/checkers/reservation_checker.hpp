// Judges each store-conditional: it must fail if another hart has stored to the line since the
// load-reserved, and must succeed if nothing has come near. And as RISC-V promises, a short loop
// must not go on failing while nobody stores to its line.
#pragma once

#include <string_view>
#include <vector>

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"

namespace txc {

class ReservationChecker final : public Observer {
 public:
  ReservationChecker(const Machine& machine, const CacheView& view)
      : machine_(machine), view_(view), harts_(machine.config().requesters()) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_response(const Operation& operation) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  struct HartState {
    Addr line = 0;                                    // of its last load-reserved
    Addr pc = 0;                                      // of the load-reserved
    Intent intent = Intent::kFresh;                   // likewise
    std::string_view lost = "it has no reservation";  // why its SC must fail; or empty
    bool may_fail = false;      // for a barrier, an abort or an error of its own
    bool is_contended = false;  // another access may have needed the line or its way
    bool was_locked = false;    // by home; a failure needs both this and `is_contended`

    // Of its loop on that line
    int failures = 0;         // in a row, with no store to the line
    int round_cycles = 0;     // since the last failure, in which the hart could have gone on
    bool is_waiting = false;  // for a load-reserved or a store-conditional

    // Of a transaction that validates by value. Its stores take effect only at its commit.
    int depth = 0;
    std::vector<Addr> deferred;
  };

  HartState& hart_of(const Operation& operation) {
    return harts_.at(machine_.config().hart_of(operation.core, operation.request.hart));
  }
  [[nodiscard]] bool contends(const Operation& access, const HartState& hart) const;
  [[nodiscard]] bool has_contender(const HartState& hart) const;
  void follow_instruction(const Operation& instruction, HartState& hart);
  void follow_access(const Operation& access, HartState& hart);
  void check_progress(const Operation& failed, HartState& hart) const;
  void note_store(const HartState& storer, Addr line);

  const Machine& machine_;
  const CacheView& view_;
  std::vector<HartState> harts_;
  std::vector<Operation> log_stores_;  // that the design makes by itself, and has yet to perform
  // A transaction that validates by value, or an aborted access, may have left a request in the
  // caches that no port shows. It could contend for any line.
  bool may_have_hidden_request_ = false;
};

}  // namespace txc
