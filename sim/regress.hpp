// txsim regress and txsim merge. Each returns its exit status, or throws InputError.
#pragma once

#include <chrono>
#include <thread>

#include "sim/options.hpp"

namespace txc {

// What a regression calls txsim, to make each run.
inline constexpr std::string_view kRegressionJob = "/proc/self/exe";

struct RegressOptions {
  std::string state = "txsim-regress";
  std::vector<Protocol> protocols;    // or none, for all
  std::vector<std::string> machines;  // or none, for the standard ones
  std::uint64_t seeds = 1;
  std::uint64_t accesses = 20'000;
  std::uint64_t jobs = std::max(std::thread::hardware_concurrency(), 1U);
  std::optional<std::chrono::seconds> budget;
  std::uint64_t shard = 1;
  std::uint64_t shards = 1;
  bool partial = false;  // a merge may lack runs
};

int regress_command(const Options& options, const RegressOptions& regress);
int merge_command(const Options& options, const RegressOptions& regress,
                  const std::vector<std::string>& folders);

}  // namespace txc
