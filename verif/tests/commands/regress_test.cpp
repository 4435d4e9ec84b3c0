// txsim regress and merge: every run is made once, however the work is cut up or cut short.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "sim/regress/regression.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

void expect_error(const ProcessResult& run, const std::string& message) {
  EXPECT_EQ(run.status, 2) << message;
  EXPECT_THAT(run.err, HasSubstr(message));
}

void cut_last_line(const std::string& file) {
  const std::string text = read_file(file);
  write_file(file, text.substr(0, text.rfind('\n', text.size() - 2) + 1));
}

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

  // Each run asks the compiler for its version as it starts, and this script then runs too.
  [[nodiscard]] ProcessResult regress_meanwhile(const std::string& script, Words flags) const {
    fs::create_directory(folder.path("bin"));
    fs::permissions(folder.write("bin/c++", "#!/bin/sh\nif [ -e state/plan.json ]; then " + script +
                                                "; fi\nPATH=${PATH#*:} exec c++ \"$@\"\n"),
                    fs::perms::owner_all);
    flags.insert(flags.end(), {"--jobs", "1"});
    Words all = command("state", flags);
    all.insert(all.begin(), {"env", "PATH=" + folder.path("bin:") + std::getenv("PATH")});
    return run_process(all, folder.path());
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

TEST_F(Regress, EditsReachNoRunOfARegressionThatHasBegun) {
  for (const char* part : {"rtl", "tb/model", "sim/machines", "verif/campaign.txt"}) {
    const fs::path copy = folder.path("data") / fs::path(part);
    create_directories(copy.parent_path());
    fs::copy(data_folder() / part, copy, fs::copy_options::recursive);
  }
  setenv("TXSIM_DATA", folder.path("data").c_str(), 1);
  const ProcessResult run = regress_meanwhile(
      "echo bad | tee -a data/rtl/txc_top.sv data/tb/model/txc_sim_top.sv "
      ">>data/sim/machines/tiny.toml",
      {"--json", "--rtl", folder.path("data/rtl")});
  unsetenv("TXSIM_DATA");
  EXPECT_THAT(read_file(folder.path("data/rtl/txc_top.sv")), testing::EndsWith("bad\n"));
  EXPECT_EQ(figures(run), figures(regress("quiet", {"--json"})));
}

TEST_F(Regress, RunGivesNoResultOnceItsFolderIsAnothers) {
  ASSERT_EQ(regress("other", {"--budget", "0", "--seed", "2"}).status, 0);
  expect_error(regress_meanwhile("cp other/plan.json state", {}), "another first seed");
  EXPECT_FALSE(fs::exists(folder.path("state/runs/moesi-tiny-1.json")));

  fs::remove(folder.path("state/plan.json"));
  expect_error(regress_meanwhile("echo x | tee state/snapshots/*/sim/machines/small.toml >&2", {}),
               "small.toml has changed");
  EXPECT_FALSE(fs::exists(folder.path("state/runs/moesi-tiny-1.json")));
}

TEST_F(Regress, ResultCountsOnlyForItsOwnPlanAndRun) {
  ASSERT_EQ(regress("state").status, 0);
  const std::string plan = folder.path("state/plan.json");
  const std::string first = folder.path("state/runs/moesi-tiny-1.json");
  const std::string kept = read_file(first);
  fs::remove(plan);
  expect_error(regress("state", {"--set", "stalls=0"}), "has no plan.json");
  EXPECT_THAT(regress("state", {"--budget", "0"}).out, HasSubstr("6 runs"));

  const std::string own = read_file(plan);
  write_file(plan, replaced(own, R"("testbench":")", R"("testbench":"0)"));
  expect_error(regress("state"), "holds a regression with another txsim");
  expect_error(txsim({"merge", folder.path("state")}), "it was made for another plan");
  write_file(plan, own);
  write_file(folder.path("state/runs/moesi-tiny-2.json"), kept);
  expect_error(regress("state"), "moesi-tiny-2.json: cannot be used: it is the result of another");
}

TEST_F(Regress, RunWhoseCoverageIsCutShortIsMadeAgain) {
  ASSERT_EQ(regress("state").status, 0);
  const std::string file = folder.path("state/runs/dptm-tiny-2.dat");
  const std::string whole = read_file(file);
  cut_last_line(file);
  expect_error(txsim({"merge", folder.path("state")}), "its coverage file is damaged");
  expect_error(
      run_process({data_folder() / "scripts/coverage_report.py", folder.path("html"), file}),
      "is cut short");
  EXPECT_THROW(Coverage().add_file(file), InputError);
  EXPECT_EQ(regress("state").status, 0);
  EXPECT_EQ(read_file(file), whole);
}

TEST_F(Regress, DamagedPlanIsRefused) {
  ASSERT_EQ(regress("state", {"--budget", "0"}).status, 0);
  const std::string plan = read_file(folder.path("state/plan.json"));
  const std::string deep = std::string(300'000, '[') + std::string(300'000, ']');
  for (const auto& [text, message] : Assignments{
           {R"({"a":)" + deep + "," + plan.substr(1), "it nests deeper than the limit of 16"},
           {replaced(plan, R"("moesi","dptm")", ""), "it has no runs"},
           {replaced(plan, R"("seeds":3)", R"("seeds":-1)"), "too many seeds"}}) {
    write_file(folder.path("state/plan.json"), text);
    expect_error(txsim({"merge", folder.path("state")}), message);
  }
}

TEST_F(Regress, StateInTheRtlIsRefused) {
  fs::copy(data_folder() / "rtl", folder.path("rtl"), fs::copy_options::recursive);
  expect_error(regress("rtl/state", {"--rtl", folder.path("rtl")}), "is in the RTL's folder");
}

// The figures are those that its own txsim printed.
TEST_F(Regress, FolderAndCoverageOfTheFirstReleaseOpenWhole) {
  const std::string state = folder.path("state");
  fs::copy(data_folder() / "verif/tests/stored/first-release", state, fs::copy_options::recursive);
  const ProcessResult run = txsim({"merge", state, "--coverage", folder.path("all.dat")});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out,
              testing::ContainsRegex(" 2 +994 +254 .*\n254 accesses, 68 of 83 functional"));
  EXPECT_THAT(read_file(folder.path("all.dat")), HasSubstr("behind a miss to its line' 57\n"));
  const std::string first = state + "/runs/moesi-tiny-1.dat";
  const std::string second = state + "/runs/moesi-tiny-2.dat";
  EXPECT_THAT(run_process({data_folder() / "scripts/coverage_report.py", folder.path("html"), first,
                           second})
                  .out,
              testing::ContainsRegex("functional bins[ |]+68[ |]+15 "));

  cut_last_line(first);
  expect_error(txsim({"merge", state}), "its coverage file is damaged");
  fs::remove(state + "/plan.json");
  expect_error(regress("state"), "has no plan.json");
}

TEST(CampaignPlan, SharesItsAccessesAndGoesRoundTheOptions) {
  const Plan plan{.protocols = {Protocol::kDptm, Protocol::kTokenTm},
                  .geometries = standard_geometries(),
                  .accesses = 1'344'000,
                  .seeds = 16,
                  .is_campaign = true};
  std::map<Protocol, std::map<std::string, std::uint64_t>> accesses;
  std::set<std::uint64_t> seeds;
  std::set<Assignments> options;
  for (const std::uint64_t index : all_runs(plan.size())) {
    Plan::Run run = plan.run(index);
    accesses[run.protocol][run.geometry] += run.accesses;
    accesses[run.protocol]["all"] += run.accesses;
    seeds.insert(run.seed);
    std::erase_if(run.settings, [](const auto& each) {
      return !each.first.starts_with("dptm.") || each.first == "dptm.defend_shared";
    });
    if (run.protocol == Protocol::kDptm) options.insert(run.settings);
  }
  for (const Protocol protocol : plan.protocols) EXPECT_EQ(accesses[protocol]["all"], 1'344'000);
  EXPECT_EQ(accesses[Protocol::kDptm]["one_core"], accesses[Protocol::kDptm]["one_way"]);
  EXPECT_EQ(accesses[Protocol::kTokenTm]["one_core"], 10 * accesses[Protocol::kTokenTm]["one_way"]);
  EXPECT_EQ(seeds.size(), 21 * 16);
  EXPECT_EQ(options.size(), 5 * 32);
}

TEST_F(Regress, CampaignOverASweepReopensAndCannotBeExtended) {
  const Words flags = {"--campaign", "--sweep", "stalls=0,30", "--json"};
  const auto results = figures(regress("state", flags));
  ASSERT_EQ(results.size(), 12);
  EXPECT_EQ(results.back()["name"], "tiny,stalls=30");
  EXPECT_EQ(figures(txsim({"merge", folder.path("state"), "--json"})), results);
  const auto alone = figures(txsim({"random", "--machine", "tiny", "--protocol", "moesi", "--set",
                                    "stalls=0", "--seed", "1", "--accesses", "84", "--json"}));
  EXPECT_EQ(results.front()["cycles"], alone.at(0)["cycles"]);

  expect_error(regress("state", {"--campaign", "--sweep", "stalls=0,30", "--seeds", "4"}),
               "another number of seeds");
  expect_error(regress("state", {"--sweep", "stalls=0,30"}), "another choice of --campaign");
  expect_error(regress("other", {"--sweep", "seed=1,2"}), "a regression takes --seed");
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
    script.insert(script.begin(), {"env", task, "SLURM_ARRAY_TASK_MIN=4", "SLURM_ARRAY_TASK_MAX=5",
                                   "SLURM_ARRAY_TASK_COUNT=2"});
    EXPECT_THAT(run_process(script).out, HasSubstr("3 runs"));
  }
  EXPECT_EQ(figures(txsim({"merge", folder.path("state"), "--json"})).size(), 6);
}

