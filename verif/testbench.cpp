#include "verif/testbench.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <deque>
#include <memory>

#include "tb/machine/counter_names.hpp"
#include "tb/protocols/software.hpp"
#include "tb/scenario/driver.hpp"
#include "tb/support/files.hpp"
#include "tb/support/interruption.hpp"
#include "tb/traffic/wind_down.hpp"
#include "tb/waves/wave_checks.hpp"
#include "verif/checkers/axi_checker.hpp"
#include "verif/checkers/invariants.hpp"
#include "verif/checkers/io/device_checker.hpp"
#include "verif/checkers/io/dma_checker.hpp"
#include "verif/checkers/io/fetch_checker.hpp"
#include "verif/checkers/reservation_checker.hpp"
#include "verif/checkers/sched/scheduler_checker.hpp"
#include "verif/checkers/watchdog.hpp"
#include "verif/coverage/collector.hpp"
#include "verif/debug/line_log.hpp"
#include "verif/protocols/checks.hpp"
#include "verif/results/region_meter.hpp"

namespace txc {
namespace {

// A file in memory. Verilator writes its coverage counts only to a file, and would not notice a
// full disk.
class TemporaryFile {
 public:
  explicit TemporaryFile(bool is_needed)
      : descriptor_(is_needed ? memfd_create("txsim", MFD_CLOEXEC) : -1) {}
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

class Testbench {
 public:
  Testbench(const ModelApi& model, const RunOptions& options,
            const std::filesystem::path& line_coverage)
      : machine_(
            {model, options.config, options.seed, {options.wave, line_coverage, options.skips}},
            options.config, options.seed),
        view_(options.config),
        port_coverage_(machine_),
        coverage_(options.config,
                  checks_of(options.config.protocol).coverage_model(options.config.traits()),
                  counters_, port_coverage_),
        history_(options.history, options.config),
        timeline_(options.timeline, machine_),
        sites_(machine_),
        scoreboard_(history_, timeline_, sites_),
        oracle_(checks_of(options.config.protocol).make_oracle(machine_, view_, scoreboard_)),
        invariants_(
            checks_of(options.config.protocol).make_invariant_checker(options.config, view_)),
        reservations_(machine_, view_),
        axi_(options.config),
        watchdog_(machine_),
        meter_([this] { return read_counters(); }, options) {
    // The recorders come before the checkers, so that they have seen whatever fails the run.
    machine_.attach(view_);
    machine_.attach(meter_);
    for (const Addr line : options.logged_lines)
      machine_.attach(line_logs_.emplace_back(machine_, view_, line, options.log));
    if (!options.timeline.empty()) machine_.attach(timeline_);
    for (Observer* observer :
         std::initializer_list<Observer*>{&counters_, &coverage_, oracle_.get(), &reservations_,
                                          invariants_.get(), &axi_, &watchdog_}) {
      machine_.attach(*observer);
    }
    if (options.config.has_io_ports()) machine_.attach(port_coverage_);
    if (options.config.io.fetch_lines != 0) machine_.attach(fetches_.emplace(machine_));
    if (options.config.io.device_ranges != 0) machine_.attach(devices_.emplace(machine_));
    if (options.config.io.dma != 0) machine_.attach(dma_.emplace(machine_));
    if (options.config.schedules()) machine_.attach(scheduler_.emplace(machine_, *oracle_));
    // The SoC's cores run the handlers themselves.
    if (!options.config.has_soc())
      handlers_ = software_of(options.config.protocol).install_handlers(machine_);
    if (options.blames_code) machine_.ports().attach(sites_);
    if (options.profiles) {
      machine_.replay_to(replay_.emplace(
          ModelInstance(model, options.config, options.seed, {.skips = options.skips})));
    }
  }

  RunResult run(const Driver& driver, const Inspector& inspector) {
    const std::optional<std::string> failure = failure_of([&] {
      driver(machine_, view_);
      machine_.ports().settle();
    });
    scoreboard_.close(oracle_->open_attempts());
    RunResult result = meter_.finish();
    if (const ThreadFigures threads = machine_.account().figures();
        threads.time != ThreadFigures{}.time)
      result.threads = threads;
    result.failure = failure ? failure : failure_of([&] {
      wind_down();
      if (inspector) inspector(final_memory());
      coverage_.check();
    });
    result.signal = signal_;
    result.is_partial = signal_ != 0;
    result.last_cycle = machine_.cycle();
    if (result.failure) result.failed_in = machine_.cycle();
    if (replay_) result.profile = replay_->finish();
    return result;
  }

  [[nodiscard]] Coverage coverage() const { return coverage_.coverage(); }

 private:
  std::optional<std::string> failure_of(const std::function<void()>& work) {
    try {
      work();
    } catch (const Failure& failure) {
      return failure.what();
    } catch (const Interrupted&) {
      signal_ = DeferredSignals::take();
      return "the run is interrupted in cycle " + std::to_string(machine_.cycle());
    }
    return std::nullopt;
  }

  void wind_down() {
    abort_transactions(machine_);
    flush_caches(machine_, view_);
    for (const Addr addr : view_.cached_addresses()) {
      throw Failure({.cycle = machine_.cycle(), .addr = addr}, "final flush", "no copy",
                    view_.describe(addr));
    }
    oracle_->check_flushed();
    scoreboard_.golden().compare(final_memory(), machine_.cycle(), machine_.config().overflows());
  }

