// A suite's results, taken together over its seeds.
#pragma once

#include <nlohmann/json.hpp>

#include "sim/regress/batch.hpp"
#include "sim/suite/suite.hpp"

namespace txc {

// The keys of a result object's `time`.
inline constexpr std::array<std::string_view, 5> kTimeSplitKeys = {"plain", "committed", "aborted",
                                                                   "waiting", "handlers"};
using TimeShares = std::array<double, kTimeSplitKeys.size()>;

// Result objects, by index in the suite.
using SuiteResults = std::map<std::uint64_t, nlohmann::ordered_json>;

// One program at one point.
struct SuiteRow {
  SuitePoint point;
  std::uint64_t runs = 0;  // that have a result
  std::uint64_t failures = 0;
  std::uint64_t partial = 0;  // of the failures
  bool lacks_cycles = false;  // a run has had none on the RTL
  Totals totals{};
  TimeShares cycles{};
  std::optional<double> speedup{};  // if every seed has one

  // They sum to 1. There are none if no result tells how its time was spent.
  [[nodiscard]] std::optional<TimeShares> shares() const;
};

// With a row for each of the suite's points.
struct ProgramSummary {
  std::string name;
  std::vector<SuiteRow> rows;
};

struct SuiteSummary {
  SuiteSummary(const Suite& suite, const SuiteResults& results);

  std::vector<ProgramSummary> programs;
  ProgramSummary mean{"geometric mean", {}};  // its rows have only speedups
};

// The baseline's cycles over the run's, if both have passed.
std::optional<double> speedup_of(const Suite& suite, const SuiteResults& results,
                                 std::uint64_t index);

}  // namespace txc
