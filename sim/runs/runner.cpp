#include "sim/runs/runner.hpp"

#include <fmt/format.h>

#include <csignal>

#include "sim/runs/progress.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr Cycle kCyclesBeforeFailure = 1000;

// The first run of a command writes to the path given, the second to FILE-2.EXT, and so on. All
// write to a device or a pipe.
std::filesystem::path numbered(std::string_view flag, std::filesystem::path path, std::size_t run) {
  if (path.empty() || run == 1 || is_other(path)) return path;
  path.replace_filename(
      fmt::format("{}-{}{}", path.stem().string(), run, path.extension().string()));
  check_replaces_no_input(flag, path);
  return path;
}

void tell_if_layout_is_kept(const Wave& wave) {
  if (wave.path.empty() || !is_users_own(wave.layout())) return;
  fmt::print(stderr, "txsim: keeping your {}; remove it to get a new layout\n",
             wave.layout().string());
}

}  // namespace

ModelBuilder make_builder(const Options& options) {
  ModelBuilder::Options builder;
  if (options.rtl) builder.rtl = *options.rtl;
  builder.announce = [](const std::string& what) {
    show_progress("");
    fmt::print(stderr, "txsim: {} (once only)\n", what);
  };
  return ModelBuilder(builder);
}

Runner::Runner(const Options& options)
    : options_(options), builder_(make_builder(options)), report_(options.json, options.blame) {}

RunOptions Runner::next(const Config& config, std::uint64_t seed) {
  ++runs_;
  return {
      .config = config,
      .seed = seed,
      .history = numbered("--history", options_.history, runs_),
      .timeline = numbered("--timeline", options_.timeline, runs_),
      .wave = {numbered("--wave", options_.wave.path, runs_), options_.wave.from, options_.wave.to},
      .logged_lines = options_.logged_lines,
      .log = options_.json ? stderr : stdout,
      .functional_coverage = !options_.coverage.empty(),
      .line_coverage = options_.line_coverage,
      .skips = !options_.no_skip,
      .profiles = options_.profile,
      .handles_signals = true};
}

void Runner::run(RunRecord& record, const Run& run) {
  record.result = run(record.options);
  add(record, run);
}

void Runner::add(const RunRecord& record, const Run& last) {
  report_.add(record);
  if (!options_.csv.empty()) {  // after each run, so that a sweep that is killed keeps what it has
    table_.add(record);
    replace_file(options_.csv, table_.text());
  }
  if (record.result.signal != 0) {
    report_.finish();
    static_cast<void>(std::raise(record.result.signal));
  }
  if (record.options.wave.from > record.result.last_cycle) {
    warn(fmt::format("{} is empty, as the run has ended in cycle {}",
                     record.options.wave.path.string(), record.result.last_cycle));
  }
  tell_if_layout_is_kept(record.options.wave);
  coverage_ += record.result.coverage;
  if (record.result.failure && last && !first_failure_) first_failure_.emplace(record, last);
}

int Runner::finish() {
  const int status = report_.finish();
  if (!options_.coverage.empty()) coverage_.write(options_.coverage);
  if (!first_failure_ || !options_.wave.path.empty() || options_.failure_wave.empty())
    return status;
  try {
    write_failure_wave(first_failure_->first, first_failure_->second);
  } catch (const InputError& error) {
    fmt::print(stderr, "  no waveform: {}\n", error.what());
  }
  return status;
}

void Runner::write_failure_wave(const RunRecord& failed, const Run& run) const {
  const Cycle last = failed.result.failed_in;
  const Wave wave{options_.failure_wave, last - std::min(last, kCyclesBeforeFailure), last};
  const RunResult again = run({.config = failed.options.config,
                               .seed = failed.options.seed,
                               .wave = wave,
                               .handles_signals = true});
  show_progress("");
  if (again.signal != 0) static_cast<void>(std::raise(again.signal));
  fmt::print(stderr, "  cycles {} to {}: gtkwave {}\n", wave.from, wave.to,
             shell_quote(wave.layout().string()));
  tell_if_layout_is_kept(wave);
  // A model with waveforms has more variables, and so draws other contents for them at power-up.
  if (again.failure != failed.result.failure) {
    fmt::print(stderr, "  but that replay {}, so the failure depends on the power-up state\n",
               again.failure ? "failed in another way" : "passed");
  }
}

}  // namespace txc
