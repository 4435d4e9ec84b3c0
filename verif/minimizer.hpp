// Cuts the tape of a failed run down to a few steps that still fail a checker.
#pragma once

#include "verif/tape.hpp"
#include "verif/testbench.hpp"

namespace txc {

struct Reduction {
  Config config;
  std::uint64_t seed = 1;
  TapeSteps steps{};
  std::string failure{};
};

// Nothing, if no part of the tape fails. `progress` is told of each better reduction.
std::optional<Reduction> minimize(ModelBuilder& builder, const RunOptions& run, const Tape& tape,
                                  const std::function<void(const Reduction&)>& progress = {});

}  // namespace txc
