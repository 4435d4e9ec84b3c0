#include "sim/suite/summary.hpp"

#include <cmath>
#include <numeric>

namespace txc {
namespace {

// The geometric mean of value(0) to value(count - 1), unless one of them is missing.
std::optional<double> geometric_mean_of(
    std::size_t count, const std::function<std::optional<double>(std::size_t)>& value) {
  double logs = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::optional<double> each = value(i);
    if (!each) return std::nullopt;
    logs += std::log(*each);
  }
  return std::exp(logs / static_cast<double>(count));
}

void add_to_row(const nlohmann::ordered_json& result, SuiteRow& row) {
  ++row.runs;
  if (is_failure(result)) ++row.failures;
  if (result.value("partial", false)) ++row.partial;
  if (result.at("cycles") == 0) row.lacks_cycles = true;
  row.totals += record_of(result).result.totals;
  if (!result.contains("time")) return;
  for (std::size_t part = 0; part < kTimeSplitKeys.size(); ++part)
    row.cycles[part] += result.at("time").value(std::string(kTimeSplitKeys[part]), 0.0);
}

}  // namespace

std::optional<TimeShares> SuiteRow::shares() const {
  const double all = std::reduce(cycles.begin(), cycles.end());
  if (all == 0) return std::nullopt;
  TimeShares parts = cycles;
  for (double& part : parts) part /= all;
  return parts;
}

std::optional<double> speedup_of(const Suite& suite, const SuiteResults& results,
                                 std::uint64_t index) {
  const auto cycles_of = [&](std::uint64_t run) {
    const auto found = results.find(run);
    if (found == results.end() || is_failure(found->second)) return 0.0;
    return found->second.at("cycles").get<double>();
  };
  const double baseline = cycles_of(suite.baseline_of(index));
  const double own = cycles_of(index);
  return baseline == 0 || own == 0 ? std::nullopt : std::optional(baseline / own);
}

SuiteSummary::SuiteSummary(const Suite& suite, const SuiteResults& results) {
  const std::vector<SuitePoint> points = suite.points();
  const std::uint64_t runs_of_a_seed = suite.programs.size() * points.size();
  std::uint64_t first = 0;  // the row's run with the first seed
  for (const SuiteProgram& program : suite.programs) {
    programs.push_back({program.name, {}});
    for (const SuitePoint point : points) {
      SuiteRow row{point};
      for (std::uint64_t index = first; index < suite.size(); index += runs_of_a_seed) {
        if (results.contains(index)) add_to_row(results.at(index), row);
      }
      row.speedup = geometric_mean_of(suite.seeds.size(), [&](std::size_t seed) {
        return speedup_of(suite, results, first + seed * runs_of_a_seed);
      });
      programs.back().rows.push_back(row);
      ++first;
    }
  }
  for (std::size_t point = 0; point < points.size(); ++point) {
    const auto speedup = [&](std::size_t program) { return programs[program].rows[point].speedup; };
    mean.rows.push_back(
        {.point = points[point], .speedup = geometric_mean_of(programs.size(), speedup)});
  }
}

}  // namespace txc
