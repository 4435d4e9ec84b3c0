#include "sim/regress.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <csignal>
#include <future>
#include <mutex>
#include <nlohmann/json.hpp>
#include <numeric>

#include "sim/junit.hpp"
#include "sim/machines.hpp"
#include "sim/progress.hpp"
#include "sim/runner.hpp"
#include "tb/encoding.hpp"
#include "tb/files.hpp"
#include "tb/process.hpp"
#include "tb/spelling.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

using Indices = std::vector<std::uint64_t>;

// A standard geometry, a preset or a file.
Geometry geometry_named(const std::string& name) {
  for (const Geometry& geometry : standard_geometries()) {
    if (geometry.name == lowercase(name)) return geometry;
  }
  if (!std::filesystem::exists(name)) choose("machine", name, regression_machine_names());
  // What the file states must hold even if `tiny` has it too, as the seed varies the rest.
  const Config config = load_machine(name);
  Geometry geometry{as_utf8(std::filesystem::path(name).stem().string()),
                    differences(config, load_machine("tiny"))};
  for (const std::string& key : keys_of_machine(name)) {
    const Setting& setting = find_setting(key);
    if (std::ranges::count(geometry.settings, key, &Assignments::value_type::first) == 0)
      geometry.settings.emplace_back(key, setting.values.spell(config.*setting.field));
  }
  return geometry;
}

// As `txsim random` would get them.
Options options_of(const Options& common, const Plan::Run& run) {
  Options options;
  options.program = common.program;
  options.rtl = common.rtl;
  options.protocol = run.protocol;
  options.settings = run.settings;
  return options;
}

Plan make_plan(const Options& options, const RegressOptions& regress) {
  Plan plan{
      .rtl = make_builder(options).fingerprint(),
      .protocols = {},
      .geometries = regress.machines.empty() ? standard_geometries() : std::vector<Geometry>{},
      .settings = options.settings,
      .accesses = regress.accesses,
      .first_seed = options.seed_for(),
      .seeds = regress.seeds,
      .line_coverage = options.line_coverage};
  for (const ProtocolInfo& info : kProtocols) {
    if (regress.protocols.empty() || std::ranges::count(regress.protocols, info.protocol) != 0)
      plan.protocols.push_back(info.protocol);
  }
  for (const std::string& machine : regress.machines) {
    options.check_not_overwritten(machine);
    const Geometry geometry = geometry_named(machine);
    if (std::ranges::count(plan.geometries, geometry.name, &Geometry::name) != 0)
      throw InputError(
          fmt::format("--machine {}: two machines are named {}", machine, geometry.name));
    plan.geometries.push_back(geometry);
  }

  if (plan.first_seed + (plan.seeds - 1) < plan.first_seed)
    throw InputError("--seed and --seeds go beyond the last seed that 64 bits hold");
  std::vector<Config> configs;
  // The second seed turns HMTX's overflow on or off.
  const std::uint64_t checked = plan.size() / plan.seeds * std::min<std::uint64_t>(plan.seeds, 2);
  for (std::uint64_t index = 0; index < checked; ++index) {
    const Plan::Run run = plan.run(index);
    configs.push_back(in_context(fmt::format("{} on {}", name_of(run.protocol), run.geometry), [&] {
      return options_of(options, run).configure("tiny", run.protocol);
    }));
  }
  options.check_settings_concern(configs, Stimulus::kRandom);
  return plan;
}

// In a process of its own, so that a crash is just one failure.
RunRecord run_apart(const Options& common, const Plan& plan, const Plan::Run& run,
                    const std::string& coverage) {
  const Options options = options_of(common, run);
  const RunOptions chosen{options.configure("tiny", run.protocol), run.seed};
  const std::vector<std::string> command = {"random", "--accesses", std::to_string(plan.accesses)};
  std::vector<std::string> arguments = options.replay_arguments(command, chosen);
  arguments.front() = kRegressionJob;
  arguments.insert(arguments.end(), {"--json", "--failure-wave", "none", "--coverage", coverage});
  if (plan.line_coverage) arguments.emplace_back("--line-coverage");

  RunRecord record{run.geometry, chosen, options.replay(command, chosen)};
  const ProcessResult child = run_process(arguments);
  const int signal = child.status - 128;
  if (child.status <= 1) {
    record.result = record_of(nlohmann::ordered_json::parse(child.out)).result;
  } else if (signal > 0 && signal != SIGINT && signal != SIGTERM && signal != SIGKILL &&
             signal != SIGHUP) {
    record.result.failure = fmt::format("txsim has crashed, with signal {}", signal);
  } else {
    const std::string_view cause = signal > 0 ? "it was killed" : trim(child.err);
    throw InputError(fmt::format("{} has no result: {}", run.name(), cause));
  }
  return record;
}

// Shares out among the jobs the runs that have no result yet.
class Dispatcher {
 public:
  Dispatcher(const Options& options, const RegressOptions& regress, const Plan& plan,
             const Indices& indices)
      : options_(options),
        regress_(regress),
        plan_(plan),
        folder_(regress.state),
        indices_(indices),
        next_(indices.begin()),
        results_(folder_.results(plan)) {
    std::erase_if(results_, [&](const auto& kept) {
      return !std::ranges::binary_search(indices, kept.first);
    });
  }

