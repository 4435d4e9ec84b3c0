#include "tb/traffic/tx_traffic.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace txc {
namespace {

// Labels
constexpr std::uint64_t kAwaitedByThread = 1;
constexpr std::uint64_t kAwaitedByKernel = 2;

}  // namespace

TxTraffic::TxTraffic(Machine& machine, TrafficMix& mix, Rng& rng, int capacity)
    : machine_(machine),
      config_(machine.config()),
      ports_(machine.ports()),
      mix_(mix),
      rng_(rng),
      capacity_(capacity),
      attached_(ports_, *this),
      threads_(std::min(config_.harts(), config_.program_threads())) {
  for (int id = 0; id < std::ssize(threads_); ++id) threads_[id].id = id;
  for (int id = config_.harts(); id < config_.threads; ++id)
    off_core_.push_back({ports_.first_context(id), {.id = id}});
  change();
}

void TxTraffic::change() {
  longest_burst_ = rng_.pick({1, 3, 3, 6, 6, 16, 3 * capacity_ / 2 + 1});
  plain_percent_ = rng_.pick({0, 10, 40});
  silent_percent_ = rng_.pick({0, 0, 90});
  release_percent_ = rng_.pick({0, 0, 5, 30});
  abort_permille_ = rng_.pick({0, 10, 100});
  switch_permille_ = rng_.pick({0, 0, 5, 50});
  // Switch more often, as a thread that is switched out may hold the scheduler's lock.
  if (config_.schedules() && config_.threads > config_.harts()) switch_permille_ += 50;
  spares_transactions_ = rng_.one_in(2);
  // An operating system moves no page that DMA may be using.
  moves_page_ = config_.traits().has_tokens && config_.io.dma == 0 && rng_.one_in(8);
  if (config_.traits().has_tokens) preempt_permille_ = rng_.pick({0, 0, 1, 5, 50});
}

void TxTraffic::step() {
  for (int core = 0; core < std::ssize(threads_); ++core) {
    if (seats_.at(core) != Seat::kChanging) step(core, threads_[core]);
  }
}

void TxTraffic::step(int core, Thread& thread) {
  if (seats_.at(core) == Seat::kEmpty) {
    if (rng_.one_in(20)) resume(core, thread);
  } else if (ports_.runs_handler(core) && rng_.permille(preempt_permille_)) {
    switch_with(core, {.op = Op::kSave, .data = kPreempts});
  } else if (!thread.waiting) {
    act(core, thread);
  }
}

void TxTraffic::act(int core, Thread& thread) {
  if (ports_.pending_abort(core)) {
    // A core takes a while to notice, and what it sends until then must be refused.
    if (rng_.one_in(4)) ports_.issue(core, mix_.next(core));
    if (rng_.one_in(3)) await(core, {.op = Op::kAbortAck});
  } else if (thread.queued) {
    if (ports_.unanswered(core) == 0) queue(core, thread);
  } else if (mix_.issues(ports_.unanswered(core))) {
    thread.accesses_left > 0 ? access(core, thread) : choose(core, thread);
  }
}

// The thread that the timer must switch back in, if any. Younger transactions keep losing to one
// that is switched out, so no thread may stay off its core for ever.
std::optional<std::size_t> TxTraffic::overdue() const {
  if (config_.threads <= config_.harts()) return std::nullopt;
  const auto first = std::ranges::min_element(off_core_, {}, &Saved::since);
  if (machine_.cycle() - first->since < config_.longest_wait(0)) return std::nullopt;
  return first - off_core_.begin();
}

// Prefers a thread that the scheduler has just let go; then, of those that can run, the one that
// has been switched out for longest.
std::size_t TxTraffic::next_to_run() const {
  const auto rank = [this](const Saved& saved) {
    const bool waits = has_thread(waiters_, saved.thread.id);
    return std::tuple(waits, !saved.thread.queued, saved.since);
  };
  return std::ranges::min_element(off_core_, {}, rank) - off_core_.begin();
}

// Any thread that is switched out may resume on this core.
void TxTraffic::resume(int core, Thread& thread) {
  const std::size_t any = rng_.below(static_cast<int>(off_core_.size()));
  const bool heeds_scheduler = config_.schedules() && !rng_.one_in(4);
  const std::size_t chosen = heeds_scheduler ? next_to_run() : overdue().value_or(any);
  const Saved saved = std::exchange(off_core_[chosen], off_core_.back());
  off_core_.pop_back();
  thread = saved.thread;
  machine_.note_thread(core, thread.id);
  if (config_.schedules()) ports_.issue(core, bind_thread(thread.id));
  switch_with(core, {.op = Op::kRestore, .data = saved.context});
}

void TxTraffic::switch_with(int core, const Request& request) {
  ports_.issue(core, request, kAwaitedByKernel);
  seats_.at(core) = Seat::kChanging;
}

void TxTraffic::follow_switch(const Operation& operation) {
  const bool has_left = operation.request.op == Op::kSave && operation.status == Status::kOk;
  seats_.at(operation.core) = has_left ? Seat::kEmpty : Seat::kTaken;
  if (!has_left) return;
  const Thread& thread = threads_[operation.core];
  // Only with tokens does a transaction outlive a switch.
  const int depth = config_.traits().has_tokens ? thread.depth : 0;
  // A preempted thread keeps its burst, or frequent preemption would leave each transaction empty.
  const int left = operation.request.data == kPreempts ? thread.accesses_left : 0;
  off_core_.push_back(
      {operation.data, {thread.id, depth, thread.queued, left, thread.waiting}, operation.end});
}

