// Makes the runs of one command and reports them. Then it replays the first failure, for a
// waveform.
#pragma once

#include "sim/options/options.hpp"
#include "sim/reports/csv.hpp"
#include "sim/reports/report.hpp"

namespace txc {

ModelBuilder make_builder(const Options& options);

class Runner {
 public:
  // It must stay callable until finish(), and do the same each time.
  using Run = std::function<RunResult(const RunOptions& options)>;

  explicit Runner(const Options& options);

  ModelBuilder& builder() { return builder_; }
  Report& report() { return report_; }

  // The options of the next run, which gets output files of its own.
  RunOptions next(const Config& config, std::uint64_t seed);
  // Fills in the record's result, and reports it.
  void run(RunRecord& record, const Run& run);
  // Reports a result that may sum several runs. `last` replays the one that may have failed; it is
  // null if a waveform would not help. If a signal has interrupted the run, this ends the process
  // with that signal.
  void add(const RunRecord& record, const Run& last);

  // Returns the exit status.
  int finish();

 private:
  void write_failure_wave(const RunRecord& failed, const Run& run) const;

  const Options& options_;
  ModelBuilder builder_;
  Report report_;
  CsvTable table_;
  Coverage coverage_;
  std::size_t runs_ = 0;
  std::optional<std::pair<RunRecord, Run>> first_failure_;
};

}  // namespace txc
