// The checks of the best-effort baseline, for the protocols that extend it too.
#pragma once

#include "verif/protocols/moesi/checks.hpp"

namespace txc {

class BestEffortChecks : public MoesiChecks {
 public:
  [[nodiscard]] std::unique_ptr<Oracle> make_oracle(const Machine& machine, const CacheView& view,
                                                    Scoreboard& scoreboard) const override;
  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override;
};

}  // namespace txc
