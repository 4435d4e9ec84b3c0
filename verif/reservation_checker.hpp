// Judges each store-conditional: it must fail if another hart has stored to the line since the
// load-reserved, and must succeed if nothing has come near. And as RISC-V promises, a short loop
// must not go on failing while nobody stores to its line.
#pragma once

#include <string_view>
#include <vector>

#include "tb/cache_view.hpp"
#include "tb/machine.hpp"

namespace txc {

class ReservationChecker final : public Observer {
 public:
  ReservationChecker(const Machine& machine, const CacheView& view)
      : machine_(machine), view_(view), harts_(machine.config().harts()) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_response(const Operation& operation) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  struct HartState {
    Addr line = 0;
    std::string_view lost = "it has no reservation";  // why it must fail; or empty
    bool may_fail = false;

    // Of its loop on that line
    int failures = 0;  // in a row, with no store to the line
    int round_cycles =
        0;  // since the last failure, in which the hart could have gone on and has not
    bool is_waiting = false;  // for a load-reserved or a store-conditional

    // Of a DPTM transaction, whose accesses all take effect at its commit.
    int depth = 0;
    std::vector<Addr> deferred;
  };

  void follow_instruction(const Operation& instruction, HartState& hart);
  void follow_access(const Operation& access, HartState& hart);
  void check_progress(const Operation& failed, HartState& hart) const;
  void note_store(const HartState& storer, Addr line);

  const Machine& machine_;
  const CacheView& view_;
  std::vector<HartState> harts_;
};

}  // namespace txc
