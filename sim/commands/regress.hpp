// txsim regress and txsim merge of regressions. Each returns its exit status, or throws InputError.
#pragma once

#include "sim/regress/batch.hpp"

namespace txc {

struct RegressOptions {
  BatchOptions batch{.state = "txsim-regress"};
  std::vector<Protocol> protocols;    // or none, for all
  std::vector<std::string> machines;  // or none, for the standard ones
  std::vector<std::string> sweeps;
  std::uint64_t seeds = 1;
  std::uint64_t accesses = 20'000;
  bool is_campaign = false;
};

int regress_command(const Options& options, const RegressOptions& regress);
int merge_regressions(const Options& options, const std::vector<std::string>& folders,
                      bool accepts_partial);

}  // namespace txc
