#include "verif/protocols/token/checks.hpp"

namespace txc {
namespace {

class LiteTmChecks final : public TokenChecks {
 public:
  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override {
    using enum CoverEvent;
    using enum CoverPoint;
    CoverageModel model = TokenChecks::coverage_model(traits);
    model.events.insert({kShare, kNarrow, kBusy});
    model.points.insert({kRaceMissBounces, kRaceNarrowingOvertaken, kRaceLoadMeetsOneReader,
                         kFullReaderCounts, kFullBusyBuffers});
    // It goes first, as an exception to the shared rule for fills.
    model.exclusions.insert(
        model.exclusions.begin(),
        {Exclusion::kWaived, "L1", "S|O", "foreign|both", "fill",
         "only a share that bounces keeps a writer's T' through its own probe"});
    model.exclude({
        {Exclusion::kWaived, "L1", "M", "idle", "share",
         "a share leaves a line writable only after an exchange, which has taken dirty data home"},
        {Exclusion::kWaived, "L1", "*", "own|both", "claim|share",
         "a handler does this for a hart with no T, so the other hart would have to hold one"},
        {Exclusion::kWaived, "L1", "E|M", "own", "fill",
         "only a claim or a share asks for a writable line, and those are waived"},
        {Exclusion::kWaived, "L1", "S|O", "idle", "claim",
         "a claim is for a written line, whose copies have a T', or a busy one, which no L1 keeps"},
        {Exclusion::kWaived, "L2", "E|M", "idle|readers", "narrow",
         "a narrowing is for several readers; a whole lazy clearing would have to overtake it"},
    });
    return model;
  }
};

}  // namespace

const Checks& litetm_checks() {
  static const LiteTmChecks kChecks;
  return kChecks;
}

}  // namespace txc
