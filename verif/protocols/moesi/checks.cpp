#include "verif/protocols/moesi/checks.hpp"

namespace txc {

CoverageModel MoesiChecks::coverage_model(const Traits& traits) const {
  CoverageModel model(traits);
  model.exclude({
      {Exclusion::kImpossible, "L1", "E|M", "*", "own probe|fill",
       "a cache asks for no line that it may write"},
      {Exclusion::kImpossible, "L1", "I", "*", "own probe",
       "home probes only sharers, and a miss waits for its line's writeback"},
      {Exclusion::kImpossible, "L2", "*", "plain", "Put",
       "a writeback that a probe has overtaken is never sent"},
  });
  return model;
}

const Checks& moesi_checks() {
  static const MoesiChecks kChecks;
  return kChecks;
}

}  // namespace txc
