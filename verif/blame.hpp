// Which lines cause conflicts, and between which threads.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "tb/memory.hpp"

namespace txc {

struct Conflict {
  Addr line = 0;
  bool true_sharing = false;  // one side writes a byte that the other uses
  int loser = 0;
  std::optional<int> winner{};  // unless nothing tells
};

class Blame {
 public:
  struct Line {
    Addr addr = 0;
    std::uint64_t aborts = 0;
    std::uint64_t true_sharing = 0;
    std::map<std::pair<int, std::optional<int>>, std::uint64_t> by_loser_and_winner{};
  };

  void add(const Conflict& conflict) {
    add(Line{conflict.line,
             1,
             conflict.true_sharing ? 1U : 0U,
             {{{conflict.loser, conflict.winner}, 1}}});
  }

  Blame& operator+=(const Blame& other) {
    for (const auto& [addr, line] : other.lines_) add(line);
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
  }

  std::map<Addr, Line> lines_;
};

}  // namespace txc