  // By virtual address, as the programs see it.
  [[nodiscard]] Memory final_memory() const {
    Memory memory;
    for (const auto& [addr, data] : machine_.memory().contents().lines()) {
      if (TokenTable(machine_.config()).contains(addr)) continue;
      const Addr line = machine_.pages().virtual_of(addr);
      if (!handlers_ || !handlers_->is_scratch(line)) memory.set_line(line, data);
    }
    return memory;
  }

  RunResult read_counters() {
    RunResult result;
    result.totals = scoreboard_.totals();
    result.blame = scoreboard_.take_blame();
    result.counters = counters_.by_name(machine_.config().protocol);
    result.counters.merge(oracle_->counters());
    if (scheduler_) result.counters.merge(scheduler_->counters());
    if (handlers_) {
      for (const auto& [name, count] : handlers_->counters()) {
        if (concerns(name, machine_.config().protocol)) result.counters[name] = count;
      }
    }
    result.counters[counter::kMemoryReads] = axi_.reads().bursts;
    result.counters[counter::kMemoryWrites] = axi_.writes().bursts;
    if (machine_.config().traits().has_tokens) {
      result.counters[counter::kTokensTableReads] = axi_.reads().entries;
      result.counters[counter::kTokensTableWrites] = axi_.writes().entries;
    }
    result.counters[counter::kMemoryMostReads] = axi_.reads().most_outstanding;
    result.counters[counter::kMemoryMostWrites] = axi_.writes().most_outstanding;
    return result;
  }

  Machine machine_;
  CacheView view_;
  Counters counters_;
  PortCoverage port_coverage_;
  CoverageCollector coverage_;
  std::deque<LineLog> line_logs_;
  History history_;
  Timeline timeline_;
  AccessSites sites_;
  Scoreboard scoreboard_;
  std::unique_ptr<Oracle> oracle_;
  std::unique_ptr<InvariantChecker> invariants_;
  ReservationChecker reservations_;
  AxiChecker axi_;
  Watchdog watchdog_;
  RegionMeter meter_;
  int signal_ = 0;
  std::optional<FetchChecker> fetches_;
  std::optional<DeviceChecker> devices_;
  std::optional<DmaChecker> dma_;
  std::optional<SchedulerChecker> scheduler_;
  std::unique_ptr<Handlers> handlers_;
  std::optional<Replay> replay_;
};

void check_outputs(const RunOptions& options) {
  for (const std::filesystem::path& output : {options.history, options.timeline}) {
    if (!output.empty()) check_writable(output);
  }
  if (!options.wave.path.empty()) check_wave_writable(options.wave);
}

}  // namespace

RunResult& RunResult::operator+=(const RunResult& other) {
  if (!failure) std::tie(failure, failed_in) = std::tie(other.failure, other.failed_in);
  is_partial = is_partial || other.is_partial;
  signal = std::max(signal, other.signal);
  last_cycle = std::max(last_cycle, other.last_cycle);
  cycles += other.cycles;
  totals += other.totals;
  for (const auto& [name, count] : other.counters) {
    std::uint64_t& sum = counters[name];
    sum = is_peak(name) ? std::max(sum, count) : sum + count;
  }
  if (other.threads) threads = threads.value_or(ThreadFigures{}) += *other.threads;
  blame += other.blame;
  coverage += other.coverage;
  if (other.profile) profile = profile.value_or(Profile{}) += *other.profile;
  seconds += other.seconds;
  return *this;
}

RunResult run_checked(ModelBuilder& builder, const RunOptions& options, const Driver& driver,
                      const Inspector& inspector) {
  check_outputs(options);  // before the wait for a model
  const bool waves = !options.wave.path.empty();
  const ModelApi& model = builder.load(options.config, {waves, options.line_coverage});
  std::optional<DeferredSignals> deferred;
  std::optional<FullDiskTrap> trap;
  if (options.handles_signals) deferred.emplace();
  if (options.handles_signals && waves) trap.emplace(options.wave);
  if (waves) {
    write_file(options.wave.path, "");
    write_wave_layout(options.wave, options.config, options.wave.from);
  }

  const auto start = std::chrono::steady_clock::now();
  RunResult result;
  const TemporaryFile lines(options.line_coverage);
  {
    Testbench testbench(model, options, lines.path());
    result = testbench.run(driver, inspector);
    if (options.functional_coverage) result.coverage = testbench.coverage();
    errno = 0;
  }
  if (waves) check_wave_complete(options.wave, errno);
  if (options.line_coverage) result.coverage.add_file(lines.path());
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (result.profile) result.seconds -= result.profile->model_seconds;
  if (waves && result.failure && options.wave.shows(result.failed_in))
    write_wave_layout(options.wave, options.config, result.failed_in);
  return result;
}

RunResult run_scenario(ModelBuilder& builder, const RunOptions& options, const Scenario& scenario,
                       const Scenario::SweepPoint& point) {
  Playback playback;
  RunResult result = run_checked(builder, options, [&](Machine& machine, const CacheView& view) {
    playback = play_scenario(scenario, point, machine, view);
  });
  result.unmet_faults = playback.unmet_faults;
  return result;
}

}  // namespace txc
