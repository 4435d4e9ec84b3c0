#include "verif/protocols/besteffort/checks.hpp"
#include "verif/protocols/rtm/oracle.hpp"

namespace txc {
namespace {

class RtmChecks final : public BestEffortChecks {
 public:
  [[nodiscard]] std::unique_ptr<Oracle> make_oracle(const Machine& machine,
                                                    const CacheView& /*view*/,
                                                    Scoreboard& scoreboard) const override {
    return std::make_unique<RtmOracle>(machine, scoreboard);
  }

  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override {
    CoverageModel model = BestEffortChecks::coverage_model(traits);
    model.impossible["besteffort.denials"] = "the requester always wins";
    model.impossible["besteffort.rescues"] = "only a denied request needs a rescue";
    return model;
  }
};

}  // namespace

const Checks& rtm_checks() {
  static const RtmChecks kChecks;
  return kChecks;
}

}  // namespace txc
