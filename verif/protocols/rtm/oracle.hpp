// The oracle of requester-wins HTM. Any request that conflicts with a transaction aborts it,
// whatever their ages. Nothing is ever denied, and only a commit that then succeeds may make a
// probe wait.
#pragma once

#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {

class RtmOracle final : public BestEffortOracle {
 public:
  RtmOracle(const Machine& machine, Scoreboard& scoreboard)
      : BestEffortOracle(machine, scoreboard), cores_(machine.config().l1s()) {}

  void on_trace(Cycle cycle, const Trace& trace) override;

 private:
  struct CoreState {
    bool holds_probe = false;
    // By line, the accesses that the pending abort has answered. Their requests may still reach
    // home.
    std::map<Addr, Request> aborted;
  };

  void judge(const Operation& operation) override;
  [[nodiscard]] bool wins(const HomeRequest& /*requester*/,
                          const Thread& /*holder*/) const override {
    return true;
  }
  [[nodiscard]] std::string_view conflict_rule() const override { return "a request in its way"; }
  [[nodiscard]] std::optional<Request> access_behind(int core, Addr addr) const override;

  void judge_hold(Cycle cycle, int core, Addr addr);

  std::vector<CoreState> cores_;
};

}  // namespace txc
