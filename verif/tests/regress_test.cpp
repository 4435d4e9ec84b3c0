// txsim regress and merge: every run is made once, however the work is cut up or cut short.
#include <nlohmann/json.hpp>

#include "tb/files.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

class Regress : public testing::Test {
 protected:
  // Two protocols and three seeds.
  [[nodiscard]] Words command(const std::string& state, const Words& flags = {}) const {
    Words all = {TXSIM_PATH,   "regress",   "--protocol", "moesi",           "--protocol",
                 "dptm",       "--machine", "tiny",       "--seeds",         "3",
                 "--accesses", "500",       "--state",    folder.path(state)};
    all.insert(all.end(), flags.begin(), flags.end());
    return all;
  }

  [[nodiscard]] ProcessResult regress(const std::string& state, const Words& flags = {}) const {
    return run_process(command(state, flags));
  }

  // Without the host's time.
  static std::vector<nlohmann::json> figures(const ProcessResult& run) {
    EXPECT_EQ(run.status, 0) << run.err;
    std::vector<nlohmann::json> results = json_lines(run.out);
    for (nlohmann::json& result : results) result.erase("seconds");
    return results;
  }

  TempFolder folder;
};

TEST_F(Regress, ShardsMergeToTheWholeWithItsCoverage) {
  const auto whole = figures(regress("whole", {"--json", "--coverage", folder.path("whole.dat")}));
  EXPECT_EQ(whole.size(), 6);
  EXPECT_EQ(figures(regress("a", {"--json", "--shard", "1/2", "--jobs", "1"})).size(), 3);

  const ProcessResult early = txsim({"merge", folder.path("a")});
  EXPECT_EQ(early.status, 2);
  EXPECT_THAT(early.err, HasSubstr("3 of 6 runs have no result"));
  EXPECT_EQ(txsim({"merge", folder.path("a"), "--partial"}).status, 0);

  EXPECT_EQ(regress("b", {"--shard", "2/2"}).status, 0);
  EXPECT_EQ(figures(txsim({"merge", folder.path("a"), folder.path("b"), folder.path("whole"),
                           "--json", "--coverage", folder.path("merged.dat")})),
            whole);
  EXPECT_EQ(read_file(folder.path("merged.dat")), read_file(folder.path("whole.dat")));
}

TEST_F(Regress, KilledRunResumesAndKeepsWhatHadFinished) {
  // The shell kills the regression, with its runs, once the first result is there.
  const std::string first = folder.path("state/runs/moesi-tiny-1.json");
  Words killed = command("state", {"--jobs", "1"});
  killed.insert(killed.begin(), {"bash", "-c", R"(
      setsid "$@" & until [[ -e $0 ]] || ! kill -0 $!; do sleep 0.01; done; kill -KILL -$!; wait $!)",
                                 first});
  ASSERT_EQ(run_process(killed).status, 128 + 9);
  const std::string kept = read_file(first);

  EXPECT_EQ(figures(regress("state", {"--json"})), figures(regress("unbroken", {"--json"})));
  EXPECT_EQ(read_file(first), kept);
}

TEST_F(Regress, BudgetLeavesRunsForLater) {
  const ProcessResult run = regress("state", {"--budget", "0s", "--junit", folder.path("j.xml")});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.err, HasSubstr("the budget has left 6 of 6 runs"));
  EXPECT_THAT(read_file(folder.path("j.xml")),
              HasSubstr(R"(tests="3" failures="0" errors="0" skipped="3")"));
}

TEST_F(Regress, ReportsMayGoIntoANewStateFolderButNotOverItsPlan) {
  const ProcessResult run =
      regress("state/", {"--budget", "0", "--junit", folder.path("state/j.xml"), "--coverage",
                         folder.path("./state/all.dat")});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(read_file(folder.path("state/j.xml")), HasSubstr("<testsuite"));

  const ProcessResult refused = regress("other", {"--junit", folder.path("other/plan.json")});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("would overwrite this input"));
}

TEST_F(Regress, StateOfAnotherRegressionIsLeftAlone) {
  ASSERT_EQ(regress("state", {"--budget", "0"}).status, 0);
  const std::string plan = read_file(folder.path("state/plan.json"));
  const ProcessResult run = regress("state", {"--set", "stalls=0"});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("holds a regression with other settings"));
  EXPECT_EQ(read_file(folder.path("state/plan.json")), plan);
}

TEST_F(Regress, PlanThatNamesNoKindIsARegressions) {
  ASSERT_EQ(regress("state", {"--budget", "0"}).status, 0);
  nlohmann::ordered_json plan =
      nlohmann::ordered_json::parse(read_file(folder.path("state/plan.json")));
  ASSERT_EQ(plan.erase("kind"), 1);
  write_file(folder.path("state/plan.json"), plan.dump());
  EXPECT_EQ(regress("state", {"--budget", "0"}).status, 0);
  EXPECT_EQ(txsim({"merge", folder.path("state"), "--partial"}).status, 0);
  EXPECT_EQ(read_file(folder.path("state/plan.json")), plan.dump());
}

TEST_F(Regress, BadFlagsAreNamed) {
  for (const Words& flags : std::vector<Words>{{"--shard", "0/2"},
                                               {"--shard", "3/2"},
                                               {"--shard", "2"},
                                               {"--budget", "soon"},
                                               {"--jobs", "0"}}) {
    const ProcessResult run = regress("state", flags);
    EXPECT_EQ(run.status, 2) << flags[1];
    EXPECT_THAT(run.err, HasSubstr(flags[0]));
  }
}

TEST_F(Regress, SlurmScriptGivesEachTaskItsShard) {
  for (const char* task : {"SLURM_ARRAY_TASK_ID=4", "SLURM_ARRAY_TASK_ID=5"}) {
    Words script = command("state");
    script[0] = std::string("TXSIM=") + TXSIM_PATH;
    script[1] = data_folder() / "sim" / "regress.sbatch";
    script.insert(script.begin(),
                  {"env", task, "SLURM_ARRAY_TASK_MIN=4", "SLURM_ARRAY_TASK_COUNT=2"});
    EXPECT_THAT(run_process(script).out, HasSubstr("3 runs"));
  }
  EXPECT_EQ(figures(txsim({"merge", folder.path("state"), "--json"})).size(), 6);
}

TEST_F(Broken, RegressionGoesOnAfterAFailureAndReportsEachInJunit) {
  const ProcessResult run = txsim_broken({"regress", "--seeds", "2", "--state",
                                          folder.path("state"), "--junit", folder.path("j.xml")});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("replay: "));
  const ProcessResult parsed = run_process({"python3", "-c", R"(
import sys, xml.etree.ElementTree as xml
for case in xml.parse(sys.argv[1]).iter("testcase"):
    print(case.get("classname"), case.get("name"), case.find("failure").text))",
                                            folder.path("j.xml")});
  EXPECT_THAT(parsed.out, testing::ContainsRegex("moesi.tiny seed 1 replay: .* --seed 1.*\n"
                                                 "moesi.tiny seed 2 replay: .* --seed 2"));
}

}  // namespace
}  // namespace txc
