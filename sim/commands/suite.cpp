#include "sim/commands/suite.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include "sim/regress/batch_sources.hpp"
#include "sim/reports/csv.hpp"
#include "sim/runs/progress.hpp"
#include "sim/suite/file.hpp"
#include "sim/suite/plots.hpp"
#include "sim/suite/program_inputs.hpp"
#include "sim/suite/table.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::ordered_json;

constexpr const char* kSpeedupPlotFile = "speedup.svg";
constexpr const char* kTimePlotFile = "time.svg";

// Each run has a working directory of its own, where a relative path would mean something else.
Options with_absolute_paths(const Options& given) {
  Options options;
  const bool has_folder = given.program.find('/') != std::string::npos;
  options.program = has_folder ? fs::absolute(given.program).string() : given.program;
  if (given.rtl) options.rtl = fs::absolute(*given.rtl);
  setenv("TXSIM_CACHE", absolute(BuildCache::default_folder()).c_str(), 1);
  return options;
}

// Copies each executable into the state folder, so that a rebuild does not reach the runs. Returns
// the copies, by their programs' names.
std::map<std::string, fs::path> keep_executables(const Suite& suite, const StateFolder& state) {
  std::map<std::string, fs::path> copies;
  for (const SuiteProgram& program : suite.programs) {
    const fs::path name = fs::path(program.path).filename();
    const std::string bytes = read_file(program.path);
    if (checksum_of(bytes) != program.checksum)
      throw InputError(program.path + " has changed while the suite was read");
    copies.emplace(program.name, state.keep({{{name, bytes}}}) / name);
  }
  return copies;
}

Job suite_job(const Suite& suite, std::uint64_t index, const Options& common,
              const fs::path& executable, const BatchSources& sources, const StateFolder& state) {
  const Suite::Run run = suite.run(index);
  const std::string replay =
      fmt::format("(cd {} && {} </dev/null)", shell_quote(run.program.folder),
                  fmt::join(names_of(suite.arguments_of(run, common), shell_quote), " "));
  Job job{.name = suite.name_of_run(index),
          .arguments = suite.arguments_of(run, {}),
          .record = {run.program.name, {suite.config_at(run.point), run.seed}, replay},
          .folder = run.program.folder,
          .keeps_errors = true};
  job.arguments.at(2) = executable;
  job.arguments.insert(job.arguments.begin() + 2,
                       {"--stdout", absolute(state.file_of(job.name, ".out"))});
  job.accept = [&, &program = run.program](const Json& /*result*/) {
    sources.check();
    if (checksum_of_file(executable) != program.checksum)
      throw InputError(executable.string() + " has changed while the suite ran");
  };
  return job;
}

// If two folders have a result for one run, a failure wins.
void collect_results(const Suite& suite, const RunIndices& indices, const StateFolder& state,
                     SuiteResults& results) {
  for (const std::uint64_t index : indices) {
    state.read_result(suite.name_of_run(index), [&](const Json& result) {
      record_of(result);  // to find any damage while the file's name is at hand
      if (is_failure(result) || !results.contains(index)) results[index] = result;
    });
  }
}

// A run's stored result, preceded by the fields that only the suite knows.
Json suite_object(const Suite& suite, const SuiteResults& results, std::uint64_t index) {
  const Suite::Run run = suite.run(index);
  const std::optional<double> speedup = speedup_of(suite, results, index);
  Json object = {{"name", run.program.name},
                 {"protocol", name_of(run.point.protocol)},
                 {"threads", run.point.threads},
                 {"seed", run.seed},
                 {"speedup", speedup ? Json(*speedup) : Json()}};
  object.update(results.at(index));
  object.erase("inputs");
  return object;
}

// Returns how many there are.
std::uint64_t print_suite_failures(const Suite& suite, const SuiteResults& results) {
  std::uint64_t failures = 0;
  for (const auto& [index, result] : results) {
    if (!is_failure(result)) continue;
    ++failures;
    const Suite::Run run = suite.run(index);
    fmt::print(stderr, "FAIL {} on {}, threads={}, seed {}: {}\n  replay: {}\n", run.program.name,
               name_of(run.point.protocol), run.point.threads, run.seed,
               result.value("message", "it was cut short"), result.value("replay", ""));
  }
  return failures;
}

