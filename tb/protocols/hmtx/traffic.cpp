#include "tb/protocols/hmtx/traffic.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace txc {

HmtxTraffic::HmtxTraffic(Machine& machine, TrafficMix& mix, Rng& rng)
    : machine_(machine),
      mix_(mix),
      rng_(rng),
      attached_(machine, *this),
      threads_(machine.config().cores) {
  threads_.back().plain_only = threads_.size() > 2 && rng_.one_in(2);
  for (int core = 0; core < std::ssize(threads_); ++core) {
    Thread& thread = threads_[core];
    thread.id = core;
    thread.pc_low = static_cast<Addr>(rng_.bits()) / 2 + 1;
    thread.pc_high = thread.pc_low + rng_.pick({0, 4, 1 << 12, 1 << 30});
    machine_.issue(core, reg_write(Register::kPcLow, thread.pc_low));
    machine_.issue(core, reg_write(Register::kPcHigh, thread.pc_high));
    if (!thread.plain_only) machine_.issue(core, {.op = Op::kMtxInit, .data = rng_.bits() >> 32});
  }
  machine_.settle();
  change();
}

void HmtxTraffic::change() {
  most_open_ = rng_.pick({1, 2, 4, 8, 20, machine_.config().last_vid()});
  longest_burst_ = rng_.pick({1, 3, 6, 16});
  plain_percent_ = rng_.pick({0, 10, 40});
  conflict_permille_ = rng_.pick({0, 0, 10, 100, 1000});
  abort_permille_ = rng_.pick({0, 0, 3, 30});
  peek_percent_ = rng_.pick({0, 0, 20, 90});
  longest_speculation_ = rng_.pick({1, 3, 2 * machine_.config().hmtx.sla_entries});
  interrupt_permille_ = rng_.pick({0, 0, 5, 50});
  switch_permille_ = rng_.pick({0, 0, 1, 10});
}

void HmtxTraffic::step() {
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const bool aborted = machine_.pending_abort(core).has_value();
    if (aborted && !threads_[core].aborted) forget_transactions();
    threads_[core].aborted = aborted;
  }
  for (int core = 0; core < std::ssize(threads_); ++core) {
    if (!threads_[core].waiting) step(core, threads_[core]);
  }
}

void HmtxTraffic::step(int core, Thread& thread) {
  if (thread.handler_accesses_left > 0) {
    interrupt(core, thread);
  } else if (rng_.permille(interrupt_permille_)) {
    thread.handler_accesses_left = rng_.between(1, 4);
  } else if (thread.switched_out) {
    if (rng_.one_in(20)) switch_in(core, thread);
  } else if (rng_.permille(switch_permille_) && !thread.plain_only) {
    switch_out(core, thread);
  } else if (thread.aborted) {
    // A core takes a while to notice, and what it sends until then must be refused.
    Request request = mix_.next(core);
    request.pc = thread.pc_low;
    if (rng_.one_in(4)) machine_.issue(core, request);
    if (rng_.one_in(3)) instruct(core, Op::kAbortAck);
  } else if (thread.peeks > 0 && rng_.one_in(2 * longest_speculation_) &&
             mix_.issues(machine_.unanswered(core))) {
    resolve_branch(core, thread);
  } else if (thread.accesses_left > 0 || thread.plain_only) {
    access(core, thread);
  } else if (machine_.unanswered(core) == 0 || rng_.one_in(4)) {
    choose(core, thread);
  }
}

void HmtxTraffic::access(int core, Thread& thread) {
  const bool shared = is_shared(thread.vid);
  if (!mix_.issues(machine_.unanswered(core)) || (shared && machine_.unanswered(core) > 0)) return;

  Request request = mix_.next(core);
  request.pc =
      rng_.pick({thread.pc_low, thread.pc_high, std::midpoint(thread.pc_low, thread.pc_high)});
  issue(core, request, thread.vid);
  thread.accesses_left = std::max(thread.accesses_left - 1, 0);
}

