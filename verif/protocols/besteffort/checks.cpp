#include "verif/protocols/besteffort/checks.hpp"

#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {

std::unique_ptr<Oracle> BestEffortChecks::make_oracle(const Machine& machine,
                                                      const CacheView& /*view*/,
                                                      Scoreboard& scoreboard) const {
  return std::make_unique<BestEffortOracle>(machine, scoreboard);
}

CoverageModel BestEffortChecks::coverage_model(const Traits& traits) const {
  using enum CoverEvent;
  using enum CoverPoint;
  CoverageModel model = MoesiChecks::coverage_model(traits);
  model.l1_marks = {"plain", "read", "written"};
  model.events.insert({kCommitDrain, kFill, kEarlyRelease, kEscape});
  model.points.insert({kRaceAbortDuringMiss, kRaceAbortDuringWriteback, kRaceCommitHoldsRecall,
                       kRaceHeldProbeBlocksBank, kRaceFlashDuringMiss, kFullWriteBuffer});
  model.exclude({
      {Exclusion::kImpossible, "L1", "*", "read|written", "load|store",
       "marks are gone before a thread makes a plain access"},
      {Exclusion::kImpossible, "L1", "*", "read|written", "replacement",
       "a marked line is never a victim"},
  });
  if (!traits.validates_values) {
    model.exclude({{Exclusion::kImpossible, "L1", "S|O", "written", "*",
                    "a written line stays exclusive, or its transaction aborts"},
                   {Exclusion::kImpossible, "L1", "*", "plain|read", "commit drain",
                    "a commit drains only into lines that it has marked written"}});
  }
  return model;
}

const Checks& besteffort_checks() {
  static const BestEffortChecks kChecks;
  return kChecks;
}

}  // namespace txc
