// A suite's results as SVG, with a panel for each program. A row with no speedup leaves a gap.
#pragma once

#include "sim/suite/summary.hpp"

namespace txc {

// A line for each protocol, over the thread counts.
std::string speedup_plot(const Suite& suite, const SuiteSummary& summary);
// A bar for each point: its time over the baseline's, split by what the harts were doing.
std::string time_plot(const Suite& suite, const SuiteSummary& summary);

}  // namespace txc
