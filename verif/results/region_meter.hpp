// Keeps a run's figures to its regions of interest. A run that marks none is one region.
#pragma once

#include <functional>

#include "verif/testbench.hpp"

namespace txc {

class RegionMeter final : public Observer {
 public:
  // `read` gives the totals and the counters since reset, the peaks since the last region
  // began, and the blame since the last call.
  RegionMeter(std::function<RunResult()> read, const RunOptions& options)
      : read_(std::move(read)), options_(options) {}

  void on_region(Boundary boundary) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  // Ends the last region, and gives the sum of all.
  RunResult finish();

 private:
  std::function<RunResult()> read_;
  const RunOptions& options_;
  std::optional<RunResult> at_start_ = RunResult{};  // of the region that is open
  RunResult sum_;
  Cycle next_cycle_ = 0;
};

}  // namespace txc
