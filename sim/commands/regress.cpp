#include "sim/commands/regress.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/machines.hpp"
#include "sim/options/sweep.hpp"
#include "sim/regress/batch_sources.hpp"
#include "sim/reports/junit.hpp"
#include "tb/support/encoding.hpp"
#include "tb/support/files.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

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
      geometry.settings.emplace_back(key, setting.spelled_in(config));
  }
  return geometry;
}

// The options that `txsim random` gets for this run.
Options options_of(const Options& common, const Plan::Run& run) {
  Options options;
  options.program = common.program;
  options.rtl = common.rtl;
  options.protocol = run.protocol;
  options.settings = run.settings;
  return options;
}

// Each machine, once for each combination of the swept settings.
std::vector<Geometry> geometries_of(const Options& options, const RegressOptions& regress,
                                    const std::vector<SweptRun>& combinations) {
  std::vector<Geometry> machines;
  if (regress.machines.empty()) machines = standard_geometries();
  for (const std::string& machine : regress.machines) {
    options.check_not_overwritten(machine);
    machines.push_back(geometry_named(machine));
  }
  std::vector<Geometry> geometries;
  for (const Geometry& machine : machines) {
    for (const SweptRun& combination : combinations) {
      Geometry geometry = machine;
      if (!regress.is_campaign) geometry.share = 1;
      for (const auto& [key, value] : combination.values) {
        if (key == "protocol" || key == "machine" || key == "seed")
          throw InputError(fmt::format("--sweep {0}: a regression takes --{0} for that", key));
        geometry.name += fmt::format(",{}={}", key, value);
        geometry.settings.emplace_back(key, value);
      }
      if (std::ranges::count(geometries, geometry.name, &Geometry::name) != 0)
        throw InputError(fmt::format("two machines are named {}", geometry.name));
      geometries.push_back(geometry);
    }
  }
  return geometries;
}

Plan make_plan(const Options& options, const RegressOptions& regress, const BatchSources& sources) {
  const std::vector<SweptRun> combinations = expand_sweeps(options, regress.sweeps);
  Plan plan{.rtl = sources.rtl(),
            .testbench = sources.testbench(),
            .geometries = geometries_of(options, regress, combinations),
            .settings = options.settings,
            .accesses = regress.accesses,
            .first_seed = options.seed_for(),
            .seeds = regress.seeds,
            .line_coverage = options.line_coverage,
            .is_campaign = regress.is_campaign};
  for (const ProtocolInfo& info : kProtocols) {
    if (regress.protocols.empty() || std::ranges::count(regress.protocols, info.protocol) != 0)
      plan.protocols.push_back(info.protocol);
  }
  if (plan.run(plan.size() - 1).seed < plan.first_seed)
    throw InputError("--seed and --seeds go beyond the last seed that 64 bits hold");

  // Two seeds are checked, as a setting may need an option that only every other seed turns on.
  std::vector<Config> configs;
  const std::uint64_t checked = plan.size() / plan.seeds * std::min<std::uint64_t>(plan.seeds, 2);
  for (std::uint64_t index = 0; index < checked; ++index) {
    const Plan::Run run = plan.run(index);
    configs.push_back(in_context(fmt::format("{} on {}", name_of(run.protocol), run.geometry), [&] {
      return options_of(options, run).configure("tiny", run.protocol);
    }));
  }
  combinations.front().options.check_settings_concern(configs, Stimulus::kRandom);
  return plan;
}

Job regression_job(const Options& common, const Plan& plan, const Plan::Run& run,
                   const std::string& coverage) {
  const Options options = options_of(common, run);
  const RunOptions chosen{options.configure("tiny", run.protocol), run.seed};
  const std::vector<std::string> command = {"random", "--accesses", std::to_string(run.accesses)};
  // With no --rtl, as the run finds the snapshot in its data folder.
  std::vector<std::string> arguments = options_of({}, run).replay_arguments(command, chosen);
  arguments.insert(arguments.end(), {"--coverage", coverage});
  if (plan.line_coverage) arguments.emplace_back("--line-coverage");
  return {run.name(), arguments, {run.geometry, chosen, options.replay(command, chosen)}};
}

// The table has a row for each protocol and geometry.
int report_regression(const Options& options, const Plan& plan, const RunIndices& indices,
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
  const BatchOptions& batch = regress.batch;
  const StateFolder state(batch.state);
  const RegressionFolder folder(batch.state);
  BatchSources sources(options, state, "tiny");
  const Plan wanted = make_plan(options, regress, sources);
  state.check_not_overwritten(options);
  const Plan plan = folder.adopt(wanted);
  state.check_not_overwritten(options);  // a new folder has its plan only now
  sources.pin();

  const RunIndices indices = shard_of(batch, plan.size(), plan.protocols.size());
  folder.set_damaged_aside(plan, indices);
  run_batch(
      batch, indices, [&](std::uint64_t index) { return plan.run(index).name(); },
      [&](std::uint64_t index) {
        const Plan::Run run = plan.run(index);
        Job job = regression_job(options, plan, run, absolute(folder.coverage_file(run)));
        job.accept = [&, run](nlohmann::ordered_json& result) {
          sources.check();
          folder.stamp(plan, run, result);
        };
        return job;
      });
  const Results results = folder.results(plan, indices);
  const int status =
      report_regression(options, plan, indices, results, folder.coverage(plan, results));
  report_runs_left(results.size(), indices.size());
  return status;
}

int merge_regressions(const Options& options, const std::vector<std::string>& folders,
                      bool accepts_partial) {
  if (!options.csv.empty())
    throw InputError(folders.front() + " holds a regression, which has no --csv");
  Plan plan = RegressionFolder(folders.front()).plan();
  Results results;
  Coverage coverage;
  for (const std::string& folder : folders) {
    const Plan other = RegressionFolder(folder).plan();
    StateFolder(folder).check_not_overwritten(options);
    if (const std::string_view difference = plan.difference(other); !difference.empty())
      throw InputError(fmt::format("{} has {} than {}", folder, difference, folders.front()));
    plan.seeds = std::max(plan.seeds, other.seeds);
    if (plan.testbench.empty()) plan.testbench = other.testbench;
    Results more = RegressionFolder(folder).results(other, all_runs(other.size()));
    std::erase_if(more, [&](const auto& run) {
      return results.contains(run.first) && !run.second.result.failure;
    });
    coverage += RegressionFolder(folder).coverage(other, more);
    for (const auto& [index, record] : more) results.insert_or_assign(index, record);
  }

  const RunIndices indices = all_runs(plan.size());
  const int status = report_regression(options, plan, indices, results, coverage);
  report_runs_missing(results, plan.size(), status != 0 || accepts_partial,
                      [&](std::uint64_t index) { return plan.run(index).name(); });
  return status;
}

}  // namespace txc