void TxTraffic::queue(int core, Thread& thread) {
  if (rng_.one_in(500)) {
    thread.queued = false;
    ports_.issue(core, forfeit_thread(thread.id));
  } else if (rng_.one_in(50)) {
    ports_.issue(core, mix_.next(core));
  } else if (rng_.one_in(off_core_.empty() ? 100 : 10)) {
    ports_.issue(core, {.op = Op::kWaiters});
    switch_with(core, {.op = Op::kSave});
  } else {
    begin(core, thread);
  }
}

void TxTraffic::access(int core, Thread& thread) {
  // A burst can be long, and the timer does not wait for its end.
  if (overdue() && rng_.one_in(4)) return switch_with(core, {.op = Op::kSave});
  if (rng_.percent(release_percent_)) return release(core);
  Request request = mix_.next(core);
  std::shift_right(recent_.at(core).begin(), recent_.at(core).end(), 1);
  recent_.at(core).front() = request.addr;
  // Storing zero over zero changes nothing, and neither does adding zero.
  if (rng_.percent(silent_percent_)) request.data = 0;
  if (!(is_maintenance(request.op) && spares_transactions_ && thread.depth > 0))
    ports_.issue(core, request);
  --thread.accesses_left;
}

// Mostly releases a line that the core has just used, whose access may still be in flight.
void TxTraffic::release(int core) {
  const auto& recent = recent_.at(core);
  const Addr addr = rng_.one_in(4) ? mix_.any_line() + rng_.below(kLineBytes)
                                   : recent.at(rng_.below(static_cast<int>(recent.size())));
  ports_.issue(core, {.op = Op::kEarlyRelease, .addr = addr});
}

void TxTraffic::choose(int core, Thread& thread) {
  if (std::exchange(moves_page_, false))
    return ports_.issue(core, {.op = Op::kMovePage, .addr = mix_.any_line()});
  if (rng_.permille(switch_permille_) || (overdue() && rng_.one_in(4)))
    return switch_with(core, {.op = Op::kSave});
  if (mix_.dma_trap() && thread.depth == 0 && rng_.one_in(2))
    return await(core, {.op = Op::kAdd, .addr = *mix_.dma_trap()});
  if (rng_.one_in(200)) return misuse(core, thread);
  if (thread.depth > 0 && rng_.permille(abort_permille_)) return await(core, {.op = Op::kAbort});

  if (thread.depth > 0 && !rng_.one_in(10)) {
    ports_.issue(core, {.op = Op::kCommit});
    if (--thread.depth == 0) return;
  } else if (thread.depth > 0 || !rng_.percent(plain_percent_)) {
    return begin(core, thread);
  }
  thread.accesses_left = burst_length();
}

// The design must refuse most of these, unless an abort comes first. It accepts a stray forfeit,
// which must do no harm.
void TxTraffic::misuse(int core, const Thread& thread) {
  if (config_.schedules() && rng_.one_in(2)) {
    const int nobody = config_.scheduled_threads();
    const int anybody = rng_.below(config_.program_threads());
    ports_.issue(core, rng_.pick({bind_thread(thread.id), bind_thread(nobody),
                                  forfeit_thread(nobody), forfeit_thread(anybody)}));
  } else {
    await(core, {.op = thread.depth == 0 ? rng_.pick({Op::kCommit, Op::kAbort, Op::kAbortAck})
                                         : rng_.pick({Op::kRestore, Op::kAbortAck})});
  }
}

// A scheduler may refuse the begin, so the thread awaits it: later accesses would otherwise be
// plain ones.
void TxTraffic::begin(int core, Thread& thread) {
  const Request request = {.op = Op::kBegin, .data = rng_.one_in(4) ? 0 : kRetry};
  if (config_.schedules() && thread.depth == 0) return await(core, request);
  ports_.issue(core, request);
  ++thread.depth;
  thread.accesses_left = burst_length();
}

int TxTraffic::burst_length() { return rng_.between(rng_.one_in(20) ? 0 : 1, longest_burst_); }

void TxTraffic::await(int core, const Request& request) {
  ports_.issue(core, request, kAwaitedByThread);
  threads_[core].waiting = true;
}

void TxTraffic::on_response(const Operation& operation) {
  const Op op = operation.request.op;
  if (op == Op::kWaiters) waiters_ = operation.data;
  if (operation.label == kAwaitedByKernel) follow_switch(operation);
  if (operation.label != kAwaitedByThread) return;
  Thread& thread = threads_[operation.core];
  thread.waiting = false;
  if (op == Op::kBegin) thread.queued = operation.must_wait();
  if (operation.status != Status::kOk || op == Op::kRestore) return;
  if (op == Op::kBegin) {
    thread = {.id = thread.id, .depth = 1, .accesses_left = burst_length()};
    return;
  }
  thread = {.id = thread.id};
}

}  // namespace txc
