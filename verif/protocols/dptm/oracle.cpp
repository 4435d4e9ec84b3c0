#include "verif/protocols/dptm/oracle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "tb/machine/counter_names.hpp"
#include "tb/machine/trace_fields.hpp"

namespace txc {
namespace {

// For this long after a commit is alone on its port, the monitor may still show an earlier request.
constexpr Cycle kCyclesToStartCommit = 3;
// An access starves after seven denials, and its line's prefetch may have been denied before it.
constexpr int kMostDenials = 8;

}  // namespace

DptmOracle::DptmOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard)
    : BestEffortOracle(machine, scoreboard, machine.config().dptm.granularity),
      view_(view),
      settings_(machine.config().dptm),
      cores_(machine.config().l1s()) {
  add_counter(counter::kAbortsMisprediction);
}

void DptmOracle::on_trace(Cycle cycle, const Trace& trace) {
  BestEffortOracle::on_trace(cycle, trace);
  if (trace.kind == Trace::Kind::kLock && LockReason(trace).origin != Origin::kRecall)
    follow_request(cycle, trace.addr);
  if (trace.kind == Trace::Kind::kGuess) {
    check_guess(cycle, trace);
    cores_[trace.unit].guessed_in = cycle;
    cores_[trace.unit].guess.write(trace.addr, 8, trace.value);
  }
}

void DptmOracle::on_request(const Operation& operation) {
  const Request& request = operation.request;
  if (is_valid_access(request) && writes(request.op))
    cores_[operation.core].ever_stored[line_of(request.addr)] |= bytes_of(request);
  if (request.op == Op::kInvalidate) ever_invalidated_.insert(line_of(request.addr));
}

// ---- Requests and denials

// Home has just locked or unlocked the line.
void DptmOracle::follow_request(Cycle cycle, Addr addr) {
  if (const auto served = requests_.extract(addr); served && !served.mapped().denied)
    cores_[served.mapped().core].overruled.reset();
  const HomeRequest* requester = request_for(addr);
  if (requester == nullptr) return;

  const int core = requester->core;
  const Thread& thread = thread_of(core);
  const Footprint::Line used = thread.footprint.line(addr);
  RequestDetails request{.core = core,
                         .may_be_background = may_ask_in_background(cycle, core, addr),
                         .can_wait = !requester->plain && may_be_running(cycle, core),
                         .may_have_read = used.read,
                         .may_have_written = used.written};
  if (const Operation* access = first_access(core, addr)) {
    if (reads(access->request.op)) request.may_have_read |= bytes_of(access->request);
    if (writes(access->request.op)) request.may_have_written |= bytes_of(access->request);
    if (access == &machine().outstanding(core).front()) {
      // An access may find a refetch under way. Once that is denied, it asks for itself.
      request.holds_up = access->start;
      const PutOff& put_off = cores_[core].put_off;
      if (put_off.access == access->start && !thread.pending) {
        request.may_be_background = false;
        request.can_wait &= put_off.denials < kMostDenials;
      }
    }
  }
  // The access behind the request may have been answered with the abort, and left no record.
  if (thread.pending) request.may_have_written = ~ByteSet{0};
  requests_.emplace(addr, request);
}

// Whether the request that home has just taken may be from a transaction before its commit.
bool DptmOracle::may_be_running(Cycle cycle, int core) const {
  const Thread& thread = thread_of(core);
  if (thread.depth == 0) return thread.pending.has_value();
  return !is_committing(core) || cycle <= oldest_since(core) + kCyclesToStartCommit;
}

// Only a running transaction does: to refetch a line that it has read, or under GetX for a store.
bool DptmOracle::may_ask_in_background(Cycle cycle, int core, Addr addr) const {
  const Thread& thread = thread_of(core);
  if (!may_be_running(cycle, core)) return false;
  if (thread.pending) return true;
  const Footprint::Line used = thread.footprint.line(addr);
  return used.marked != 0 || cores_[core].released.contains(addr) ||
         (settings_.getx && used.written != 0);
}

bool DptmOracle::may_ask_to_write(int core, Addr addr) const {
  const Thread& thread = thread_of(core);
  if (thread.pending || thread.depth == 0) return BestEffortOracle::may_ask_to_write(core, addr);
  const Operation* access = first_access(core, addr);
  if (access != nullptr && is_escape(access->request) && writes(access->request.op)) return true;
  return thread.footprint.line(addr).written != 0 && (settings_.getx || is_committing(core));
}

bool DptmOracle::accept_denial(Cycle cycle, int core, Addr addr, const HomeRequest& requester) {
  RequestDetails& request = requests_.at(addr);
  request.denied = true;
  const Footprint::Line line = thread_of(core).footprint.line(addr);
  const bool is_older = thread_of(core).age < requester.age;
  const bool overlaps = (widen(request.may_have_written, settings_.granularity) &
                         (line.marked | line.written)) != 0 ||
                        (widen(request.may_have_read, settings_.granularity) & line.written) != 0;
  const bool may_carry_sets = !requester.plain || request.may_be_background;
  if (settings_.sendsets && overlaps && is_older && may_carry_sets) return true;
  if (!is_committing(core) || !collides(line, requester.exclusive)) return false;
  const bool can_wait = request.can_wait || request.may_be_background;
  if (!is_older && can_wait) overrule(cycle, core, addr, request);
  return is_older || can_wait;
}

