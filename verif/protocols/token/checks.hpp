// The checks that TokenTM and LiteTM share.
#pragma once

#include "verif/protocols/checks.hpp"

namespace txc {

class TokenChecks : public Checks {
 public:
  [[nodiscard]] std::unique_ptr<Oracle> make_oracle(const Machine& machine, const CacheView& view,
                                                    Scoreboard& scoreboard) const override;
  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override;
};

}  // namespace txc
