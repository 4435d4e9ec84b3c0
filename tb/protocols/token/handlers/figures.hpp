// What the token handlers have done, for the report only.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "tb/machine/counter_names.hpp"

namespace txc {

struct HandlerFigures {
  std::uint64_t conflicts = 0;         // traps for a token, real or potential
  std::uint64_t shared_conflicts = 0;  // on several readers' tokens that no L1 has just given up
  std::uint64_t self_walks = 0;
  std::uint64_t self_walk_hits = 0;
  std::uint64_t self_walk_steps = 0;
  std::uint64_t all_walks = 0;
  std::uint64_t all_walk_steps = 0;
  std::uint64_t slow_commits = 0;
  std::uint64_t adoptions = 0;
  std::uint64_t stops = 0;
  std::uint64_t switches = 0;  // in mid-transaction
  std::uint64_t page_moves = 0;
  std::uint64_t hybrid_transactions = 0;
  std::uint64_t busy_walks = 0;
  std::uint64_t lazy_clearings = 0;
  std::uint64_t excess_clearings = 0;
  std::uint64_t busy_traps = 0;
  std::uint64_t narrowings = 0;
  std::uint64_t trap_cycles = 0;  // but for the traps that only log; the next three are parts of it
  std::uint64_t all_walk_cycles = 0;
  std::uint64_t contest_cycles = 0;
  std::uint64_t busy_cycles = 0;
  std::uint64_t ending_cycles = 0;
  std::uint64_t early_releases = 0;  // of tokens
  std::uint64_t release_cycles = 0;

  [[nodiscard]] std::map<std::string, std::uint64_t> by_name() const {
    return {{counter::kTokensConflicts, conflicts},
            {counter::kTokensSharedConflicts, shared_conflicts},
            {counter::kTokensSelfWalks, self_walks},
            {counter::kTokensSelfWalkHits, self_walk_hits},
            {counter::kTokensSelfWalkSteps, self_walk_steps},
            {counter::kTokensAllWalks, all_walks},
            {counter::kTokensAllWalkSteps, all_walk_steps},
            {counter::kTokensSlowCommits, slow_commits},
            {counter::kTokensAdoptions, adoptions},
            {counter::kTokensStops, stops},
            {counter::kTokensSwitches, switches},
            {counter::kTokensPageMoves, page_moves},
            {counter::kTokensTrapCycles, trap_cycles},
            {counter::kTokensAllWalkCycles, all_walk_cycles},
            {counter::kTokensContestCycles, contest_cycles},
            {counter::kTokensEndingCycles, ending_cycles},
            {counter::kTokensEarlyReleases, early_releases},
            {counter::kTokensReleaseCycles, release_cycles},
            {counter::kTokentmHybridTransactions, hybrid_transactions},
            {counter::kLitetmBusyWalks, busy_walks},
            {counter::kLitetmLazyClearings, lazy_clearings},
            {counter::kLitetmExcessClearings, excess_clearings},
            {counter::kLitetmBusyCycles, busy_cycles},
            {counter::kLitetmBusyTraps, busy_traps},
            {counter::kLitetmNarrowings, narrowings}};
  }
};

}  // namespace txc
