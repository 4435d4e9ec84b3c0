// Requester-wins HTM. Its scenarios also run with all the others; these show the paths that they
// take.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

constexpr Protocol kRtm = Protocol::kRtm;

TEST(Rtm, LoadThatRacesACommitEitherAbortsItOrWaits) {
  const RunResult result = play_file("rtm/commit-race", kRtm);
  EXPECT_GT(result.counters.at("aborts.true_conflict"), 0);
  EXPECT_GT(result.counters.at("besteffort.holds"), 0);
}

TEST(Rtm, AbortsAreCountedByTheirReasons) {
  const RunResult result = play_file("rtm/younger-writer-aborts-reader", kRtm);
  EXPECT_EQ(result.counters.at("aborts.true_conflict"), 1);
  EXPECT_EQ(result.counters.at("aborts.false_sharing"), 1);
  EXPECT_EQ(play_file("rtm/capacity", kRtm).counters.at("aborts.capacity.l1_set"), 1);
}

TEST(Rtm, PassesTheBaselinesScenariosInWhichAgeDecidesNothing) {
  for (const std::string name :
       {"abort-leaves-miss", "atomics-are-buffered", "commit-shows-whole",
        "early-release-follows-miss", "early-release-frees-way", "evict-is-capacity",
        "failed-read-aborts", "misuse", "nesting-is-flat", "own-miss-recalls", "plain-access-wins",
        "recall-races-commit", "switch-aborts", "write-set-must-fit"}) {
    EXPECT_GT(play_file("besteffort/" + name, kRtm).totals.accesses, 0) << name;
  }
}

TEST(Rtm, PassesTheBaselinesLitmusTests) {
  int played = 0;
  for (const std::string& name : scenario_names("litmus")) {
    const Scenario scenario = load_scenario(scenario_path(name, "litmus"));
    const auto names = [&](Protocol protocol) {
      return std::ranges::count(scenario.protocols, protocol) != 0;
    };
    if (!names(Protocol::kBestEffort) || names(kRtm)) continue;
    play(scenario, kRtm);
    ++played;
  }
  EXPECT_GT(played, 0);
}

// Each mutant is a model to build, so here is one. `make mutants` has all.
TEST(Rtm, OracleObjectsIfTheOlderTransactionWins) {
  const ProcessResult run = run_process({data_folder() / "verif" / "mutants" / "deliberate.py",
                                         TXSIM_PATH, "--quick", "RtmOldestWins"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("1 of 1 killed"));
}

}  // namespace
}  // namespace txc
