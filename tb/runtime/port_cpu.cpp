#include "tb/runtime/port_cpu.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/machine/memory_map.hpp"
#include "tb/runtime/run_queue.hpp"

namespace txc {
namespace {

// The program has no code in simulated memory, so one PC stands for each part of it.
constexpr Addr kSystemPc = 0x8000'0000;
constexpr Addr kProgramPc = 0x1'0000;
constexpr Addr kProgramEnd = 0x1'ffff;
constexpr Addr kHandlerPc = 0x1'8000;

constexpr int kMispredictCycles = 8;
constexpr Cycle kLongerThanAHit = 200;

void forbid_error(const Operation& response, bool /*awaited*/) {
  if (response.status == Status::kError) throw response.failure("ok", "error");
}

}  // namespace

PortCpu::PortCpu(Machine& machine, std::deque<PortCpu>& all, const Thread& thread)
    : machine_(machine),
      all_(all),
      id_(static_cast<int>(all.size())),
      port_(machine, id_ < machine.config().harts() ? id_ : kNoCore, fiber_, forbid_error,
            [this] {
              if (kernel_.handler_must_yield()) preempt();
            }),
      is_switching_(!has_core()),
      kernel_(machine, *this, machine.cycle()),
      fiber_([this, &thread] {
        if (!has_core()) switch_in(machine_.ports().first_context(id_));
        thread(*this);
        fence();
        if (shares_harts()) exit_thread();
      }) {}

void PortCpu::run(Machine& machine, int count, const Thread& thread) {
  if (count > machine.config().harts()) RunQueue::prepare(machine, machine.config().harts(), count);
  std::deque<PortCpu> cpus;
  while (std::ssize(cpus) < count) cpus.emplace_back(machine, cpus, thread);

  const Cycle patience = machine.config().longest_wait(0);
  Cycle spun = 0;
  for (;; machine.ports().tick()) {
    bool running = false;
    bool working = false;
    for (PortCpu& cpu : cpus) {
      cpu.fiber_.resume();
      running = running || !cpu.fiber_.has_ended();
      working = working || (!cpu.fiber_.has_ended() && !cpu.only_spins());
    }
    if (!running) return;
    for (PortCpu& cpu : cpus) cpu.charge_cycle();
    spun = working ? 0 : spun + 1;
    if (spun > patience) {
      throw Failure({machine.cycle()}, "livelock", "a thread at work", "all of them waiting");
    }
  }
}

std::uint64_t PortCpu::load(Addr addr, int size) {
  start_access({Op::kLoad, addr}, size);
  return execute({speculates() ? Op::kPeek : Op::kLoad, addr, static_cast<std::uint8_t>(size)})
      .data;
}

void PortCpu::store(Addr addr, int size, std::uint64_t value) {
  start_access({Op::kStore, addr}, size);
  post({Op::kStore, addr, static_cast<std::uint8_t>(size), value}, 0);
}

void PortCpu::compute(int instructions) {
  for (; instructions > 0; --instructions) {
    take_interrupts();
    port_.work();
  }
}

void PortCpu::resolve(const Site& site, bool taken, const Paths& paths) {
  int& counter = counters_[site];
  const bool predicted = counter >= 2;
  counter = std::clamp(counter + (taken ? 1 : -1), 0, 3);
  const std::optional<Addr>& first_load = predicted ? paths.taken : paths.not_taken;
  const bool loads_on_wrong_path = predicted != taken && first_load;

  if (port_.must_retire(loads_on_wrong_path)) {
    post({.op = Op::kRetire}, 0);
  } else {
    compute(1);
  }
  if (predicted == taken) return;
  if (loads_on_wrong_path)
    post({speculates() ? Op::kPeek : Op::kLoad, *first_load, 1}, Operation::kWrongPath);
  compute(kMispredictCycles - (loads_on_wrong_path ? 2 : 0));
  if (loads_on_wrong_path && speculates()) {
    post({.op = Op::kSquash}, 0);
  } else if (loads_on_wrong_path) {
    compute(1);
  }
}

int PortCpu::thread_id() {
  if (!machine_.config().traits().keeps_versions) return id_;
  return static_cast<int>(execute(reg_read(Register::kThreadId)).data);
}

void PortCpu::fault(const std::string& reason) {
  if (in_tx_ && machine_.config().traits().buffers_writes) tx_abort();
  if (vid_ != 0) mtx_abort();
  throw Failure(
      fmt::format("cycle {}, core {}: the workload faults: {}", cycle(), port_.number(), reason));
}

std::uint64_t PortCpu::fetch_add(Addr addr, std::uint64_t value) {
  return execute({.op = Op::kAdd, .addr = addr, .data = value}).data;
}

Cycle PortCpu::await(Addr addr, const std::function<bool(std::uint64_t)>& wanted,
                     OnAbort on_abort) {
  const auto aborted = [&] { return on_abort == OnAbort::kThrow && port_.pending_abort(); };
  const Cycle start = cycle();
  for (; !wanted(load(addr, 8)) && !aborted(); spinning_ = true) {
    if (machine_.config().bench.yield) yield();
    next_cycle();
  }
  const bool spun = std::exchange(spinning_, false);
  if (aborted()) throw Aborted{};
  compute(spun ? kMispredictCycles : 1);
  return spun ? cycle() - start : 0;
}

void PortCpu::yield() {
  const ModeGuard in_kernel(*this, Mode::kKernel);
  if (shares_harts() && (RunQueue::members(*this) & ~waiters()) != 0) switch_threads();
}

void PortCpu::tx_begin(bool is_retry) {
  for (;; await_turn()) {
    // A switch that falls due before the begin, or while that waits for earlier stores, would abort
    // the attempt at its first instruction.
    if (shares_harts()) fence();
    take_interrupts();
    if (!execute({.op = Op::kBegin, .data = is_retry ? kRetry : 0}).must_wait()) break;
  }
  in_tx_ = true;
  waits_ = false;
}

void PortCpu::tx_commit() {
  execute({.op = Op::kCommit});
  machine_.account().commit(id_);
  in_tx_ = false;
}

void PortCpu::tx_abort() {
  execute({.op = Op::kAbort});
  throw Failure({cycle(), port_.number()}, "abort", "an abort", "none");
}

void PortCpu::mtx_init() {
  execute(reg_write(Register::kPcLow, kProgramPc));
  execute(reg_write(Register::kPcHigh, kProgramEnd));
  execute({.op = Op::kMtxInit, .data = kHandlerPc});
}

void PortCpu::mtx_begin(int vid) {
  execute({.op = Op::kMtxBegin, .data = static_cast<std::uint64_t>(vid)});
  vid_ = vid;
}

void PortCpu::mtx_commit() {
  execute({.op = Op::kMtxCommit});
  machine_.account().commit(TimeAccount::of_vid(vid_));
  vid_ = 0;
}

void PortCpu::mtx_abort() {
  execute({.op = Op::kMtxAbort});
  throw Failure({cycle(), port_.number()}, "mtx_abort", "an abort", "none");
}

bool PortCpu::mtx_reset() {
  try {
    execute({.op = Op::kMtxReset});
  } catch (const Aborted&) {
    return false;
  }
  return true;
}

PortCpu::AbortStatus PortCpu::acknowledge_abort() {
  const AbortStatus status{port_.pending_abort().value_or(Cause::kOther),
                           port_.retry_may_succeed()};
  compute(kMispredictCycles);  // the jump to the handler
  execute({.op = Op::kAbortAck});
  machine_.account().abort(in_tx_ ? id_ : TimeAccount::of_vid(vid_));
  vid_ = 0;
  in_tx_ = false;
  return status;
}

int PortCpu::flight_size() {
  return static_cast<int>(execute(reg_read(Register::kFlightSize)).data);
}

void PortCpu::note_locked() {
  is_locked_ = true;
  waits_ = false;
}

void PortCpu::note_unlocked(bool has_committed) {
  is_locked_ = false;
  has_committed ? machine_.account().commit(id_) : machine_.account().abort(id_);
}

std::optional<TimeAccount::Owner> PortCpu::open_attempt() const {
  if (vid_ != 0) return TimeAccount::of_vid(vid_);
  return in_tx_ || is_locked_ ? std::optional(id_) : std::nullopt;
}

void PortCpu::charge_cycle() {
  if (fiber_.has_ended() || !has_core()) return;
  machine_.charge(port_.number(), waits_ || spinning_ ? Activity::kWaiting : Activity::kPlain,
                  open_attempt());
}

// A thread that waits for a slow operation is not spinning: the watchdog times that operation.
bool PortCpu::only_spins() const {
  return spinning_ &&
         (!has_core() || (cycle() - last_issue_ < kLongerThanAHit && port_.unanswered() <= 1));
}

bool PortCpu::shares_harts() const { return std::ssize(all_) > machine_.config().harts(); }

// Whether the core holds transactional state for its thread.
bool PortCpu::has_context() const {
  const Traits& traits = machine_.config().traits();
  return traits.thread_transactions || traits.keeps_versions;
}

void PortCpu::preempt() {
  if (!is_switching_ && kernel_.quantum_has_ended() && shares_harts()) switch_threads();
}

void PortCpu::switch_threads() {
  const ModeGuard in_kernel(*this, Mode::kKernel);
  is_switching_ = true;
  if (!has_context()) fence();
  const std::uint64_t context = has_context() ? *kernel_.save_context() : 0;
  hand_over(RunQueue::next(*this, id_));
  switch_in(context);
}

void PortCpu::await_turn() {
  for (spinning_ = true; has_thread(waiters(), id_); take_interrupts()) yield();
  spinning_ = false;
  compute(kMispredictCycles);
}

// A thread that has ended hands its hart on, and waits to do so while any thread is still queued.
void PortCpu::exit_thread() {
  const ModeGuard in_kernel(*this, Mode::kKernel);
  is_switching_ = spinning_ = true;
  while (has_core()) {
    const ThreadSet queued = RunQueue::members(*this);
    if (queued == 0) return;
    if ((queued & ~waiters()) != 0) hand_over(RunQueue::next(*this, std::nullopt));
  }
}

void PortCpu::hand_over(std::optional<int> next) {
  if (!next) return;
  kernel_.swap_registers();
  all_.at(*next).offered_core_ = port_.number();
  port_.move_to(kNoCore);
}

void PortCpu::switch_in(std::uint64_t context) {
  for (; !has_core(); port_.move_to(std::exchange(offered_core_, kNoCore))) next_cycle();
  kernel_.bind(port_.number(), id_);
  if (has_context()) kernel_.restore_context(context);
  kernel_.start_quantum();
  is_switching_ = false;
}

void PortCpu::take_interrupts() {
  if (mode() == Mode::kKernel) return;
  preempt();
  if (mode() == Mode::kProgram && port_.pending_abort()) throw Aborted{};
  if (!kernel_.timer_is_due()) return;
  const ModeGuard in_kernel(*this, Mode::kKernel);
  kernel_.take_timer_interrupt(port_.number());
}

void PortCpu::start_access(const Request& access, int size) {
  take_interrupts();
  check_access(access.addr, size);
  if (mode() != Mode::kProgram) return;
  if (access.addr >= kRuntimeBase) fault(fmt::format("{:#x} is the runtime's", access.addr));
  if (const auto owner = open_attempt()) machine_.account().note_access(*owner, access);
}

// Fills in the PC of a request that is about to be issued.
Request PortCpu::prepare(Request request) {
  request.pc = mode() == Mode::kProgram ? kProgramPc : kSystemPc;
  last_issue_ = cycle();
  return request;
}

void PortCpu::post(const Request& request, std::uint64_t label) {
  port_.post(prepare(request), label);
}

Operation PortCpu::execute(const Request& request) {
  const Operation done = port_.execute(prepare(request), 0);
  if (done.status == Status::kAbort) throw Aborted{};
  return done;
}

}  // namespace txc
