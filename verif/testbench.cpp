#include "verif/testbench.hpp"

#include <chrono>
#include <memory>

#include "tb/text.hpp"
#include "tb/wave_layout.hpp"
#include "tb/wind_down.hpp"
#include "verif/axi_checker.hpp"
#include "verif/besteffort_oracle.hpp"
#include "verif/counters.hpp"
#include "verif/hmtx_oracle.hpp"
#include "verif/invariants.hpp"
#include "verif/watchdog.hpp"

namespace txc {
namespace {

std::unique_ptr<Oracle> make_oracle(const Machine& machine, const CacheView& view, Ledger& ledger) {
  if (machine.config().protocol == Protocol::kHmtx)
    return std::make_unique<HmtxOracle>(machine, view, ledger);
  if (is_best_effort(machine.config().protocol))
    return std::make_unique<BestEffortOracle>(machine, view, ledger);
  return std::make_unique<Oracle>(machine, ledger);
}

std::optional<std::string> failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Failure& failure) {
    return failure.what();
  }
  return std::nullopt;
}

class Testbench {
 public:
  Testbench(const ModelApi& model, const RunOptions& options)
      : machine_(model, options.config, options.seed, options.wave),
        ledger_(options.history, options.config),
        oracle_(make_oracle(machine_, view_, ledger_)),
        invariants_(options.config, view_),
        axi_(options.config),
        watchdog_(machine_) {
    for (Observer* observer : std::initializer_list<Observer*>{&view_, &counters_, oracle_.get(),
                                                               &invariants_, &axi_, &watchdog_}) {
      machine_.attach(*observer);
    }
  }

  RunResult run(const Driver& driver, const Inspector& inspector) {
    const std::optional<std::string> failure = failure_of([&] {
      driver(machine_, view_);
      machine_.settle();
    });
    ledger_.close_history(oracle_->open_attempts());
    RunResult result = figures();
    result.failure = failure ? failure : failure_of([&] {
      wind_down();
      if (inspector) inspector(machine_.memory().contents());
    });
    return result;
  }

 private:
  void wind_down() {
    abort_transactions(machine_);
    flush_caches(machine_, view_);
    for (const Addr addr : view_.cached_addresses()) {
      throw Failure({.cycle = machine_.cycle(), .addr = addr}, "final flush", "no copy",
                    view_.describe(addr));
    }
    ledger_.golden().compare(machine_.memory().contents(), machine_.cycle(),
                             machine_.config().overflows());
  }

  [[nodiscard]] RunResult figures() const {
    RunResult result;
    result.cycles = machine_.cycle() + 1;
    result.totals = ledger_.totals();
    result.counters = counters_.by_name(machine_.config().protocol);
    result.counters.merge(oracle_->counters());
    result.counters["memory.reads"] = axi_.reads().bursts;
    result.counters["memory.writes"] = axi_.writes().bursts;
    result.counters["memory.most_reads"] = axi_.reads().most_outstanding;
    result.counters["memory.most_writes"] = axi_.writes().most_outstanding;
    return result;
  }

  Machine machine_;
  CacheView view_;
  Counters counters_;
  Ledger ledger_;
  std::unique_ptr<Oracle> oracle_;
  InvariantChecker invariants_;
  AxiChecker axi_;
  Watchdog watchdog_;
};

}  // namespace

RunResult run_checked(ModelBuilder& builder, const RunOptions& options, const Driver& driver,
                      const Inspector& inspector) {
  // A path that cannot be written should show before a model is built, and Verilator would not
  // tell.
  for (const std::filesystem::path& output : {options.history, options.wave}) {
    if (!output.empty()) write_file(output, "");
  }
  if (!options.wave.empty()) write_wave_layout(options.wave, options.config);
  const ModelApi& model = builder.load(options.config, !options.wave.empty());

  const auto start = std::chrono::steady_clock::now();
  RunResult result = Testbench(model, options).run(driver, inspector);
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace txc
