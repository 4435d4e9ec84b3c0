#include "sim/reports/blame_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <span>

namespace txc {
namespace {

using BlameJson = nlohmann::ordered_json;
using riscv::Executable;

// At most `most` entries of a map of counts, the highest first.
template <typename Key>
auto most_frequent(const std::map<Key, std::uint64_t>& counts, std::size_t most = SIZE_MAX) {
  std::vector<std::pair<Key, std::uint64_t>> ranked(counts.begin(), counts.end());
  std::ranges::stable_sort(ranked, std::greater{}, [](const auto& entry) { return entry.second; });
  ranked.resize(std::min(ranked.size(), most));
  return ranked;
}

BlameJson site_object(const Site& site, const Executable& executable) {
  return {{"op", site.writes ? "store" : "load"},
          {"addr", fmt::format("{:#x}", site.addr)},
          {"symbol", executable.symbol_at(site.addr)},
          {"pc", fmt::format("{:#x}", site.pc)},
          {"function", executable.symbol_at(site.pc)}};
}

BlameJson line_object(const Blame::Line& line, const Executable* executable) {
  BlameJson object = {{"line", fmt::format("{:#x}", line.addr)},
                      {"aborts", line.aborts},
                      {"true_sharing", line.true_sharing},
                      {"false_sharing", line.aborts - line.true_sharing}};
  for (const auto& [pair, aborts] : line.by_loser_and_winner) {
    BlameJson threads = {{"loser", pair.first}, {"aborts", aborts}};
    if (pair.second) threads["winner"] = *pair.second;
    object["threads"].push_back(threads);
  }
  if (executable == nullptr) return object;
  for (const auto& [pair, aborts] : most_frequent(line.by_sites)) {
    BlameJson sites = {{"aborts", aborts}};
    if (pair.first) sites["loser"] = site_object(*pair.first, *executable);
    if (pair.second) sites["winner"] = site_object(*pair.second, *executable);
    object["sites"].push_back(sites);
  }
  return object;
}

// Like "t1 to t0 (12), t2 to t0 (7)".
std::string losses_of(const Blame::Line& line) {
  std::vector<std::string> shown;
  for (const auto& [pair, aborts] : most_frequent(line.by_loser_and_winner, 4)) {
    const std::string winner = pair.second ? fmt::format(" to t{}", *pair.second) : "";
    shown.push_back(fmt::format("t{}{} ({})", pair.first, winner, aborts));
  }
  if (const std::size_t more = line.by_loser_and_winner.size() - shown.size(); more != 0)
    shown.push_back(fmt::format("and {} more", more));
  return fmt::format("{}", fmt::join(shown, ", "));
}

// Like "a store to total+0x8 at 0x1021c (main+0x1c)".
std::string site_in_words(const std::optional<Site>& site, const Executable& executable) {
  if (!site) return "an unknown access";
  const std::string symbol = executable.symbol_at(site->addr);
  return fmt::format("a {} {} at {}", site->writes ? "store to" : "load of",
                     symbol.empty() ? fmt::format("{:#x}", site->addr) : symbol,
                     executable.describe(site->pc));
}

void print_lines(const std::vector<Blame::Line>& lines, const Executable* executable) {
  constexpr std::size_t kShown = 10;
  constexpr const char* kBlameRow = "  {:>10} {:>8} {:>12} {:>13}  {}\n";
  if (lines.empty()) return fmt::print("  no conflict aborted a transaction\n");
  fmt::print(kBlameRow, "line", "aborts", "true sharing", "false sharing", "who lost");
  for (const Blame::Line& line : std::span(lines).first(std::min(lines.size(), kShown))) {
    fmt::print(kBlameRow, fmt::format("{:#x}", line.addr), line.aborts, line.true_sharing,
               line.aborts - line.true_sharing, losses_of(line));
    if (executable == nullptr) continue;
    for (const auto& [pair, aborts] : most_frequent(line.by_sites, 3)) {
      fmt::print("  {:>19}  {} lost to {}\n", aborts, site_in_words(pair.first, *executable),
                 site_in_words(pair.second, *executable));
    }
  }
  if (lines.size() > kShown)
    fmt::print("  and {} more lines, which --json shows\n", lines.size() - kShown);
}

}  // namespace

void add_blame(BlameJson& result, const Blame& blame, const Executable* executable) {
  result["blame"] = BlameJson::array();
  for (const Blame::Line& line : blame.ranking())
    result["blame"].push_back(line_object(line, executable));
  if (executable == nullptr) return;
  result["abort_pcs"] = BlameJson::array();
  for (const auto& [where, aborts] : most_frequent(blame.aborts_by_pc)) {
    result["abort_pcs"].push_back({{"pc", fmt::format("{:#x}", where.first)},
                                   {"function", executable->symbol_at(where.first)},
                                   {"cause", name_of(where.second)},
                                   {"aborts", aborts}});
  }
}

void print_blame(const Blame& blame, const Executable* executable) {
  print_lines(blame.ranking(), executable);
  if (executable == nullptr || blame.aborts_by_pc.empty()) return;
  constexpr const char* kPcRow = "  {:>10} {:>8}  {}\n";
  fmt::print(kPcRow, "cause", "aborts", "met at");
  for (const auto& [where, aborts] : most_frequent(blame.aborts_by_pc, 10))
    fmt::print(kPcRow, name_of(where.second), aborts, executable->describe(where.first));
}

}  // namespace txc
