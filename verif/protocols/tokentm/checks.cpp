#include "verif/protocols/token/checks.hpp"

namespace txc {
namespace {

class TokenTmChecks final : public TokenChecks {
 public:
  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override {
    CoverageModel model = TokenChecks::coverage_model(traits);
    model.exclude({
        {Exclusion::kWaived, "L1", "I", "*", "own probe",
         "a token operation is its core's only access, so nothing evicts the line while that "
         "waits"},
        {Exclusion::kWaived, "L1", "E|M", "idle", "claim",
         "a claim is for a line with tokens, and a writable line shows them all"},
        {Exclusion::kWaived, "L1", "*", "own|both", "load",
         "a core has tokens only in a transaction, and its handlers load only their own data"},
        {Exclusion::kWaived, "L1", "S|O|E", "own|both", "store",
         "only a rollback stores outside its transaction, and a line that it has written has no R"},
        {Exclusion::kWaived, "L1", "M", "both", "store",
         "only a rollback stores outside its transaction, and its lines have no other token"},
        {Exclusion::kWaived, "L1", "S|O", "foreign|both", "claim",
         "a claim is for read tokens, and those go home when the line is shared"},
        {Exclusion::kWaived, "L2", "*", "uncounted", "*",
         "it takes 16,384 tokens on one line; a test reaches it on a copy with a shorter count"},
    });
    return model;
  }
};

}  // namespace

const Checks& tokentm_checks() {
  static const TokenTmChecks kChecks;
  return kChecks;
}

}  // namespace txc
