#include "tb/runtime/program_runtime.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "tb/protocols/software.hpp"
#include "tb/runtime/fallback_lock.hpp"
#include "tb/runtime/host_cpu.hpp"
#include "tb/runtime/undo_log.hpp"

namespace txc {
namespace {

struct Cancelled {};

// Returns the workload's own exception, if it throws one; the runtime's pass through. This leaves
// the catch block first, as no fiber may pause inside one.
std::exception_ptr thrown_by(const std::function<void()>& work) {
  try {
    work();
  } catch (const boost::context::detail::forced_unwind&) {
    throw;
  } catch (const Failure&) {
    throw;
  } catch (const Cancelled&) {
    throw;
  } catch (...) {
    return std::current_exception();
  }
  return nullptr;
}

std::string describe_thrown(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::exception& exception) {
    return exception.what();
  } catch (...) {
    return "an unknown exception";
  }
}

class ProgramThread final : public TxCpu {
 public:
  ProgramThread(PortCpu& cpu, const Config& config, Rng& backoff, ProgramFigures& figures)
      : cpu_(cpu),
        config_(config),
        backoff_(backoff),
        figures_(figures),
        lock_(cpu),
        log_start_(nth_area(kUndoLogs, kUndoLogBytes, cpu.thread_id())) {}

  std::uint64_t load(Addr addr, int size) override { return cpu_.load(addr, size); }
  void store(Addr addr, int size, std::uint64_t value) override {
    if (undo_log_) log_old_value(addr, size);
    cpu_.store(addr, size, value);
  }
  void compute(int instructions) override { cpu_.compute(instructions); }
  int thread_id() override { return cpu_.thread_id(); }
  [[noreturn]] void fault(const std::string& reason) override { cpu_.fault(reason); }

  void atomically(const Body& body) override { transact(body, false); }
  bool atomically_unless_cancelled(const Body& body) override { return transact(body, true); }
  [[noreturn]] void cancel() override {
    if (!may_cancel_) fault("it cancels, but its outermost transaction is not one that may");
    throw Cancelled{};
  }

 private:
  enum class Outcome : std::uint8_t { kCommitted, kCancelled, kTryAgain, kNeedsLock };

  static constexpr int kMostDoublings = 5;

  // With tokens any transaction fits, and reads only consistent values, so none needs the lock.
  [[nodiscard]] bool unbounded() const { return config_.traits().has_tokens; }

  void resolve(const Site& site, bool taken, const Paths& paths) override {
    cpu_.branch(taken, paths, site.first.data(), site.second);
  }

  bool transact(const Body& body, bool may_cancel) {
    if (std::exchange(inside_, true)) {
      body();
      return true;
    }
    const ModeGuard runtime(cpu_, Mode::kSystem);
    const Cycle start = cpu_.cycle();
    may_cancel_ = may_cancel;
    Outcome outcome = in_hardware(body);
    if (outcome != Outcome::kCommitted && outcome != Outcome::kCancelled)
      outcome = under_lock(body);
    inside_ = may_cancel_ = false;
    figures_.longest = std::max(figures_.longest, cpu_.cycle() - start);
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    return outcome == Outcome::kCommitted;
  }

  Outcome in_hardware(const Body& body) {
    const int attempts = config_.traits().buffers_writes ? config_.bench.attempts : 0;
    for (int failed = 0; unbounded() || failed < attempts; ++failed) {
      if (failed > 0) {
        back_off(failed);
        if (failed > 1 && config_.bench.yield) cpu_.yield();
        if (!unbounded() && !lock_.await_free(config_.cores)) break;
      }
      const Outcome outcome = attempt(body, failed > 0);
      if (outcome != Outcome::kTryAgain) return outcome;
    }
    return Outcome::kNeedsLock;
  }

  // Time that the thread spends switched out counts too.
  void back_off(int failures) {
    cpu_.note_waiting();
    const Cycle end =
        cpu_.cycle() + 4 +
        backoff_.below(config_.bench.backoff << std::min(failures - 1, kMostDoublings));
    while (cpu_.cycle() < end) cpu_.compute(1);
  }

