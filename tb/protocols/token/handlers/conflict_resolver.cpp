#include "tb/protocols/token/handlers/conflict_resolver.hpp"

#include <algorithm>

namespace txc {

void ConflictResolver::identify_harts(const Operation& trap) {
  const TokenReport report(trap.data);
  exact_ = report.exact;
  for (int other = 0; other < hart_.config().harts(); ++other) {
    const bool fused = (report.holders >> other & 1) != 0;
    if (!fused && !(report.sibling && other == hart_.sibling())) continue;
    const std::uint64_t running = hart_.load(running_thread_of(other));
    // If the hart has changed threads meanwhile, the next trap will have to find the holder.
    if (running >> 8 < trap.start) {
      consider(trap, static_cast<int>(running & 0xff) ^ other, fused && writes_);
    } else {
      exact_ = false;
    }
  }
}

void ConflictResolver::identify_thread(const Operation& trap, int thread) {
  consider(trap, thread, false);
}

void ConflictResolver::consider(const Operation& trap, int thread, bool fused) {
  Rival rival{Descriptor::read(hart_, thread), fused};
  if (!rival.holds_tokens()) return;
  rival.read_times(hart_);
  if (rival.began <= trap.end) rivals_.push_back(rival);
}

bool ConflictResolver::walk_all_logs() {
  const Stopwatch timing(hart_, figures_.all_walk_cycles);
  ++figures_.all_walks;
  walked_ = true;
  bool held = false;
  for (int thread = 0; thread < hart_.config().software_threads(); ++thread) {
    if (hart_.pending_abort()) {
      rivals_.clear();
      return abandoned_ = true;
    }
    if (self_ != nullptr && thread == self_->thread) continue;
    Rival rival{Descriptor::read(hart_, thread)};
    if (rival.state == AttemptState::kUnused) break;
    if (!rival.holds_tokens()) continue;
    const Log log(hart_.config(), thread, rival.attempt);
    if (!log.shows(hart_, Log::Part::kTokens, line_, figures_.all_walk_steps)) continue;
    held = true;
    if (!writes_ && !log.shows(hart_, Log::Part::kWrites, line_, figures_.all_walk_steps)) continue;
    rival.read_times(hart_);
    rivals_.push_back(rival);
    if (beats_self(rival)) break;
  }
  return held;
}

bool ConflictResolver::beats_self(const Rival& rival) const {
  return self_ != nullptr && rival.may_commit() && rival.is_older_than(*self_);
}

void ConflictResolver::resolve() {
  const Stopwatch timing(hart_, figures_.contest_cycles);
  const auto winner =
      std::ranges::find_if(rivals_, [this](const Rival& rival) { return beats_self(rival); });
  if (winner != rivals_.end()) {
    if (hart_.config().protocol == Protocol::kLiteTm) spare_one_reader();
    return signal(*self_, &*winner);
  }
  if (abort_all(rivals_)) narrow(0);
}

// A T' bit can stand for only one reader (4.2), so all but the oldest must abort. Until the
// narrowing, home records several readers and ignores their releases. The survivor is pinned, so
// that it cannot release its token before the narrowing.
void ConflictResolver::spare_one_reader() {
  std::vector<Rival> readers;
  std::ranges::copy_if(rivals_, std::back_inserter(readers),
                       [](const Rival& rival) { return rival.fused; });
  std::ranges::sort(readers, [](const Rival& one, const Rival& other) {
    return one.may_commit() != other.may_commit() ? one.may_commit() : one.is_older_than(other);
  });
  if (readers.empty()) return;
  const Rival survivor = readers.front();
  readers.erase(readers.begin());
  if (!abort_all(readers) || !exact_) return;
  if (!survivor.change(hart_, AttemptState::kRunning, AttemptState::kPinned)) return;
  narrow(kOperandKeeps);
  survivor.publish(hart_, AttemptState::kRunning);
}

// Returns false if this thread is aborted first.
bool ConflictResolver::abort_all(const std::vector<Rival>& losers) {
  for (const Rival& loser : losers) {
    if (loser.may_commit()) signal(loser, self_);
  }
  return std::ranges::all_of(losers, [this](const Rival& loser) { return await_end(loser); });
}

bool ConflictResolver::await_end(const Descriptor& loser) {
  hart_.spin([&] {
    if (hart_.pending_abort()) return true;
    const Descriptor now = Descriptor::read(hart_, loser.thread);
    if (now.attempt != loser.attempt || !now.holds_tokens()) return true;
    // A thread that was switched out has missed the first signal.
    if (now.may_commit()) signal(loser, self_);
    if (now.state == AttemptState::kParked &&
        now.change(hart_, AttemptState::kParked, AttemptState::kEnding)) {
      ++figures_.adoptions;
      undo_parked(hart_, now);
    }
    return false;
  });
  return !hart_.pending_abort();
}

void ConflictResolver::signal(const Descriptor& loser, const Descriptor* winner) {
  hart_.execute({.op = Op::kSignal,
                 .data = loser.tag() | (walked_ ? kAfterWalk : 0),
                 .expected = winner == nullptr ? 0U : 1U + winner->thread});
}

void ConflictResolver::narrow(std::uint64_t flags) {
  if (!exact_) return;
  ++figures_.narrowings;
  hart_.execute({.op = Op::kNarrow, .addr = line_, .data = flags});
}

}  // namespace txc
