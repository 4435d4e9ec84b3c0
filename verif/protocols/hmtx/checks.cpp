#include "verif/protocols/checks.hpp"
#include "verif/protocols/hmtx/invariants.hpp"
#include "verif/protocols/hmtx/oracle.hpp"

namespace txc {
namespace {

class HmtxChecks final : public Checks {
 public:
  [[nodiscard]] std::unique_ptr<Oracle> make_oracle(const Machine& machine, const CacheView& view,
                                                    Scoreboard& scoreboard) const override {
    return std::make_unique<HmtxOracle>(machine, view, scoreboard);
  }

  [[nodiscard]] std::unique_ptr<InvariantChecker> make_invariant_checker(
      const Config& config, CacheView& view) const override {
    return std::make_unique<VersionChecker>(config, view);
  }

  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override {
    using enum CoverPoint;
    CoverageModel model = Checks::coverage_model(traits);
    model.states.insert({State::kSS, State::kSO, State::kSE, State::kSM});
    model.events.insert(CoverEvent::kPeek);
    model.points.insert({kRaceAbortDuringMiss, kRaceAbortDuringWriteback,
                         kRaceCommitOvertakesRequest, kRaceCommitBetweenStages,
                         kRaceCommitOvertakesWriteback, kRaceCommitAwaitsOneBank,
                         kRaceEnginesMeetInBucket, kFullSlaQueue, kFullPinnedSet});
    model.exclude({
        {Exclusion::kImpossible, "L2", "S-E|S-M", "*", "victim", "the latest version is pinned"},
        {Exclusion::kImpossible, "L2", "S-E", "*", "Put", "an S-E is its line's only version"},
    });
    return model;
  }
};

}  // namespace

const Checks& hmtx_checks() {
  static const HmtxChecks kChecks;
  return kChecks;
}

}  // namespace txc
