// --sweep KEY=V1,V2,...: one run for each value, or with several sweeps for each combination.
#pragma once

#include <string>
#include <vector>

#include "sim/options/options.hpp"

namespace txc {

struct SweptRun {
  Options options;
  Assignments values;  // of the swept keys
};

// A key is a setting, `protocol`, `machine` or `seed`. The last sweep varies fastest, and with none
// there is one run. Throws InputError.
std::vector<SweptRun> expand_sweeps(const Options& options, const std::vector<std::string>& sweeps);

}  // namespace txc
