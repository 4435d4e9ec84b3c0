#include "verif/protocols/besteffort/checks.hpp"
#include "verif/protocols/dptm/oracle.hpp"

namespace txc {
namespace {

class DptmChecks final : public BestEffortChecks {
 public:
  [[nodiscard]] std::unique_ptr<Oracle> make_oracle(const Machine& machine, const CacheView& view,
                                                    Scoreboard& scoreboard) const override {
    return std::make_unique<DptmOracle>(machine, view, scoreboard);
  }

  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override {
    CoverageModel model = BestEffortChecks::coverage_model(traits);
    model.states.insert(State::kStale);
    model.events.insert(CoverEvent::kCommitClaim);
    model.points.insert({CoverPoint::kRaceDenialDuringCommit, CoverPoint::kRaceReleaseMeetsRefetch,
                         CoverPoint::kRaceUpdateMeetsRefetch});
    model.exclude({
        {Exclusion::kImpossible, "L1", "I|Stale|S|O", "*", "commit drain",
         "phase two starts with each written line exclusive, and holds probes back"},
        {Exclusion::kImpossible, "L1", "*", "written",
         "tx load|tx store|evict|flush|early release|escape",
         "only a commit marks a line written, and its thread waits for it"},
        {Exclusion::kImpossible, "L1", "*", "written", "commit claim",
         "a commit claims each line once"},
        {Exclusion::kImpossible, "L1", "Stale", "*", "read probe|write probe|own probe",
         "a stale copy is not in the directory"},
    });
    return model;
  }
};

}  // namespace

const Checks& dptm_checks() {
  static const DptmChecks kChecks;
  return kChecks;
}

}  // namespace txc
