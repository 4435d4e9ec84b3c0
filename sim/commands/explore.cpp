// txsim explore: one result for all the sequences, up to the first that fails.
#include <fmt/format.h>

#include "sim/commands/commands.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "tb/machine/counter_names.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

// A sequence on one line, without the text that every step has.
std::string in_short(const std::string& scenario) {
  const std::string steps = replaced(replaced(scenario, " & => any", ""), "settle\n", "");
  return replaced(trim(steps), "\n", "; ");
}

void check_exploration(const Options& options, const Config& config, int threads, bool is_one_run) {
  options.check_settings_concern({&config, 1}, Stimulus::kSteps);
  if (config.harts() < threads)
    throw InputError(fmt::format("{} threads need as many cores, not {}", threads, config.harts()));
  if (!is_one_run && !(options.history.empty() && options.timeline.empty() &&
                       options.wave.path.empty() && options.logged_lines.empty())) {
    throw InputError(
        "--history, --timeline, --wave and --log-line tell of one run; choose it with --sequence");
  }
}

}  // namespace

int explore_command(Options options, const Exploration& bounds,
                    std::optional<std::uint64_t> sequence) {
  if (!options.machine)
    options.settings.emplace(options.settings.begin(), "cores", std::to_string(bounds.threads));
  const Config config = options.configure("tiny", kPlainProtocol);
  check_exploration(options, config, bounds.threads, sequence.has_value());

  Runner runner(options);
  RunRecord record{"explore", runner.next(config, options.seed_for()), ""};
  std::string text;
  std::uint64_t number = 0;
  const Runner::Run run = [&](const RunOptions& chosen) {
    RunResult result = run_scenario(runner.builder(), chosen, parse_scenario(text, "sequence"));
    if (result.failure)
      *result.failure += fmt::format("\n  sequence {}: {}", number, in_short(text));
    result.counters[counter::kExploreSequences] = 1;
    return result;
  };
  each_sequence(bounds, config, [&](const std::string& scenario) {
    if (++number < sequence.value_or(0)) return true;
    if (number % 100 == 0) show_progress(fmt::format("{} sequences", number));
    text = scenario;
    record.result += run(record.options);
    return !sequence && !record.result.failure;
  });
  if (number < sequence.value_or(0))
    throw InputError(fmt::format("--sequence {}: there are only {}", sequence.value_or(0), number));

  record.runs = sequence ? 1 : number;
  record.replay =
      options.replay({"explore", "--depth", std::to_string(bounds.depth), "--threads",
                      std::to_string(bounds.threads), "--lines", std::to_string(bounds.lines),
                      "--sequence", std::to_string(number)},
                     record.options);
  runner.add(record, run);
  return runner.finish();
}

}  // namespace txc
