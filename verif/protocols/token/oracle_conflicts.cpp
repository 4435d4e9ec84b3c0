// Which accesses may pass, and which aborts have a reason.
#include <fmt/format.h>

#include "tb/machine/counter_names.hpp"
#include "tb/protocols/token/firmware.hpp"
#include "verif/protocols/token/oracle.hpp"

namespace txc {

void TokenOracle::check_isolation(const Operation& access, const TokenAttempt* own) const {
  const Addr line = line_of(access.request.addr);
  for (const TokenAttempt* other : attempts_.users(line)) {
    const TokenAttempt::Use& use = other->lines.at(line);
    if (other == own || !other->needs_tokens()) continue;
    if (!use.written && !(use.needs_token() && writes(access.request.op))) continue;
    throw access.failure(fmt::format("a trap (thread {} has {} the line)", other->age.second,
                                     use.written ? "written" : "read"),
                         access.outcome());
  }
}

void TokenOracle::judge_signal(const Operation& signal) {
  TokenAttempt* loser = attempts_.tagged(signal.request.data);
  if (loser == nullptr || !loser->needs_tokens()) return;
  if (loser->hart && !harts_[*loser->hart].pending)
    harts_[*loser->hart].pending = loser->cause = Cause::kConflict;
  if (loser->stage == TokenAttempt::Stage::kDoomed) return;

  Verdict verdict;
  for (const TrappedAccess& trapped : harts_[hart_of(signal)].trapped_accesses)
    verdict = std::max(verdict, reason_to_abort(trapped, hart_of(signal), *loser));
  const Reason reason = verdict.reason;
  if (reason == Reason::kNone) {
    throw Failure({signal.end, signal.core},
                  fmt::format("needless abort (conflict) of thread {}", loser->age.second),
                  "a plain or older access that collides with it", "none");
  }
  if (reason == Reason::kApproximation) ++counts_[counter::kAbortsApproximation];
  if ((signal.request.data & TXC_AFTER_WALK) != 0) ++counts_[counter::kTokensSlowAborts];
  scoreboard().blame(
      {verdict.line, reason == Reason::kTrueSharing, loser->age.second, verdict.winner});
  loser->stage = TokenAttempt::Stage::kDoomed;
  loser->cause = Cause::kConflict;
}

// A handler learns of others through memory, so it may act on what was true when its access began.
TokenOracle::Reason TokenOracle::collision(const TrappedAccess& trapped,
                                           const TokenAttempt& holder) const {
  const auto found = holder.lines.find(trapped.line);
  if (found == holder.lines.end() ||
      (holder.stage == TokenAttempt::Stage::kRetired && holder.retired_in < trapped.since))
    return Reason::kNone;
  const Reason reason = collision(trapped, found->second);
  const auto released = holder.released.find(trapped.line);
  if (released == holder.released.end() || released->second.cycle < trapped.since) return reason;
  return std::max(reason, collision(trapped, released->second.use));
}

TokenOracle::Reason TokenOracle::collision(const TrappedAccess& trapped,
                                           const TokenAttempt::Use& use) const {
  if (use.is_empty()) return Reason::kNone;
  if (trapped.writes || use.written || use.tried_write) {
    const ByteSet in_the_way = trapped.writes ? use.bytes : use.bytes_to_write;
    return (trapped.bytes & in_the_way) != 0 ? Reason::kTrueSharing : Reason::kFalseSharing;
  }
  const bool approximates = approximates_writes(machine().config());
  return approximates && use.read && use.looks_written ? Reason::kApproximation : Reason::kNone;
}

TokenOracle::Verdict TokenOracle::reason_to_abort(const TrappedAccess& trapped, int hart,
                                                  const TokenAttempt& loser) const {
  const TokenAttempt* own = harts_[hart].attempt;
  Verdict by_elder;
  for (const TokenAttempt* other : attempts_.users(trapped.line)) {
    if (other != own && other->age < loser.age)
      by_elder = std::max(by_elder, {collision(trapped, *other), trapped.line, other->age.second});
  }
  if (&loser == own) return by_elder;

  // A narrowing spares only the oldest of the readers whose tokens a store has fused.
  const bool one_too_many = layout_.narrows && trapped.writes && by_elder.reason != Reason::kNone;
  if (own != nullptr && !(own->age < loser.age) && !one_too_many) return {};
  return {collision(trapped, loser), trapped.line, machine().thread_on(hart)};
}

}  // namespace txc
