// Cuts the tape of a failed run down to a few steps that still fail a checker.
#pragma once

#include "verif/debug/tape.hpp"
#include "verif/testbench.hpp"

namespace txc {

struct Reduction {
  Config config;
  std::uint64_t seed = 1;
  TapeSteps steps{};
  std::string failure{};
};

// Nothing, if no part of the tape fails. `progress` is told of each better reduction. `builder` has
// the design that has failed, and `reference`, if any, the one that it was copied from.
std::optional<Reduction> minimize(ModelBuilder& builder, ModelBuilder* reference,
                                  const RunOptions& run, const Tape& tape,
                                  const std::function<void(const Reduction&)>& progress = {});

}  // namespace txc
