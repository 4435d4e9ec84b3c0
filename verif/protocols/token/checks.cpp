#include "verif/protocols/token/checks.hpp"

#include "verif/protocols/token/oracle.hpp"

namespace txc {

std::unique_ptr<Oracle> TokenChecks::make_oracle(const Machine& machine, const CacheView& view,
                                                 Scoreboard& scoreboard) const {
  return std::make_unique<TokenOracle>(machine, view, scoreboard);
}

CoverageModel TokenChecks::coverage_model(const Traits& traits) const {
  using enum CoverEvent;
  CoverageModel model(traits);
  model.l1_marks = {"idle", "own", "foreign", "both"};
  model.l2_marks = {"idle", "readers", "writer", "uncounted"};
  model.events.insert({kRelease, kClaim, kTokenOpProbe, kFill, kHomeRelease, kExchange});
  model.points.insert({CoverPoint::kRaceSyncMeetsLog, CoverPoint::kFullLogQueue});
  model.impossible["capacity"] = "any transaction fits";
  model.exclude({
      {Exclusion::kImpossible, "L2", "I", "*", "Put", "the L2 includes the L1s"},
      {Exclusion::kImpossible, "L1", "*", "foreign|both", "fill",
       "the request's own probe has sent the others' tokens home"},
      {Exclusion::kWaived, "L1", "E|M", "idle", "release|errand probe",
       "a handler asks this only of a line with a token, and a writable line shows every token"},
      {Exclusion::kWaived, "L1", "E|M", "own", "errand probe|claim|share",
       "a handler asks this only about a token that is not the L1's own, and the line has none"},
  });
  return model;
}

const Checks& token_checks() {
  static const TokenChecks kChecks;
  return kChecks;
}

}  // namespace txc