void HmtxTraffic::issue(int core, Request request, int vid) {
  if (is_access(request.op)) {
    int& highest = highest_[line_of(request.addr)];
    const bool conflicts = writes(request.op) && highest > std::max(vid, lcvid_);
    if (conflicts && !rng_.permille(conflict_permille_)) request.op = Op::kLoad;
    if (request.op == Op::kLoad && !is_shared(vid) &&
        rng_.percent(vid == 0 ? peek_percent_ / 8 : peek_percent_)) {
      request.op = Op::kPeek;
      ++threads_[core].peeks;
    }
    // Some peeks are not noted here, so that an earlier VID's store can land before they retire.
    if (request.op != Op::kPeek || rng_.one_in(2)) highest = std::max(highest, vid);
  }
  machine_.issue(core, request);
}

void HmtxTraffic::resolve_branch(int core, Thread& thread) {
  machine_.issue(core, {.op = rng_.one_in(3) ? Op::kSquash : Op::kRetire});
  thread.peeks = 0;
}

void HmtxTraffic::interrupt(int core, Thread& thread) {
  if (!mix_.issues(machine_.unanswered(core))) return;
  --thread.handler_accesses_left;
  if (rng_.one_in(10)) return use_register(core);
  Request request = mix_.next(core);
  request.pc = rng_.pick({Addr{0}, thread.pc_low - 1, thread.pc_high + 1, ~Addr{0}});
  issue(core, request, 0);
}

// Any register may be read, but a write leaves the PC range as it is. Many of these are refused.
void HmtxTraffic::use_register(int core) {
  const Addr wild = Addr{1} << rng_.between(3, 31);
  Request request{.op = Op::kRegRead, .addr = static_cast<Addr>(rng_.below(8))};
  if (rng_.one_in(2)) {
    request = {
        .op = Op::kRegWrite, .addr = rng_.pick<Addr>({0, 1, 4, 5}), .data = rng_.bits() >> 31};
  }
  if (rng_.one_in(8)) request.addr |= wild;
  machine_.issue(core, request);
}

void HmtxTraffic::switch_out(int core, Thread& thread) {
  for (const Request& request : SavedThread::switch_out(Protocol::kHmtx))
    machine_.issue(core, request, kSwitching);
  thread.waiting = true;
}

// The thread that resumes here may be any that is off its core.
void HmtxTraffic::switch_in(int core, Thread& thread) {
  const auto chosen = off_core_.begin() + rng_.below(static_cast<int>(off_core_.size()));
  thread = *chosen;
  off_core_.erase(chosen);
  machine_.note_thread(core, thread.id);
  for (const Request& request : thread.saved.switch_in(Protocol::kHmtx))
    machine_.issue(core, request, kSwitching);
}

void HmtxTraffic::follow_switch(const Operation& operation, Thread& thread) {
  const int core = operation.core;
  if (operation.request.op != Op::kRestore) thread.saved.take(operation);
  if (machine_.unanswered(core) != 0) return;

  if (operation.request.op == Op::kRestore) {
    // The thread may be told of an abort that the other threads have long since acknowledged.
    thread.aborted = machine_.pending_abort(core).has_value();
    thread.waiting = false;
    // Restoring a thread over one that is there must be refused.
    if (thread.aborted && operation.status == Status::kOk && rng_.one_in(4))
      machine_.issue(core, operation.request);
  } else {
    off_core_.push_back(thread);
    thread = {.pc_low = thread.pc_low, .pc_high = thread.pc_high, .switched_out = true};
  }
}

void HmtxTraffic::choose(int core, Thread& thread) {
  if (rng_.permille(abort_permille_)) return instruct(core, Op::kMtxAbort);
  if (rng_.one_in(100)) return misuse(core, thread);

  const int oldest = lcvid_ + 1;
  const auto transaction = open_.find(oldest);
  const bool finished = transaction != open_.end() && transaction->second.bursts_left == 0;
  if (finished && !held_by_another(oldest, thread) &&
      (!has_room() || thread.vid == oldest || rng_.one_in(4))) {
    return thread.vid == oldest ? instruct(core, Op::kMtxCommit)
                                : instruct(core, Op::kMtxBegin, oldest);
  }
  if (open_.empty() && lcvid_ > 0 && (!has_room() || rng_.one_in(50)))
    return instruct(core, Op::kMtxReset);

  const int vid = rng_.percent(plain_percent_) ? 0 : pick_transaction(thread);
  if (vid != 0) --open_.at(vid).bursts_left;
  if (vid != 0 || thread.vid != 0) instruct(core, Op::kMtxBegin, vid);
  if (vid != 0 || rng_.percent(plain_percent_))
    thread.accesses_left = rng_.between(1, longest_burst_);
}

