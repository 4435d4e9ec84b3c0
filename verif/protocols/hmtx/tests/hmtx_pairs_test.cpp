// Section 7.2 of the dissertation: every pair of accesses, from every state that a line can be in,
// with the line in the local L1, a remote L1 and the L2.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "verif/tests/support.hpp"

namespace txc {
namespace {

// Far enough apart that a line's VIDs can lie below, at, between and above them.
constexpr int kVidA = 3;
constexpr int kVidB = 5;
constexpr int kLastVid = 6;

struct Access {
  bool write;
  int vid;
};

// Writes a scenario, and works out from Figure 4.1 what it must show.
class Script {
 public:
  void add(const std::string& statement) { text_ += statement + "\n"; }

  void plain_store(int thread) {
    add(fmt::format("t{} store A {}", thread, versions_[0].value = next_value_++));
    dirty_ = true;
  }

  void access(int thread, Access access) {
    add(fmt::format("t{} mtx_begin {}", thread, access.vid));
    if (!access.write) {
      const auto hit = std::find_if(versions_.rbegin(), versions_.rend(),
                                    [&](const Version& v) { return v.mod <= access.vid; });
      add(fmt::format("t{} load A => {}", thread, hit->value));
      high_ = std::max(high_, access.vid);
    } else if (access.vid >= high_) {
      if (versions_.back().mod != access.vid) versions_.push_back({access.vid});
      add(fmt::format("t{} store A {}", thread, versions_.back().value = next_value_++));
      high_ = access.vid;
    } else {
      add(fmt::format("t{} store A {} => abort conflict", thread, next_value_++));
      for (int other = 0; other < 3; ++other) {
        if (other != thread) add(fmt::format("expect aborted t{} conflict", other));
      }
      dirty_ = dirty_ || versions_.size() > 1;
      versions_.resize(1);
      high_ = 0;
    }
    add("expect versions A " + expected_versions());
  }

  // Commits every VID in turn. After each, a plain load must see what the VIDs so far wrote.
  std::string finish() {
    for (int vid = 1; vid <= kLastVid; ++vid) {
      if (versions_.size() > 1 && versions_[1].mod == vid) versions_.erase(versions_.begin());
      add(fmt::format("t0 mtx_begin {}\nt0 mtx_commit\nt3 load A => {}", vid, versions_[0].value));
    }
    return text_ + "expect versions A none\n";
  }

 private:
  struct Version {
    int mod = 0;
    int value = 0;
  };

  [[nodiscard]] std::string expected_versions() const {
    if (high_ == 0) return "none";
    // The L2 may be the one that holds a plain line's dirty data, and then the L1's line is clean.
    if (versions_.size() == 1)
      return fmt::format(fmt::runtime(dirty_ ? "S-M(0,{0})|S-E(0,{0})" : "S-E(0,{0})"), high_);
    std::string text;
    for (std::size_t i = 0; i + 1 < versions_.size(); ++i) {
      text += fmt::format("S-O({},{}) ", versions_[i].mod, versions_[i + 1].mod);
    }
    return text + fmt::format("S-M({},{})", versions_.back().mod, high_);
  }

  std::string text_ =
      "machine tiny\nlet A = 0x1000\ninit A 1\nt0 mtx_init\nt1 mtx_init\nt2 mtx_init\n";
  std::vector<Version> versions_ = {{0, 1}};
  int high_ = 0;
  int next_value_ = 2;
  bool dirty_ = false;
};

// I, then E, S, M and O; S-E(0,h) and S-M(0,h) for every h; S-M(m,h) for every m and h, above one
// S-O or above two.
std::vector<Script> initial_states(int holder) {
  const std::string load = fmt::format("t{} load A", holder);
  std::vector<Script> states(5);
  for (const int clean : {1, 2}) states[clean].add(load);
  for (const int dirty : {3, 4}) states[dirty].plain_store(holder);
  for (const int shared : {2, 4}) states[shared].add("t3 load A");
  for (int state = 0; state < 5; ++state) {
    states[state].add(fmt::format("expect state t{} A {}", holder, "IESMO"[state]));
  }

  for (int high = 1; high <= kLastVid; ++high) {
    states.emplace_back().access(holder, {false, high});
    states.emplace_back().plain_store(holder);
    states.back().access(holder, {false, high});
    for (int mod = 1; mod <= high; ++mod) {
      for (int earlier = 0; earlier < mod; ++earlier) {
        Script& script = states.emplace_back();
        if (earlier != 0) script.access(holder, {true, earlier});
        script.access(holder, {true, mod});
        script.access(holder, {false, high});
      }
    }
  }
  return states;
}

enum class Where : std::uint8_t { kLocal, kRemote, kL2 };
using Case = std::tuple<Where, bool, bool, std::pair<int, int>>;

class HmtxPairs : public testing::TestWithParam<Case> {};

TEST_P(HmtxPairs, FollowFigure4_1) {
  const auto [where, first_writes, second_writes, vids] = GetParam();
  const int holder = where == Where::kLocal ? 0 : 1;
  const std::vector<Script> states = initial_states(holder);
  ASSERT_EQ(states.size(), 73);
  for (const Script& state : states) {
    for (const int second_thread : {0, 2}) {
      Script script = state;
      if (where == Where::kL2) script.add("t1 evict A\nt3 evict A\nexpect state t1 A I");
      script.access(0, {first_writes, vids.first});
      script.access(second_thread, {second_writes, vids.second});
      EXPECT_EQ(play_text(script.finish(), Protocol::kHmtx).totals.commits, kLastVid);
    }
  }
}

std::string case_name(const testing::TestParamInfo<Case>& test) {
  const auto [where, first_writes, second_writes, vids] = test.param;
  const auto access = [](bool write, int vid) {
    return fmt::format("{}{}", write ? 'w' : 'r', vid == kVidA ? 'a' : 'b');
  };
  constexpr std::array kPlaces = {"local", "remote", "l2"};
  return fmt::format("{}_{}_{}", access(first_writes, vids.first),
                     access(second_writes, vids.second),
                     kPlaces.at(static_cast<std::size_t>(where)));
}

INSTANTIATE_TEST_SUITE_P(
    , HmtxPairs,
    testing::Combine(testing::Values(Where::kLocal, Where::kRemote, Where::kL2), testing::Bool(),
                     testing::Bool(),
                     testing::Values(std::pair(kVidA, kVidA), std::pair(kVidA, kVidB),
                                     std::pair(kVidB, kVidA))),
    case_name);

}  // namespace
}  // namespace txc