  Results run() {
    std::vector<std::future<void>> jobs;
    while (jobs.size() < std::min<std::size_t>(regress_.jobs, indices_.size()))
      jobs.push_back(std::async(std::launch::async, [this] { work(); }));
    for (auto& job : jobs) job.wait();
    show_progress("");
    for (auto& job : jobs) job.get();
    return results_;
  }

 private:
  void work() {
    try {
      while (const std::optional<std::uint64_t> index = take()) {
        const Plan::Run run = plan_.run(*index);
        const RunRecord record =
            run_apart(options_, plan_, run, absolute(folder_.coverage_file(run)));
        folder_.save(run, record);
        const std::lock_guard lock(mutex_);
        results_.emplace(*index, record);
      }
    } catch (const std::exception&) {
      const std::lock_guard lock(mutex_);
      next_ = indices_.end();
      throw;
    }
  }

  std::optional<std::uint64_t> take() {
    const std::lock_guard lock(mutex_);
    const auto failures = std::ranges::count_if(
        results_, [](const auto& entry) { return entry.second.result.failure.has_value(); });
    show_progress(fmt::format("{}, {} failed",
                              progress_bar(results_.size(), indices_.size(), "runs"), failures));
    while (next_ != indices_.end() && results_.contains(*next_)) ++next_;
    const bool is_late =
        regress_.budget && std::chrono::steady_clock::now() - start_ >= *regress_.budget;
    return next_ == indices_.end() || is_late ? std::nullopt : std::optional(*next_++);
  }

  const Options& options_;
  const RegressOptions& regress_;
  const Plan& plan_;
  RegressionFolder folder_;
  const Indices& indices_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();

  std::mutex mutex_;
  Indices::const_iterator next_;
  Results results_;
};

void check_state_not_overwritten(const Options& options, const std::filesystem::path& state) {
  for (const std::filesystem::path& file : RegressionFolder(state).files())
    options.check_not_overwritten(file);
}

// The table has a row for each protocol and geometry.
int report_regression(const Options& options, const Plan& plan, const Indices& indices,
                      const Results& results, const Coverage& coverage) {
  if (!options.coverage.empty()) coverage.write(options.coverage);
  if (!options.junit.empty()) write_file(options.junit, junit_xml(plan, indices, results));

  Report report(options.json, false);
  std::map<std::pair<Protocol, std::uint64_t>, std::vector<const RunRecord*>> rows;
  RunResult sum;
  for (const auto& [index, record] : results) {
    report.expect(record.name);
    rows[{record.options.config.protocol, index % (plan.size() / plan.seeds)}].push_back(&record);
    sum += record.result;
  }
  for (const auto& [row, records] : rows) {
    for (const RunRecord* record : records) report.add(*record);
    report.end_row();
  }
  const int status = report.finish();
  if (!options.json) fmt::print("{} accesses, {}\n", sum.totals.accesses, coverage.summary());
  return status;
}

}  // namespace

int regress_command(const Options& options, const RegressOptions& regress) {
  const Plan plan = make_plan(options, regress);
  const RegressionFolder folder(regress.state);
  check_state_not_overwritten(options, regress.state);
  folder.adopt(plan);
  check_state_not_overwritten(options, regress.state);  // a new folder has its plan only now

  // Each row of protocols starts one shard on, or a shard might get only the slowest protocol.
  Indices indices;
  const std::uint64_t row = std::lcm(plan.protocols.size(), regress.shards);
  for (std::uint64_t index = 0; index < plan.size(); ++index) {
    if ((index + index / row) % regress.shards + 1 == regress.shard) indices.push_back(index);
  }
  const Results results = Dispatcher(options, regress, plan, indices).run();
  const int status =
      report_regression(options, plan, indices, results, folder.coverage(plan, results));
  if (results.size() < indices.size()) {
    fmt::print(stderr,
               "txsim: the budget has left {} of {} runs; the same command goes on with them\n",
               indices.size() - results.size(), indices.size());
  }
  return status;
}

int merge_command(const Options& options, const RegressOptions& regress,
                  const std::vector<std::string>& folders) {
  Plan plan = RegressionFolder(folders.front()).plan();
  Results results;
  Coverage coverage;
  for (const std::string& folder : folders) {
    const Plan other = RegressionFolder(folder).plan();
    check_state_not_overwritten(options, folder);
    if (const std::string_view difference = plan.difference(other); !difference.empty())
      throw InputError(fmt::format("{} has {} than {}", folder, difference, folders.front()));
    plan.seeds = std::max(plan.seeds, other.seeds);
    Results more = RegressionFolder(folder).results(other);
    std::erase_if(more, [&](const auto& run) {
      return results.contains(run.first) && !run.second.result.failure;
    });
    coverage += RegressionFolder(folder).coverage(other, more);
    for (const auto& [index, record] : more) results.insert_or_assign(index, record);
  }

  Indices indices(plan.size());
  std::iota(indices.begin(), indices.end(), 0);
  const int status = report_regression(options, plan, indices, results, coverage);
  const auto missing =
      std::ranges::find_if(indices, [&](auto index) { return !results.contains(index); });
  if (missing == indices.end()) return status;
  const std::string lack =
      fmt::format("{} of {} runs have no result, such as {}", plan.size() - results.size(),
                  plan.size(), plan.run(*missing).name());
  if (status == 0 && !regress.partial) throw InputError(lack + "; --partial accepts that");
  fmt::print(stderr, "txsim: {}\n", lack);
  return status;
}

}  // namespace txc