TEST_F(Regress, SlurmArrayWithGapsHasEachShardOnce) {
  // As for --array=1-5:2,6,9, in any order, and with task 9 requeued.
  std::string shards;
  for (const int task : {9, 1, 6, 9, 3, 5}) {
    const ProcessResult run =
        run_process({"env", "TXSIM=echo", fmt::format("SLURM_ARRAY_TASK_ID={}", task),
                     "SLURM_ARRAY_JOB_ID=7", "SLURM_ARRAY_TASK_MIN=1", "SLURM_ARRAY_TASK_MAX=9",
                     "SLURM_ARRAY_TASK_COUNT=5", data_folder() / "sim/regress.sbatch"},
                    folder.path());
    shards += fmt::format("{} ", words(run.out).at(2));
  }
  EXPECT_EQ(shards, "1/5 2/5 3/5 1/5 4/5 5/5 ");
}

TEST_F(Broken, RegressionGoesOnAfterAFailureAndReportsEachInJunit) {
  const ProcessResult run = txsim_broken({"regress", "--seeds", "2", "--state",
                                          folder.path("state"), "--junit", folder.path("j.xml")});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("replay: "));
  const ProcessResult parsed = run_process({"python3", "-c", R"(
import sys, xml.etree.ElementTree as xml
for case in xml.parse(sys.argv[1]).iter("testcase"):
    failure = case.find("failure")
    cause, _, replay = failure.text.rpartition("\n")
    print(case.get("classname"), case.get("name"), cause == failure.get("message"), replay))",
                                            folder.path("j.xml")});
  EXPECT_THAT(parsed.out, testing::ContainsRegex("moesi.tiny seed 1 True replay: .* --seed 1.*\n"
                                                 "moesi.tiny seed 2 True replay: .* --seed 2"));
}

}  // namespace
}  // namespace txc
