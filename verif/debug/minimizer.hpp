// Cuts the recording of a failed run down to a few steps that still fail a checker.
#pragma once

#include "verif/debug/recording.hpp"
#include "verif/testbench.hpp"

namespace txc {

struct Reduction {
  Config config;
  std::uint64_t seed = 1;
  RecordedSteps steps{};
  std::string failure{};
};

// Gives nothing if no part of the recording fails. `progress` is told of each better reduction.
// `builder` has the failing design; `reference`, if not null, has the design that it is a copy of.
std::optional<Reduction> minimize(ModelBuilder& builder, ModelBuilder* reference,
                                  const RunOptions& run, const Recording& recording,
                                  const std::function<void(const Reduction&)>& progress = {});

}  // namespace txc
