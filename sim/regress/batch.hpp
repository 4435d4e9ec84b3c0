// Makes the runs of a regression or a suite: in parallel, in shards, and each only once.
#pragma once

#include <chrono>
#include <map>

#include "sim/regress/state_folder.hpp"
#include "sim/reports/report.hpp"
#include "tb/support/process.hpp"

namespace txc {

struct BatchOptions {
  std::string state;
  std::uint64_t jobs = usable_processors();
  std::optional<std::chrono::seconds> budget{};
  std::uint64_t shard = 1;
  std::uint64_t shards = 1;
};

// Indices of runs in a plan, in rising order.
using RunIndices = std::vector<std::uint64_t>;
using RunNamer = std::function<std::string(std::uint64_t)>;

RunIndices all_runs(std::uint64_t runs);
// The runs of this shard. The plan steps through its protocols once every `period` runs.
RunIndices shard_of(const BatchOptions& options, std::uint64_t runs, std::uint64_t period);

struct Job {
  std::string name;                    // of its files in the state folder
  std::vector<std::string> arguments;  // txsim's, with the program's name first
  RunRecord record;                    // all but the result
  std::string folder{};                // to run in
  bool keeps_errors = false;           // standard error goes into NAME.err
  // Sees the result before it is saved, and may add to it. Throws InputError if it must not count.
  std::function<void(nlohmann::ordered_json& result)> accept{};
};

// Makes each job that has no result in the state folder, until the budget is spent. Each is a
// process of its own, so that a crash is just one failure.
void run_batch(const BatchOptions& options, const RunIndices& indices, const RunNamer& name_of_run,
               const std::function<Job(std::uint64_t)>& job_of_run);

// Whether the run has failed, or was cut short.
bool is_failure(const nlohmann::ordered_json& result);

// Tells of the runs that the budget has left, if any.
void report_runs_left(std::uint64_t made, std::uint64_t runs);
// Tells that a merge lacks runs, such as `example`. Throws InputError unless `is_accepted`.
void report_runs_missing(std::uint64_t made, std::uint64_t runs, bool is_accepted,
                         const std::string& example);

// The same, if `results` lack any.
template <typename Result>
void report_runs_missing(const std::map<std::uint64_t, Result>& results, std::uint64_t runs,
                         bool is_accepted, const RunNamer& name_of_run) {
  std::uint64_t index = 0;
  while (results.contains(index)) ++index;
  if (index < runs) report_runs_missing(results.size(), runs, is_accepted, name_of_run(index));
}

}  // namespace txc
