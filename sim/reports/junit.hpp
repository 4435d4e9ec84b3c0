// A regression's results as JUnit XML: a suite for each protocol, and a case for each run.
#pragma once

#include <span>

#include "sim/regress/regression.hpp"

namespace txc {

// Reports the runs with these indices. A run that has no result is marked as skipped.
std::string junit_xml(const Plan& plan, std::span<const std::uint64_t> indices,
                      const Results& results);

}  // namespace txc