// A VID with work left that this thread may enter, or zero.
int HmtxTraffic::pick_transaction(const Thread& thread) {
  std::vector<int> choices;
  for (const auto& [vid, transaction] : open_) {
    if (transaction.bursts_left > 0 && (transaction.shared || !held_by_another(vid, thread))) {
      choices.push_back(vid);
    }
  }
  const bool may_start = has_room() && !held_by_another(next_vid_, thread);
  if (may_start && (choices.empty() || rng_.one_in(2))) {
    open_[next_vid_] = {.bursts_left = rng_.between(1, 3), .shared = rng_.one_in(8)};
    return next_vid_++;
  }
  if (choices.empty()) return 0;
  return rng_.one_in(2) ? choices.front() : rng_.pick(choices);
}

// The design refuses most of these. A commit or a reset that happens to be legal goes through, even
// while other threads are using its VID.
void HmtxTraffic::misuse(int core, Thread& thread) {
  const std::uint64_t beyond_flight = std::uint64_t{1}
                                      << rng_.between(machine_.config().hmtx.vid_bits, 63);
  thread.retries_left = rng_.pick({0, 0, 0, 40});
  switch (rng_.below(5)) {
    case 0:
      return instruct(core, Op::kMtxCommit);
    case 1:
      return instruct(core, Op::kMtxReset);
    case 2:
      return instruct(core, Op::kMtxBegin, beyond_flight + thread.vid);
    case 3:
      return instruct(core, Op::kAbortAck);
    default:
      return instruct(core, Op::kMtxBegin, rng_.between(0, lcvid_));
  }
}

void HmtxTraffic::instruct(int core, Op op, std::uint64_t vid) {
  machine_.issue(core, {.op = op, .data = vid});
  threads_[core].waiting = true;
  threads_[core].entering =
      std::cmp_greater(vid, machine_.config().last_vid()) ? 0 : static_cast<int>(vid);
}

void HmtxTraffic::on_response(const Operation& operation) {
  const Op op = operation.request.op;
  Thread& thread = threads_[operation.core];
  if (operation.label == kSwitching) return follow_switch(operation, thread);
  if (op != Op::kAbortAck && (op < Op::kMtxBegin || op > Op::kMtxReset)) return;
  const int entered = std::exchange(thread.entering, 0);
  const bool may_succeed_later = op == Op::kMtxCommit || op == Op::kMtxReset;
  if (operation.status == Status::kError && may_succeed_later && thread.retries_left-- > 0) {
    return instruct(operation.core, op);
  }
  thread.retries_left = 0;
  thread.waiting = false;
  if (operation.status != Status::kOk) {
    thread.accesses_left = 0;
  } else if (op == Op::kMtxBegin || op == Op::kAbortAck) {
    thread.vid = entered;
  } else if (op == Op::kMtxCommit) {
    lcvid_ = std::exchange(thread.vid, 0);
    open_.erase(lcvid_);
    next_vid_ = std::max(next_vid_, lcvid_ + 1);
  } else if (op == Op::kMtxReset) {
    lcvid_ = 0;
    forget_transactions();
  }
}

void HmtxTraffic::forget_transactions() {
  open_.clear();
  highest_.clear();
  next_vid_ = lcvid_ + 1;
  for (Thread& thread : threads_) thread.accesses_left = 0;
}

// Whether another transaction may start.
bool HmtxTraffic::has_room() const {
  return std::ssize(open_) < most_open_ && next_vid_ <= machine_.config().last_vid();
}

// Threads that share a VID keep to one access at a time, and do not peek, so that their history has
// a serial order.
bool HmtxTraffic::is_shared(int vid) const {
  const auto transaction = open_.find(vid);
  return transaction != open_.end() && transaction->second.shared;
}

bool HmtxTraffic::held_by_another(int vid, const Thread& thread) const {
  const auto holds = [&](const Thread& other) {
    return &other != &thread && (other.vid == vid || other.entering == vid);
  };
  return std::ranges::any_of(threads_, holds) || std::ranges::any_of(off_core_, holds);
}

}  // namespace txc
