// Prints results: a table for people, or one JSON object a run for scripts.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "tb/scenario.hpp"
#include "verif/testbench.hpp"

namespace txc {

struct RunRecord {
  std::string name;
  RunOptions options;
  Scenario::SweepPoint waits;
  RunResult result;
  std::string replay;
  std::string paradigm{};
};

class Report {
 public:
  explicit Report(bool json) : json_(json) {}

  // Makes room in the table for a name to come.
  void expect(const std::string& name) { name_width_ = std::max(name_width_, name.size()); }

  void add(const RunRecord& run);
  // Closes the table's row, which sums the runs since the last one: a sweep has one row.
  void end_row();
  // Returns the exit status.
  int finish();

  // Overwrites a line on standard error, if that is a terminal.
  void progress(const std::string& text);

 private:
  struct Row {
    std::string name;
    Config config;
    std::uint64_t runs = 0;
    std::uint64_t failures = 0;
    Cycle cycles = 0;
    Totals totals{};
    double seconds = 0;
    std::string first_failure{};
  };

  bool json_;
  std::size_t name_width_ = 16;
  std::optional<Row> row_;
  std::uint64_t rows_ = 0;
  std::uint64_t runs_ = 0;
  std::uint64_t failures_ = 0;
  bool progress_shown_ = false;
};

}  // namespace txc
