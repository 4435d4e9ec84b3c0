// How one protocol is checked. A protocol's folder overrides what it needs in its checks.cpp;
// without that file it gets the checks of the folder that it extends.
#pragma once

#include <memory>

#include "verif/checkers/invariants.hpp"
#include "verif/checkers/oracle.hpp"
#include "verif/coverage/model.hpp"

namespace txc {

// This base checks what every protocol shares: coherence, and accesses outside transactions.
class Checks {
 public:
  Checks() = default;
  Checks(const Checks&) = delete;
  Checks& operator=(const Checks&) = delete;
  virtual ~Checks() = default;

  // The oracle also keeps the counters that follow from the accesses, such as why each abort came.
  [[nodiscard]] virtual std::unique_ptr<Oracle> make_oracle(const Machine& machine,
                                                            const CacheView& /*view*/,
                                                            Scoreboard& scoreboard) const {
    return std::make_unique<Oracle>(machine, scoreboard);
  }

  [[nodiscard]] virtual std::unique_ptr<InvariantChecker> make_invariant_checker(
      const Config& config, CacheView& view) const {
    return std::make_unique<InvariantChecker>(config, view);
  }

  // `traits` are those of the protocol that runs, which may extend this one.
  [[nodiscard]] virtual CoverageModel coverage_model(const Traits& traits) const {
    return CoverageModel(traits);
  }
};

const Checks& checks_of(Protocol protocol);

}  // namespace txc
