// The checks of plain coherence, for the protocols that keep its requests and its directory too.
#pragma once

#include "verif/protocols/checks.hpp"

namespace txc {

class MoesiChecks : public Checks {
 public:
  [[nodiscard]] CoverageModel coverage_model(const Traits& traits) const override;
};

}  // namespace txc
