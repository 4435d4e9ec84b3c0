// Which lines cause conflicts, and between which threads.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "tb/machine/operation.hpp"

namespace txc {

// An instruction, with one of the addresses that it has used.
struct Site {
  Addr pc = 0;
  Addr addr = 0;
  bool writes = false;
  bool operator<(const Site& other) const { return pc < other.pc; }
};
using Sites = std::pair<std::optional<Site>, std::optional<Site>>;  // the loser's and the winner's

struct Conflict {
  Addr line = 0;
  bool true_sharing = false;  // one side writes a byte that the other uses
  int loser = 0;
  std::optional<int> winner{};  // if it is known
};

class Blame {
 public:
  struct Line {
    Addr addr = 0;
    std::uint64_t aborts = 0;
    std::uint64_t true_sharing = 0;
    std::map<std::pair<int, std::optional<int>>, std::uint64_t> by_loser_and_winner{};
    std::map<Sites, std::uint64_t> by_sites{};
  };

  // Aborts of every cause, by the instruction that was told of each. Only RISC-V programs have
  // these.
  std::map<std::pair<Addr, Cause>, std::uint64_t> aborts_by_pc;

  void add(const Conflict& conflict, const Sites& sites = {}) {
    add(Line{conflict.line,
             1,
             conflict.true_sharing ? 1U : 0U,
             {{{conflict.loser, conflict.winner}, 1}},
             {{sites, 1}}});
  }

  Blame& operator+=(const Blame& other) {
    for (const auto& [addr, line] : other.lines_) add(line);
    for (const auto& [where, count] : other.aborts_by_pc) aborts_by_pc[where] += count;
    return *this;
  }

  // The worst first.
  [[nodiscard]] std::vector<Line> ranking() const {
    std::vector<Line> ranked;
    ranked.reserve(lines_.size());
    for (const auto& [addr, line] : lines_) ranked.push_back(line);
    std::ranges::stable_sort(ranked, std::greater{}, &Line::aborts);
    return ranked;
  }

 private:
  void add(const Line& more) {
    Line& line = lines_.try_emplace(more.addr, Line{more.addr}).first->second;
    line.aborts += more.aborts;
    line.true_sharing += more.true_sharing;
    for (const auto& [threads, count] : more.by_loser_and_winner)
      line.by_loser_and_winner[threads] += count;
    for (const auto& [sites, count] : more.by_sites) line.by_sites[sites] += count;
  }

  std::map<Addr, Line> lines_;
};

}  // namespace txc
