// What the token handlers have done, for the report only.
#pragma once

#include <cstdint>
#include <map>
#include <string>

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
    return {{"tokens.conflicts", conflicts},
            {"tokens.shared_conflicts", shared_conflicts},
            {"tokens.self_walks", self_walks},
            {"tokens.self_walk_hits", self_walk_hits},
            {"tokens.self_walk_steps", self_walk_steps},
            {"tokens.all_walks", all_walks},
            {"tokens.all_walk_steps", all_walk_steps},
            {"tokens.slow_commits", slow_commits},
            {"tokens.adoptions", adoptions},
            {"tokens.stops", stops},
            {"tokens.switches", switches},
            {"tokens.page_moves", page_moves},
            {"tokens.trap_cycles", trap_cycles},
            {"tokens.all_walk_cycles", all_walk_cycles},
            {"tokens.contest_cycles", contest_cycles},
            {"tokens.ending_cycles", ending_cycles},
            {"tokens.early_releases", early_releases},
            {"tokens.release_cycles", release_cycles},
            {"tokentm.hybrid_transactions", hybrid_transactions},
            {"litetm.busy_walks", busy_walks},
            {"litetm.lazy_clearings", lazy_clearings},
            {"litetm.excess_clearings", excess_clearings},
            {"litetm.busy_cycles", busy_cycles},
            {"litetm.busy_traps", busy_traps},
            {"litetm.narrowings", narrowings}};
  }
};

}  // namespace txc
