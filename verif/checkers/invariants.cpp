#include "verif/checkers/invariants.hpp"

#include <algorithm>

namespace txc {
namespace {

using Lines = CacheView::Lines;

// One writer or many readers. The L2's plain line stands in for memory, and so counts as neither.
Violation check_moesi(const Lines& lines) {
  int in_l1s = 0;
  int in_l2 = 0;
  int owners = 0;
  bool exclusive = false;
  for (const CachedLine& line : lines) {
    ++(line.in_l2() ? in_l2 : in_l1s);
    if (line.in_l2()) continue;
    owners += line.state == State::kS ? 0 : 1;
    exclusive = exclusive || line.state == State::kM || line.state == State::kE;
  }
  const bool parked = std::ranges::count(lines, CachedLine::kRegion, &CachedLine::cache) != 0;
  if (parked && in_l2 != 0) return "no plain line in the L2 beside one in the overflow region";
  if (exclusive && in_l1s > 1) return "no other copy beside M or E";
  if (owners > 1) return "one owner at most";
  if (in_l2 > 1) return "one plain line in the L2 at most";
  return std::nullopt;
}

Violation check_directory(const Lines& lines) {
  std::uint64_t listed = 0;
  std::uint64_t holding = 0;
  for (const CachedLine& line : lines) {
    if (line.in_l2()) listed = line.sharers;
    if (line.in_l2()) continue;
    if ((holding >> line.cache & 1) != 0) return "one copy in each L1 at most";
    holding |= std::uint64_t{1} << line.cache;
  }
  if (listed != holding) return "the directory to list just the L1s that hold the line";
  return std::nullopt;
}

}  // namespace

Violation InvariantChecker::broken_invariant(const Lines& lines) const {
  if (std::ranges::any_of(lines, &CachedLine::speculative)) return "no speculative line";
  if (const Violation broken = check_moesi(lines)) return broken;
  return config_.traits().probes_all ? std::nullopt : check_directory(lines);
}

void InvariantChecker::on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& /*outputs*/) {
  for (const Addr addr : view_.changes()) {
    if (view_.locked(addr)) continue;
    if (const Violation broken = broken_invariant(view_.holders(addr))) {
      throw Failure({.cycle = cycle, .addr = addr}, "invariant", std::string(*broken),
                    view_.describe(addr));
    }
  }
  view_.clear_changes();
}

}  // namespace txc