  Outcome attempt(const Body& body, bool is_retry) {
    bool cancelled = false;
    try {
      cpu_.tx_begin(is_retry);
      if (unbounded() || lock_.is_free()) {
        cancelled = !run(body);
        if (!cancelled && (unbounded() || !thrown_)) {
          cpu_.tx_commit();
          return Outcome::kCommitted;
        }
      }
      cpu_.tx_abort();
    } catch (const Aborted&) {  // the handler follows
    }
    const PortCpu::AbortStatus status = cpu_.acknowledge_abort();
    const bool threw = std::exchange(thrown_, nullptr) != nullptr;
    if (status.cause != Cause::kExplicit)
      return status.retry ? Outcome::kTryAgain : Outcome::kNeedsLock;
    // The exception may come from inconsistent reads, and the abort has undone the stores before
    // it. So the body runs again, under the lock.
    if (threw) return Outcome::kNeedsLock;
    // The lock was taken, or the body has faulted.
    if (!cancelled) return Outcome::kTryAgain;
    // With value validation the body may have cancelled on inconsistent reads, so it runs again.
    return config_.traits().validates_values ? Outcome::kNeedsLock : Outcome::kCancelled;
  }

  Outcome under_lock(const Body& body) {
    cpu_.note_waiting();
    lock_.acquire();
    cpu_.note_locked();
    ++figures_.fallbacks;
    if (may_cancel_) undo_log_.emplace(log_start_, kUndoLogBytes);
    const bool completed = run(body);
    if (!completed) roll_back();
    undo_log_.reset();
    cpu_.note_unlocked(completed);
    lock_.release();
    return completed ? Outcome::kCommitted : Outcome::kCancelled;
  }

  // Returns false if the body cancels.
  bool run(const Body& body) {
    const ModeGuard program(cpu_, Mode::kProgram);
    try {
      thrown_ = thrown_by(body);
    } catch (const Cancelled&) {
      return false;
    }
    return true;
  }

  void log_old_value(Addr addr, int size) {
    if (undo_log_->is_full()) fault("its undo log is full");
    const std::uint64_t old_value = cpu_.load(addr, size);
    const ModeGuard runtime(cpu_, Mode::kSystem);
    undo_log_->push(addr, size, old_value,
                    [&](Addr at, std::uint64_t word) { cpu_.store(at, 8, word); });
  }

  void roll_back() {
    while (cpu_.branch(!undo_log_->is_empty())) {
      const Request store = undo_log_->pop([&](Addr at) { return cpu_.load(at, 8); });
      cpu_.store(store.addr, store.size, store.data);
    }
  }

  PortCpu& cpu_;
  const Config& config_;
  Rng& backoff_;
  ProgramFigures& figures_;
  FallbackLock lock_;
  Addr log_start_;
  std::optional<UndoLog> undo_log_;  // while the thread holds the lock and may cancel
  std::exception_ptr thrown_;        // by the body
  bool inside_ = false;
  bool may_cancel_ = false;
};

// A miss to memory takes as long as several transactions, and would drown a short run.
void warm_l2(Machine& machine, const std::vector<Addr>& lines) {
  for (const Op op : {Op::kLoad, Op::kEvict}) {
    int core = 0;
    for (const Addr line : lines) {
      machine.issue(core, {.op = op, .addr = line}, Operation::kWrongPath);
      core = (core + 1) % machine.config().cores;
    }
    machine.settle();
  }
}

}  // namespace

void run_program(Machine& machine, Program& program, std::uint64_t seed, ProgramFigures& figures) {
  Rng rng(seed, Rng::Stream::kWorkload);
  Memory image;
  HostCpu host(image);
  program.prepare(host, rng);
  std::vector<Addr> lines = image.addresses();
  if (!lines.empty() && lines.back() >= kRuntimeBase)
    throw InputError("the workload prepares memory that is the runtime's, from 0xf0000000 up");
  machine.init(image);
  lines.push_back(kFallbackLock);
  std::ranges::copy(software_of(machine.config().protocol).warm_lines(machine.config()),
                    std::back_inserter(lines));
  warm_l2(machine, lines);

  std::vector<std::uint64_t> seeds(program.setup().threads);
  std::ranges::generate(seeds, [&] { return rng.bits(); });

  machine.mark(Boundary::kFirstBegin);
  PortCpu::run(machine, program.setup().threads, [&](PortCpu& cpu) {
    const Cpu::ModeGuard in_program(cpu, Cpu::Mode::kProgram);
    // Back-off has a stream of its own, so that a thread does the same work on every protocol.
    Rng work(seeds[cpu.thread_id()], Rng::Stream::kWorkload);
    Rng backoff(seeds[cpu.thread_id()], Rng::Stream::kBackoff);
    ProgramThread thread(cpu, machine.config(), backoff, figures);
    const std::exception_ptr thrown = thrown_by([&] { program.run(thread, work); });
    if (thrown) cpu.fault("it throws " + describe_thrown(thrown));
  });
  machine.mark(Boundary::kEnd);
}

}  // namespace txc
