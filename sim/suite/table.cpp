#include "sim/suite/table.hpp"

#include <fmt/format.h>

#include <numeric>

namespace txc {
namespace {

using TableLine = std::vector<std::string>;

std::string verdict_of(const SuiteRow& row, const Suite& suite) {
  const std::size_t seeds = suite.seeds.size();
  if (row.failures != 0) {
    const char* word = row.partial == row.failures ? "PARTIAL" : "FAIL";
    return seeds == 1 ? word : fmt::format("{} in {}", word, row.failures);
  }
  if (row.lacks_cycles)
    return suite.fast_forwards ? "pass, but fast-forwarded to its end" : "pass, in no cycles";
  if (row.runs < seeds) return fmt::format("pass, {} of {} seeds", row.runs, seeds);
  return row.speedup ? "pass" : "pass, no baseline";
}

TableLine start_of_line(const std::string& name, const SuiteRow& row) {
  return {name, std::string(name_of(row.point.protocol)), std::to_string(row.point.threads),
          row.speedup ? fmt::format("{:.2f}", *row.speedup) : "-"};
}

TableLine line_of_row(const std::string& name, const SuiteRow& row, const Suite& suite) {
  TableLine line = start_of_line(name, row);
  const Totals& totals = row.totals;
  for (const std::uint64_t sum :
       {totals.commits, std::reduce(totals.aborts.begin(), totals.aborts.end()), totals.fallbacks})
    line.push_back(std::to_string((sum + row.runs / 2) / row.runs));
  const std::optional<TimeShares> shares = row.shares();
  for (std::size_t part = 0; part < kTimeSplitKeys.size(); ++part)
    line.push_back(shares ? fmt::format("{:.1f}%", 100 * (*shares)[part]) : "-");
  line.push_back(verdict_of(row, suite));
  return line;
}

// The first two columns and the last hold words, and the others numbers.
std::string aligned_lines(const std::vector<TableLine>& lines) {
  std::vector<std::size_t> widths(lines.front().size());
  for (const TableLine& line : lines) {
    for (std::size_t column = 0; column < line.size() && column + 1 < widths.size(); ++column)
      widths[column] = std::max(widths[column], display_width(line[column]));
  }
  std::string text;
  for (const TableLine& line : lines) {
    for (std::size_t column = 0; column < line.size(); ++column) {
      text +=
          fmt::format(fmt::runtime(column < 2 ? "{:<{}}" : "{:>{}}"), line[column], widths[column]);
      text += column + 1 < line.size() ? "  " : "\n";
    }
  }
  return text;
}

}  // namespace

// fmt knows each character's width, and shows it in the padding.
std::size_t display_width(std::string_view text) {
  const std::size_t room = 2 * text.size();
  return room + text.size() - fmt::formatted_size("{:{}}", text, room);
}

std::string suite_table(const Suite& suite, const SuiteSummary& summary) {
  TableLine header = {"program", "protocol", "threads",  "speedup",
                      "commits", "aborts",   "fallbacks"};
  header.insert(header.end(), kTimeSplitKeys.begin(), kTimeSplitKeys.end());
  header.emplace_back("result");
  std::vector<TableLine> lines = {header};
  for (const ProgramSummary& program : summary.programs) {
    for (const SuiteRow& row : program.rows) {
      if (row.runs != 0) lines.push_back(line_of_row(program.name, row, suite));
    }
  }
  for (const SuiteRow& row : summary.mean.rows) {
    if (row.speedup && summary.programs.size() > 1)
      lines.push_back(start_of_line(summary.mean.name, row));
  }
  std::string text = aligned_lines(lines) + fmt::format("Speedup is over one thread of {}.",
                                                        name_of(kBaselinePoint.protocol));
  if (suite.seeds.size() > 1) {
    text += fmt::format(" It is the geometric mean of {} seeds; counts are arithmetic means.",
                        suite.seeds.size());
  }
  return text + "\n";
}

}  // namespace txc
