#include "tb/hmtx_traffic.hpp"

#include <algorithm>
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
    if (!threads_[core].plain_only) machine_.issue(core, {.op = Op::kMtxInit});
  }
  machine_.settle();
  change();
}

void HmtxTraffic::change() {
  most_open_ = rng_.pick({1, 2, 4, 8, 20, machine_.config().last_vid()});
  longest_stint_ = rng_.pick({1, 3, 6, 16});
  plain_percent_ = rng_.pick({0, 10, 40});
  reckless_permille_ = rng_.pick({0, 0, 10, 100, 1000});
  abort_permille_ = rng_.pick({0, 0, 3, 30});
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
  if (thread.aborted) {
    // A core takes a while to notice, and what it sends until then must be refused.
    if (rng_.one_in(4)) machine_.issue(core, mix_.next(core));
    if (rng_.one_in(3)) instruct(core, Op::kAbortAck);
  } else if (thread.accesses_left > 0 || thread.plain_only) {
    access(core, thread);
  } else if (machine_.unanswered(core) == 0 || rng_.one_in(4)) {
    choose(core, thread);
  }
}

void HmtxTraffic::access(int core, Thread& thread) {
  // Threads that share a VID keep to one access at a time, so that their history has a serial
  // order.
  const auto transaction = open_.find(thread.vid);
  const bool shared = transaction != open_.end() && transaction->second.shared;
  if (!mix_.issues(machine_.unanswered(core)) || (shared && machine_.unanswered(core) > 0)) return;

  Request request = mix_.next(core);
  if (is_access(request.op)) {
    int& highest = highest_[line_of(request.addr)];
    const bool conflicts = writes(request.op) && highest > std::max(thread.vid, lcvid_);
    if (conflicts && rng_.below(1000) >= reckless_permille_) request.op = Op::kLoad;
    highest = std::max(highest, thread.vid);
  }
  machine_.issue(core, request);
  thread.accesses_left = std::max(thread.accesses_left - 1, 0);
}

void HmtxTraffic::choose(int core, Thread& thread) {
  if (rng_.below(1000) < abort_permille_) return instruct(core, Op::kMtxAbort);
  if (rng_.one_in(100)) return misuse(core, thread);

  const int oldest = lcvid_ + 1;
  const auto transaction = open_.find(oldest);
  const bool finished = transaction != open_.end() && transaction->second.stints_left == 0;
  const bool room = std::ssize(open_) < most_open_ && next_vid_ <= machine_.config().last_vid();
  if (finished && !held_by_another(oldest, thread) &&
      (!room || thread.vid == oldest || rng_.one_in(4))) {
    return thread.vid == oldest ? instruct(core, Op::kMtxCommit)
                                : instruct(core, Op::kMtxBegin, oldest);
  }
  if (open_.empty() && lcvid_ > 0 && (!room || rng_.one_in(50)))
    return instruct(core, Op::kMtxReset);

  const int vid = rng_.percent(plain_percent_) ? 0 : pick_transaction(thread);
  if (vid != 0) --open_.at(vid).stints_left;
  if (vid != 0 || thread.vid != 0) instruct(core, Op::kMtxBegin, vid);
  if (vid != 0 || rng_.percent(plain_percent_))
    thread.accesses_left = rng_.between(1, longest_stint_);
}

// A VID with work left that this thread may enter, or zero.
int HmtxTraffic::pick_transaction(const Thread& thread) {
  std::vector<int> choices;
  for (const auto& [vid, transaction] : open_) {
    if (transaction.stints_left > 0 && (transaction.shared || !held_by_another(vid, thread))) {
      choices.push_back(vid);
    }
  }
  const bool may_start = std::ssize(open_) < most_open_ &&
                         next_vid_ <= machine_.config().last_vid() &&
                         !held_by_another(next_vid_, thread);
  if (may_start && (choices.empty() || rng_.one_in(2))) {
    open_[next_vid_] = {.stints_left = rng_.between(1, 3), .shared = rng_.one_in(8)};
    return next_vid_++;
  }
  if (choices.empty()) return 0;
  return rng_.one_in(2) ? choices.front() : rng_.pick(choices);
}

// Mostly refused. A commit or a reset that happens to be in order goes through, under the feet of
// any thread that is still at work.
void HmtxTraffic::misuse(int core, Thread& thread) {
  const std::uint64_t beyond_flight = std::uint64_t{1}
                                      << rng_.between(machine_.config().vid_bits, 63);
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
  if (op != Op::kAbortAck && op < Op::kMtxBegin) return;
  Thread& thread = threads_[operation.core];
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

bool HmtxTraffic::held_by_another(int vid, const Thread& thread) const {
  return std::ranges::any_of(threads_, [&](const Thread& other) {
    return &other != &thread && (other.vid == vid || other.entering == vid);
  });
}

}  // namespace txc
