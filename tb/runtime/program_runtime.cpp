#include "tb/runtime/program_runtime.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "tb/protocols/token/handlers/layout.hpp"
#include "tb/runtime/fallback_lock.hpp"
#include "tb/runtime/host_cpu.hpp"

namespace txc {
namespace {

struct Cancelled {};

// Returns what the work throws, unless that is the runtime's business. The catch block is over by
// then, so the fiber may go on.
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
    if (log_end_) log(addr, size);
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
  enum class Ending : std::uint8_t { kCommitted, kCancelled, kWorthRetrying, kHopeless };

  static constexpr int kMostDoublings = 5;
  static constexpr Addr kLogEntryBytes = 16;

  // Any transaction fits, and sees only values that stand together, so none needs the lock.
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
    Ending ending = in_hardware(body);
    if (ending != Ending::kCommitted && ending != Ending::kCancelled) ending = under_lock(body);
    inside_ = may_cancel_ = false;
    figures_.longest = std::max(figures_.longest, cpu_.cycle() - start);
    if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
    return ending == Ending::kCommitted;
  }

  Ending in_hardware(const Body& body) {
    const int attempts = config_.traits().buffers_writes ? config_.bench.attempts : 0;
    for (int failed = 0; unbounded() || failed < attempts; ++failed) {
      if (failed > 0) {
        back_off(failed);
        if (failed > 1 && config_.bench.yield) cpu_.yield();
        if (!unbounded() && !lock_.await_free(config_.cores)) break;
      }
      const Ending ending = attempt(body, failed > 0);
      if (ending != Ending::kWorthRetrying) return ending;
    }
    return Ending::kHopeless;
  }

  // Time that the thread spends switched out counts too.
  void back_off(int failures) {
    cpu_.note_waiting();
    const Cycle end =
        cpu_.cycle() + 4 +
        backoff_.below(config_.bench.backoff << std::min(failures - 1, kMostDoublings));
    while (cpu_.cycle() < end) cpu_.compute(1);
  }

  Ending attempt(const Body& body, bool is_retry) {
    bool cancelled = false;
    try {
      cpu_.tx_begin(is_retry);
      if (unbounded() || lock_.is_free()) {
        cancelled = !run(body);
        if (!cancelled && (unbounded() || !thrown_)) {
          cpu_.tx_commit();
          return Ending::kCommitted;
        }
      }
      cpu_.tx_abort();
    } catch (const Aborted&) {  // the handler follows
    }
    const PortCpu::AbortStatus status = cpu_.acknowledge_abort();
    const bool threw = std::exchange(thrown_, nullptr) != nullptr;
    if (status.cause != Cause::kExplicit)
      return status.retry ? Ending::kWorthRetrying : Ending::kHopeless;
    // Without tokens, only under the lock can an exception be believed, and what came before it
    // stand.
    if (threw) return Ending::kHopeless;
    // The lock was taken, or the body has faulted.
    if (!cancelled) return Ending::kWorthRetrying;
    // DPTM may have shown the body values that never stood together, so it is asked again.
    return config_.protocol == Protocol::kDptm ? Ending::kHopeless : Ending::kCancelled;
  }

  Ending under_lock(const Body& body) {
    cpu_.note_waiting();
    lock_.acquire();
    cpu_.note_locked();
    ++figures_.fallbacks;
    if (may_cancel_) log_end_ = log_start_;
    const bool completed = run(body);
    if (!completed) undo();
    log_end_.reset();
    cpu_.note_unlocked(completed);
    lock_.release();
    return completed ? Ending::kCommitted : Ending::kCancelled;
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

  void log(Addr addr, int size) {
    if (*log_end_ == log_start_ + kUndoLogBytes) fault("its undo log is full");
    const std::uint64_t old = cpu_.load(addr, size);
    const ModeGuard runtime(cpu_, Mode::kSystem);
    cpu_.store(*log_end_, 8, static_cast<std::uint64_t>(size) << 32 | addr);
    cpu_.store(*log_end_ + 8, 8, old);
    *log_end_ += kLogEntryBytes;
  }

  void undo() {
    for (Addr entry = *log_end_; cpu_.branch(entry != log_start_);) {
      entry -= kLogEntryBytes;
      const std::uint64_t place = cpu_.load(entry, 8);
      cpu_.store(truncate(place, 4), static_cast<int>(place >> 32), cpu_.load(entry + 8, 8));
    }
  }

  PortCpu& cpu_;
  const Config& config_;
  Rng& backoff_;
  ProgramFigures& figures_;
  FallbackLock lock_;
  Addr log_start_;
  std::optional<Addr> log_end_;  // while stores are logged
  std::exception_ptr thrown_;    // by the body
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
  if (machine.config().traits().has_tokens)
    std::ranges::copy(warm_handler_lines(machine.config()), std::back_inserter(lines));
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
