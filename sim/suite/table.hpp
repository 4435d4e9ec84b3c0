// A suite's results as a table for people.
#pragma once

#include "sim/suite/summary.hpp"

namespace txc {

// Rows with no result at all are left out.
std::string suite_table(const Suite& suite, const SuiteSummary& summary);

// The columns that text takes on a terminal.
std::size_t display_width(std::string_view text);

}  // namespace txc