// The plots, and by default the CSV file, go into `folder`, unless that is empty.
int report_suite(const Options& options, const Suite& suite, const SuiteResults& results,
                 const fs::path& folder) {
  check_same_inputs(results);
  const SuiteSummary summary(suite, results);
  if (!options.json) fmt::print("{}", suite_table(suite, summary));
  CsvTable table;
  for (const auto& [index, result] : results) {
    const Json object = suite_object(suite, results, index);
    if (options.json) fmt::print("{}", json_line(object));
    table.add(object);
  }
  flush_output();
  const std::uint64_t failures = print_suite_failures(suite, results);
  if (!options.json) fmt::print("{} runs, {} failed\n", results.size(), failures);
  flush_output();

  std::vector<std::string> written;
  const auto write = [&](const fs::path& file, const std::string& text) {
    replace_file(file, text);
    written.push_back(file);
  };
  if (!options.csv.empty()) write(options.csv, table.text());
  if (!folder.empty()) {
    if (options.csv.empty()) write(folder / "results.csv", table.text());
    write(folder / kSpeedupPlotFile, speedup_plot(suite, summary));
    write(folder / kTimePlotFile, time_plot(suite, summary));
  }
  if (!written.empty()) fmt::print(stderr, "txsim: wrote {}\n", fmt::join(written, ", "));
  return failures == 0 ? 0 : 1;
}

void check_suite_outputs(const Options& options, const StateFolder& state) {
  state.check_not_overwritten(options);
  for (const char* own : {"plan.json", kSpeedupPlotFile, kTimePlotFile}) {
    if (!options.csv.empty() && weakly_canonical(absolute(state.path() / own)) ==
                                    weakly_canonical(fs::absolute(options.csv)))
      throw InputError(fmt::format("--csv would overwrite the state folder's {}", own));
  }
}

}  // namespace

int suite_command(const Options& options, const BatchOptions& batch, const std::string& file) {
  Suite suite = read_suite(file, options);
  const StateFolder state(batch.state);
  BatchSources sources(options, state, "small");
  suite.rtl = sources.rtl();
  suite.testbench = sources.testbench();
  check_suite_outputs(options, state);
  if (state.has_plan()) {
    if (const std::string difference = Suite::load(state).difference(suite); !difference.empty())
      warn(fmt::format("{} last ran with {}; the runs that this changes are made again",
                       batch.state, difference));
  }
  suite.save(state);
  sources.pin();
  const std::map<std::string, fs::path> executables = keep_executables(suite, state);

  const Options common = with_absolute_paths(options);
  const RunIndices indices = shard_of(batch, suite.size(), suite.points().size());
  SuiteResults earlier;
  collect_results(suite, indices, state, earlier);
  set_outdated_aside(suite, earlier, state);
  run_batch(
      batch, indices, [&](std::uint64_t index) { return suite.name_of_run(index); },
      [&](std::uint64_t index) {
        const fs::path& executable = executables.at(suite.run(index).program.name);
        return suite_job(suite, index, common, executable, sources, state);
      });

  SuiteResults results;
  collect_results(suite, indices, state, results);
  // Shards may share the folder, and each would write its own part over the others'.
  const bool is_whole = batch.shards == 1;
  const int status = report_suite(options, suite, results, is_whole ? state.path() : "");
  if (!is_whole) fmt::print(stderr, "txsim: `txsim merge` joins the shards, and draws the plots\n");
  report_runs_left(results.size(), indices.size());
  return status;
}

int merge_suites(const Options& options, const std::vector<std::string>& folders,
                 bool accepts_partial) {
  if (!options.junit.empty() || !options.coverage.empty())
    throw InputError(folders.front() + " holds a suite, which has no --junit or --coverage");
  Suite suite = Suite::load(StateFolder(folders.front()));
  for (const std::string& folder : folders) {
    const Suite other = Suite::load(StateFolder(folder));
    check_suite_outputs(options, StateFolder(folder));
    if (const std::string difference = suite.difference(other); !difference.empty())
      throw InputError(fmt::format("{} has {} than the folders before it", folder, difference));
    suite.extend(other);
  }
  if (suite.size() > Suite::kMostRuns) {
    throw InputError(fmt::format("together they have {} runs, and the limit is {}", suite.size(),
                                 Suite::kMostRuns));
  }

  const RunIndices indices = all_runs(suite.size());
  SuiteResults results;
  for (const std::string& folder : folders)
    collect_results(suite, indices, StateFolder(folder), results);
  const int status = report_suite(options, suite, results, folders.front());
  report_runs_missing(results, suite.size(), status != 0 || accepts_partial,
                      [&](std::uint64_t index) { return suite.name_of_run(index); });
  return status;
}

}  // namespace txc