// A younger committer may deny an older transaction that is running. That must not last, or a
// doomed transaction and the committer that it denies would wait for each other.
void DptmOracle::overrule(Cycle cycle, int core, Addr addr, RequestDetails& request) {
  PutOff& put_off = cores_[request.core].put_off;
  // Several committers may deny one request.
  if (const std::optional<Cycle> access = std::exchange(request.holds_up, std::nullopt))
    put_off = {access, put_off.access == access ? put_off.denials + 1 : 1};
  auto& overruled = cores_[request.core].overruled;
  const std::uint64_t committer = thread_of(core).attempt.id;
  if (!overruled || overruled->first != committer) overruled = {committer, cycle};
  if (cycle - overruled->second > machine().config().longest_wait(0)) {
    throw Failure({cycle, request.core, addr}, "deadlock of a refetch",
                  "a younger committer to give way",
                  fmt::format("core {} deny it since cycle {}", core, overruled->second));
  }
}

// ---- Values

// Only dptm.predict=always may mark bytes from stale data, and only if the L1 lacks the line.
std::optional<LineData> DptmOracle::prediction_for(const Operation& load) const {
  const CoreState& core = cores_[load.core];
  if (core.guessed_in != load.end || thread_of(load.core).footprint.newly_marked(load.request) == 0)
    return std::nullopt;
  if (settings_.predict == Prediction::kReadset ||
      std::ranges::count(view_.holders(load.request.addr), load.core, &CachedLine::cache) != 0) {
    throw load.failure("current data", "a prediction");
  }
  return core.guess;
}

// Stale data can be wrong only where another core has stored. Seer knows every store, those of a
// commit in progress too. An invalidate may change any byte, and is no store.
void DptmOracle::check_guess(Cycle cycle, const Trace& guess) const {
  if (ever_invalidated_.contains(line_of(guess.addr))) return;
  const bool has_seer = settings_.updates == Updates::kSeer;
  ByteSet excused = thread_of(guess.unit).footprint.line(guess.addr).marked;
  for (int core = 0; core < std::ssize(cores_); ++core) {
    const auto& ever_stored = cores_[core].ever_stored;
    if (has_seer) {
      if (is_committing(core)) excused |= thread_of(core).footprint.line(guess.addr).written;
    } else if (const auto stored = ever_stored.find(line_of(guess.addr));
               core != guess.unit && stored != ever_stored.end()) {
      excused |= stored->second;
    }
  }
  for (int byte = 0; byte < 8; ++byte) {
    const std::uint64_t current = committed().read(guess.addr + byte, 1);
    const std::uint64_t seen = truncate(guess.value >> (8 * byte), 1);
    if (seen == current || (excused & bytes_of(guess.addr + byte, 1)) != 0) continue;
    throw Failure(
        {cycle, guess.unit, guess.addr},
        fmt::format("{} byte {:#x}", has_seer ? "Seer's" : "predicted", guess.addr + byte),
        fmt::format("{:#x}", current), fmt::format("{:#x}", seen));
  }
}

void DptmOracle::on_early_release(const Operation& release) {
  const Addr addr = line_of(release.request.addr);
  const Footprint::Line line = thread_of(release.core).footprint.line(addr);
  // Once the line is released, nothing would check a mispredicted load again.
  if ((line.guessed & line.changed(committed().line(addr))) != 0)
    throw release.failure("an abort (a load of the line was mispredicted)", release.outcome());
  if (line.marked != 0) cores_[release.core].released.insert(addr);
}

// A marked byte has changed. In order of blame: one that was read, one that was mispredicted, or
// one that only shares a mark with those.
std::optional<DptmOracle::Reason> DptmOracle::find_conflict(int core) const {
  constexpr std::array<std::string_view, 3> kCounters = {
      counter::kAbortsTrueConflict, counter::kAbortsMisprediction, counter::kAbortsFalseSharing};
  for (std::size_t kind = 0; kind < kCounters.size(); ++kind) {
    for (const auto& [addr, line] : thread_of(core).footprint.lines()) {
      const std::array bytes_of_kind = {line.read & ~line.guessed, line.read, ~ByteSet{0}};
      const ByteSet changed = line.changed(committed().line(addr)) & bytes_of_kind.at(kind);
      if (changed == 0) continue;
      Conflict conflict{addr, (changed & line.read) != 0, machine().thread_on(core)};
      const auto writers = writers_.find(addr);
      const int writer =
          writers == writers_.end() ? 0 : writers->second.at(std::countr_zero(changed));
      if (writer != 0) conflict.winner = writer - 1;
      return Reason{kCounters.at(kind), conflict};
    }
  }
  return std::nullopt;
}

void DptmOracle::on_visible(const Operation& access) {
  const Request& request = access.request;
  if (!writes(request.op)) return;
  auto& writers = writers_[line_of(request.addr)];
  for (ByteSet bytes = bytes_of(request); bytes != 0; bytes &= bytes - 1)
    writers.at(std::countr_zero(bytes)) = 1 + machine().thread_on(access.core);
}

}  // namespace txc
