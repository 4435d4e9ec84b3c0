// Puts a run's accesses into their serial order. A protocol's oracle says which accesses form a
// transaction and how that ends; the scoreboard passes this on to the golden model, the recorders
// and the totals.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "verif/debug/access_sites.hpp"
#include "verif/debug/blame.hpp"
#include "verif/debug/timeline.hpp"
#include "verif/golden_model.hpp"
#include "verif/results/history.hpp"

namespace txc {

struct Totals {
  std::uint64_t accesses = 0;
  std::uint64_t commits = 0;
  std::uint64_t fallbacks = 0;
  std::array<std::uint64_t, kCauseNames.size()> aborts{};

  Totals& operator+=(const Totals& other) {
    accesses += other.accesses;
    commits += other.commits;
    fallbacks += other.fallbacks;
    for (std::size_t cause = 0; cause < aborts.size(); ++cause)
      aborts[cause] += other.aborts[cause];
    return *this;
  }
};

// One attempt at a transaction.
struct Attempt {
  std::uint64_t id = 0;
  int core = 0;  // the last to work on it
  std::vector<Operation> accesses{};
  std::vector<std::uint64_t> instants{};  // at which they took effect
  // For early release: the first `indexed` accesses by line, but for those already released.
  std::map<Addr, std::vector<std::size_t>> by_line{};
  std::size_t indexed = 0;
};

struct TimedAccess {
  Operation access;
  std::uint64_t instant = 0;
};

class Scoreboard {
 public:
  Scoreboard(History& history, Timeline& timeline, const AccessSites& sites)
      : history_(history), timeline_(timeline), sites_(sites) {}

  void init(Addr addr, std::uint64_t value) {
    if (addr < kRuntimeBase) history_.init(addr, value);
    golden_.init(addr, value);
  }

  // Here and in commit(), the history goes first, so that it shows whatever fails the run.
  void plain(const Operation& access) {
    if (access.is_program_access()) {
      ++totals_.accesses;
      history_.plain(access, next_order_);
    }
    golden_.apply(access);
  }

  // An invalidate has left the line as memory has it. That counts as a store to each word that
  // changes.
  void revert(Operation invalidate, const LineData& in_memory) {
    const Addr line = line_of(invalidate.request.addr);
    for (Addr addr = line; addr < line + kLineBytes; addr += 8) {
      invalidate.request = {.op = Op::kStore, .addr = addr, .data = in_memory.read(addr, 8)};
      if (invalidate.request.data != golden_.memory().read(addr, 8)) plain(invalidate);
    }
  }

  // `owner` is the transaction's thread, or its VID if it may span threads.
  Attempt begin(int core, int owner) {
    timeline_.begin(next_attempt_, owner);
    return {next_attempt_++, core};
  }

  void record(Attempt& attempt, const Operation& access) {
    record(attempt, std::array{timed(access)});
  }

  // Stamps an access with its place in time, so that it can be recorded later, once it is known to
  // count.
  TimedAccess timed(const Operation& access) { return {access, next_instant_++}; }

  // `late` is in order of time. It is merged in from the end, which is usually where it belongs.
  void record(Attempt& attempt, std::span<const TimedAccess> late) {
    std::size_t older = attempt.accesses.size();
    attempt.accesses.resize(older + late.size());
    attempt.instants.resize(older + late.size());
    for (std::size_t left = late.size(); left-- > 0;) {
      const auto& [access, instant] = late[left];
      for (; older > 0 && attempt.instants[older - 1] > instant; --older) {
        attempt.accesses[older + left] = attempt.accesses[older - 1];
        attempt.instants[older + left] = attempt.instants[older - 1];
      }
      attempt.accesses[older + left] = access;
      attempt.instants[older + left] = instant;
      attempt.core = access.core;
      if (access.is_program_access()) ++totals_.accesses;
    }
  }

  // The attempt's loads of this line, which it has not written, need no longer hold at its commit.
  static void release(Attempt& attempt, Addr line) {
    for (; attempt.indexed < attempt.accesses.size(); ++attempt.indexed) {
      const Addr addr = attempt.accesses[attempt.indexed].request.addr;
      attempt.by_line[line_of(addr)].push_back(attempt.indexed);
    }
    for (const std::size_t load : attempt.by_line[line]) attempt.accesses[load].released = true;
    attempt.by_line.erase(line);
  }

  void commit(const Attempt& attempt, const Operation& commit, std::optional<int> vid = {}) {
    ++totals_.commits;
    history_.commit(attempt.id, attempt.accesses, commit, vid, next_order_++);
    timeline_.end(attempt.id, "commit", attempt.accesses.size());
    golden_.replay(attempt.accesses, commit.end);
  }

  void abort(const Attempt& attempt, Cycle cycle, Cause cause) {
    ++totals_.aborts.at(static_cast<std::size_t>(cause));
    history_.abort(attempt.id, attempt.accesses, attempt.core, cycle, cause);
    timeline_.end(attempt.id, "abort " + std::string(name_of(cause)), attempt.accesses.size());
  }

  // Records the line and the threads that have caused a `conflict` abort.
  void blame(const Conflict& conflict) {
    blame_.add(conflict, sites_.of(conflict));
    timeline_.note(conflict);
  }

  // Ends the history and the timeline, with the transactions that are still open.
  void close(const std::vector<const Attempt*>& open) {
    for (const Attempt* attempt : open) {
      history_.write_accesses(attempt->id, attempt->accesses);
      timeline_.end(attempt->id, "open", attempt->accesses.size());
    }
    history_.close();
    timeline_.close();
  }

  [[nodiscard]] const GoldenModel& golden() const { return golden_; }
  [[nodiscard]] const Totals& totals() const { return totals_; }

  // What has been blamed since the last call.
  Blame take_blame() { return std::exchange(blame_, {}); }

 private:
  GoldenModel golden_;
  History& history_;
  Timeline& timeline_;
  const AccessSites& sites_;
  Blame blame_;
  Totals totals_;
  std::uint64_t next_order_ = 0;
  std::uint64_t next_attempt_ = 1;
  std::uint64_t next_instant_ = 0;
};

}  // namespace txc
