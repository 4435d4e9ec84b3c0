// Files as people save them, their mistakes, and their limits.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sim/machines.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

// From Latin-1, to units of `width` bytes.
std::string widened(std::string_view text, int width, bool big_endian, bool marked = true) {
  std::string wide;
  const auto put = [&](unsigned unit) {
    for (int i = 0; i < width; ++i)
      wide += static_cast<char>(unit >> 8 * (big_endian ? width - 1 - i : i));
  };
  if (marked) put(0xfeff);
  for (const unsigned char c : text) put(c);
  return wide;
}

// Each way to save a text, whose own accents are Latin-1.
Words saved_forms(const std::string& latin1) {
  const std::string utf8 = replaced(replaced(latin1, "\xe9", "\u00e9"), "\xe0", "\u00e0");
  return {latin1,
          "\xef\xbb\xbf" + utf8,
          widened(replaced(latin1, "\n", "\r\n"), 2, false),
          widened(replaced(latin1, " ", "\xa0"), 2, true),
          widened(latin1, 2, false, false),
          widened(latin1, 2, true, false),
          widened(latin1, 4, false),
          replaced(utf8, "\n", "\r\n"),
          replaced(utf8, "\n", "\r"),
          replaced(utf8, " ", "\t"),
          replaced(utf8, "\n", " \t\n"),
          replaced(utf8, " ", "\u00a0"),
          replaced(utf8, " ", "\u202f"),
          replaced(latin1, " ", "\xa0"),
          replaced(latin1, " ", "\u00a0"),
          std::string(trim(utf8)),
          uppercase(utf8)};
}

class UserInput : public testing::Test {
 protected:
  // It has a cache of its own, which must stay unused.
  void expect_refused(Words arguments, const std::string& message) {
    arguments.insert(arguments.begin(), {"env", "TXSIM_CACHE=" + folder.path("cache"), TXSIM_PATH});
    const ProcessResult run = run_process(arguments);
    EXPECT_EQ(run.status, 2) << message;
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.out, "");
    EXPECT_FALSE(std::filesystem::exists(folder.path("cache"))) << message;
  }

  // A good scenario comes first, and still nothing runs.
  void expect_scenario_refused(const std::string& text, const std::string& message) {
    expect_refused({"run", scenario_path("moesi-states"), folder.write("s.scn", text)},
                   "s.scn" + message);
  }

  void expect_machine_refused(const std::string& text, const std::string& message) {
    expect_refused({"random", "--machine", folder.write("m.toml", text)}, "m.toml" + message);
  }

  TempFolder folder;
};

TEST_F(UserInput, ScenarioGivesOneResultHoweverItIsSaved) {
  const auto history_of = [&](const std::string& text) {
    const ProcessResult run =
        txsim({"run", folder.write("s.scn", text), "--history", folder.path("h")});
    EXPECT_EQ(run.status, 0) << run.err << testing::PrintToString(text);
    return read_file(folder.path("h"));
  };
  const std::string plain = history_of(
      "protocol hmtx\nmachine tiny\nset stalls 0\ninit 4272 255\nt0 load 4272\nt1 store2 4280 "
      "1000");
  EXPECT_EQ(json_lines(plain).size(), 4);
  for (const std::string& text : saved_forms("protocol hmtx # d\xe9j\xe0 vu\nmachine tiny\nset "
                                             "stalls 0\nlet a = 0x10_b0\ninit a 0xff\n"
                                             "t0 load a => 255\nt1 store2 a + 8 1_000\n"))
    EXPECT_EQ(history_of(text), plain);
}

TEST_F(UserInput, MachineIsTheSameHoweverItIsSaved) {
  for (const std::string& text :
       saved_forms("cores = 0xa # d\xe9j\xe0 vu\nmemory.latency = 1_000\n[dptm]\ngetx = "
                   "true\npredict = \"always\"\n")) {
    EXPECT_EQ(differences(load_machine(folder.write("m.toml", text)), {}),
              (Assignments{{"cores", "10"},
                           {"memory.latency", "1000"},
                           {"dptm.getx", "true"},
                           {"dptm.predict", "always"}}))
        << testing::PrintToString(text);
  }
}

// By its letters alone, this looks more like English in Latin-1.
TEST_F(UserInput, Utf8WithOneAccentIsNeverTakenForLatin1) {
  const std::string text = "args = [\"the caf\u00e9 and the rest of the station in the\"]\n";
  EXPECT_EQ(read_text(folder.write("suite.toml", text)), text);
}

TEST_F(UserInput, Latin1AccentAtTheVeryEndIsKept) {
  EXPECT_EQ(read_text(folder.write("s.scn", "machine caf\xe9")), "machine caf\u00e9");
}

TEST_F(UserInput, ShortMachineMayHaveCurlyQuotesOrACommentInAnyCodePage) {
  for (const char* comment : {"# Gr\xf6\xdf\x65\r\n", "# \x93\xfa\x96\x7b\x8c\xea\r\n"})
    EXPECT_EQ(load_machine(folder.write("m.toml", comment + std::string("l1.ways = 1"))).l1.ways,
              1);
  EXPECT_EQ(load_machine(folder.write("m.toml", "scheduler = \u201cats\u201d")).scheduler,
            Scheduler::kAts);
}

TEST_F(UserInput, MistakeKeepsItsLineAndAPathItsAccentsHoweverTheyAreSaved) {
  for (const std::string& text : saved_forms("# \xe9\n\njoin\nwait\n"))
    expect_scenario_refused(text, ":4: expected `wait CYCLES`");
  write_file(folder.path("caf\u00e9.toml"), "cores = 3");
  const std::string scenario =
      folder.write("s.scn", widened("machine caf\xe9.toml\njoin", 2, false));
  EXPECT_EQ(configure(load_scenario(scenario), Protocol::kMoesi).cores, 3);
}

TEST_F(UserInput, ScenarioMistakeIsFoundBeforeAnyModelIsBuilt) {
  for (const auto& [text, message] : Assignments{
           {"\nt0 stroe 0 1", ":2: unknown step 'stroe'; did you mean 'store'?"},
           {"t0 laod4 0", ":1: unknown step 'laod4'; did you mean 'load4'?"},
           {"t0 migarte 1", ":1: unknown step 'migarte'; did you mean 'migrate'?"},
           {"protcol dptm", ":1: unknown statement 'protcol'; did you mean 'protocol'?"},
           {"load 0", ":1: unknown statement 'load'; a step starts with its thread"},
           {"protocol dtpm", ":1: unknown protocol 'dtpm'; did you mean 'dptm'?"},
           {"set l1.way 2", ":1: unknown setting 'l1.way'; did you mean 'l1.ways'?"},
           {"let Flag = 8\nt0 load flag", ":2: undefined name 'flag'; did you mean 'Flag'?"},
           {"t0 commit => abrot", ":1: undefined name 'abrot'; did you mean 'abort'?"},
           {"t0 commit => abort conflcit",
            ":1: unknown cause 'conflcit'; did you mean 'conflict'?"},
           {"fail wirte 0", ":1: unknown access 'wirte'; did you mean 'write'?"},
           {"t0 load 0 as one\nexpect never oen=1",
            ":2: no earlier step has `as oen`; did you mean 'one'?"},
           {"set cores 2\njoin\nt2 pc 4", ":3: thread t2 has no core; the machine has 2"},
           {"set cores 2\nt2 load 0", ":2: thread t2 has no core; the machine has 2"},
           {"t0 store1 0 256", ":1: 256 is too wide for a 1-byte access"},
           {"t0 load 4", ":1: address 0x4 is misaligned"},
           {"set l2.sets 48", ":1: l2.sets must be a power of two"},
           {"set hmtx.sla false\njoin", ":1: no protocol in this run has the setting hmtx.sla"},
           {"\nset scheduler ats\njoin", ":2: scheduler=ats does not work with moesi"},
           {"set bench.timer 5\njoin", ":1: bench.timer is a setting of workloads"},
           {"set cores 2\nSET Cores 3", ":2: cores was already set on line 1"},
           {"join\nset stalls 5", ":2: `set` must come before the first step"},
           {"let OK = 5", ":1: 'OK' is a result, and so cannot be a name"},
           {"wait 1..4 bye 2", ":1: unknown word 'bye'; did you mean 'by'?"},
           {"init 8 1\ninit 8 2", ":2: address 0x8 was already preset"},
           {"expect versions 0 none|none", ":1: 'none' is given twice"},
           {"# nothing\nprotocol any\n", ":1: the scenario has no steps"},
           {"", ":1: the scenario has no steps"},
           {widened("join", 2, false) + "x", ": not a text file"},
           {std::string("join\n\0\0", 7), ": not a text file"}})
    expect_scenario_refused(text, message);
}

TEST_F(UserInput, MachineMistakeIsFoundBeforeAnyModelIsBuilt) {
  for (const auto& [text, message] : Assignments{
           {"[l1]\nset = 4", ":2: unknown setting 'l1.set'; did you mean 'l1.sets'?"},
           {"\n[memroy]", ":2: unknown group of settings 'memroy'; did you mean 'memory'?"},
           {"l1.sets = 48", ":1: l1.sets must be a power of two"},
           {"l2.sets = 131072", ":1: l2.sets must be a power of two from 1 to 65536"},
           {"dptm.updates = 'sear'",
            ":1: dptm.updates must be none, send, seer or broadcast, not 'sear'; did you mean "
            "'seer'?"},
           {"scheduler = shrink",
            ":1: 'shrink' is no TOML value, as any word but true or false needs quotes"},
           {"dptm.getx = ture",
            ":1: 'ture' is no TOML value, as any word but true or false needs quotes; did you mean "
            "'true'?"},
           {"\nscheduler = 'ats'", ":2: scheduler=ats does not work with moesi"},
           {"cores = 2\nCORES = 3", ":2: "},
           {"'l1.ways' = 2\nl1.ways = 3", ":1: l1.ways is also set at "}})
    expect_machine_refused(text, message);
}

TEST_F(UserInput, CommandLineMistakeIsFoundBeforeAnyModelIsBuilt) {
  const std::string machine = folder.write("m.toml", "cores = 2");
  std::filesystem::create_directory_symlink(".", folder.path("link"));
  for (const auto& [command, message] : std::vector<std::pair<Words, std::string>>{
           {{"rnu"}, "did you mean 'run'?"},
           {{"random", "--acesses=5"}, "unknown flag '--acesses'; did you mean '--accesses'?"},
           {{"random", "--set", "mshrs=2"}, "did you mean 'l1.mshrs'?"},
           {{"random", "--machine", "tinny"}, "did you mean 'tiny'?"},
           {{"random", "--set", "dptm.getx=true"}, "no protocol in this run"},
           {{"random", "--protocol", "dptm", "--set", "sched.window=3"},
            "this run has no scheduler"},
           {{"bench", "hash", "--protocol", "litetm", "--set", "bench.attempts=3"},
            "no protocol in this run"},
           {{"regress", "--seed", "0xffffffffffffffff", "--seeds", "2"}, "beyond the last seed"},
           {{"random", "--failure-wave", folder.path("absent/f.fst")},
            "cannot write: No such file"},
           {{"run", folder.write("a-2.scn", "join"), "--history", folder.path("a.scn")},
            "would overwrite this input"},
           {{"random", "--history", folder.path("h"), "--timeline", folder.path("link/h")},
            "need a file each"},
           {{"bench", "redblak"}, "did you mean 'redblack'?"},
           {{"bench", "hash", "--sweep", "sead=1,2"}, "did you mean 'seed'?"},
           {{"regress", "--machine", "two_core"}, "did you mean 'two_cores'?"},
           {{"random", "--timeline", folder.path()}, "cannot write: Is a directory"},
           {{"random", "--minimize", folder.path("absent/m.scn")}, "cannot write: No such file"},
           {{"regress", "--junit", folder.path("absent/j.xml")}, "cannot write: No such file"},
           {{"random", "--wave", folder.path("\".fst")}, "GTKWave cannot take"},
           {{"random", "--wave", folder.path("w.fst"), "--history", folder.path("./w.gtkw")},
            "--history and --wave need a file each"},
           {{"random", "--machine", machine, "--minimize", machine}, "would overwrite this input"},
           {{"run", folder.write("s.scn", "machine m.toml\njoin"), "--history", machine},
            "would overwrite this input"}})
    expect_refused(command, message);
}

TEST_F(UserInput, NoOutputReplacesAFileOfAnInputsKind) {
  const std::string scenario = folder.write("b.scn", "t0 load 0");
  std::filesystem::create_directories(folder.path("state/runs"));
  const std::vector<Words> commands = {
      {"run", scenario, "--history"}, {"explore", "--timeline"},   {"random", "--minimize"},
      {"bench", "hash", "--csv"},     {"exec", "p", "--stdout"},   {"regress", "--junit"},
      {"suite", "s", "--csv"},        {"merge", "d", "--coverage"}};
  for (const auto& [name, text] : Assignments{{"a.SCN", "half written"},
                                              {"race.txt", "t0 load 0"},
                                              {"m.toml", "# to do"},
                                              {"machine", "cores = 2"},
                                              {"kmeans", "\177ELF"},
                                              {"bank.cpp", "int"},
                                              {"top.sv", "module"},
                                              {"mine.gtkw", "[*]"},
                                              {"state/plan.json", "{}"},
                                              {"state/runs/a.json", "{}"}}) {
    const std::string file = folder.write(name, text);
    for (Words command : commands) {
      command.push_back(file);
      expect_refused(command, name + ": " + command.at(command.size() - 2) + " would overwrite");
    }
    EXPECT_EQ(read_file(file), text);
  }
  expect_refused({"random", "--history", folder.write("all.dat", "# SystemC::Coverage-3\n")},
                 "a coverage file");
  const std::string reduced = with_checksum("t0 load 0\n", "#");
  expect_refused({"random", "--minimize", folder.write("bug.scn", "# Mine\n" + reduced)},
                 "a scenario");

  write_file(folder.path("bug.scn"), reduced);
  const Words rerun = {
      "random",     "--accesses",           "9",         "--minimize",       folder.path("bug.scn"),
      "--coverage", folder.path("all.dat"), "--history", folder.path("race")};
  EXPECT_EQ(txsim(rerun).status, 0);
  EXPECT_EQ(txsim(rerun).status, 0);
  const std::string second = folder.write("race-2", "t0 load 0");
  EXPECT_EQ(txsim({"run", scenario, scenario, "--history", folder.path("race")}).status, 2);
  EXPECT_EQ(read_file(second), "t0 load 0");
}

TEST_F(UserInput, LayoutIsReplacedOnlyUntilTheUserChangesIt) {
  const Wave wave{folder.path("mine.fst")};
  const auto layout_after_run = [&](Cycle marked) {
    write_wave_layout(wave, {}, marked);
    return read_file(wave.layout());
  };
  const std::string first = layout_after_run(100);
  EXPECT_NE(layout_after_run(200), first);
  for (const std::string& own :
       {replaced(first, "{clock}", "{tick}"), std::string("[*]\n[*] GTKWave\n")}) {
    write_file(wave.layout(), own);
    EXPECT_EQ(layout_after_run(300), own);
  }
}

TEST_F(UserInput, ReplacedFileKeepsItsPermissions) {
  const std::string file = folder.write("private.csv", "old");
  std::filesystem::permissions(file, std::filesystem::perms::owner_all);
  replace_file(file, "new");
  EXPECT_EQ(std::filesystem::status(file).permissions(), std::filesystem::perms::owner_all);
}

TEST_F(UserInput, WhatExceedsALimitIsRefused) {
  const auto repeated = [](int times, std::string_view text) {
    return replaced(std::string(times, '.'), ".", text);
  };
  std::filesystem::resize_file(folder.write("huge.scn", ""), (kLargestFileMiB << 20) + 1);
  expect_refused({"run", folder.path("huge.scn")}, "larger than the limit of 256 MiB");
  expect_refused({"random", "--machine", "/dev/zero"}, "larger than the limit of 1 MiB");
  for (const std::string& deep :
       {repeated(30'000, "a.") + "a = 1", "[" + repeated(30'000, "'a'.") + "a]",
        "a = " + repeated(30'000, "["), repeated(30'000, "a = {")})
    expect_machine_refused(deep, ":1: it nests deeper than the limit of 16");
  expect_scenario_refused(std::string(Scenario::kMostLines + 1, '\n'),
                          ": longer than the limit of 10000000 lines");
  expect_scenario_refused("wait 1" + repeated(5000, "+1"),
                          ":1: longer than the limit of 10000 bytes");
  expect_scenario_refused(repeated(65, "wait 1..1\n"), ":65: the sweep has more than 64 ranges");
  expect_scenario_refused(repeated(6, "wait 1..10\n"), ":6: the sweep has more than 100000 runs");
}

TEST_F(UserInput, ScenarioOfAMillionStepsRuns) {
  std::string text;
  for (int i = 0; i < 500'000; ++i)
    text += fmt::format("t0 store {0} {1} &\nt0 load {0} => {1}\n", i % 64 * 8, i);
  const ProcessResult run = txsim({"run", folder.write("long.scn", text), "--json"});
  EXPECT_EQ(json_lines(run.out).at(0)["accesses"], 1'000'000) << run.err;
}

TEST_F(UserInput, FlagThatOverridesAnotherSaysSo) {
  const ProcessResult run = txsim({"parameters", "--protocol", "moesi", "--protocol", "hmtx",
                                   "--set", "cores=2", "--cores", "3"});
  EXPECT_THAT(run.out, testing::AllOf(HasSubstr("Protocol = 1;"), HasSubstr("Cores = 3;")));
  EXPECT_EQ(
      run.err,
      "txsim: warning: --protocol hmtx overrides moesi\ntxsim: warning: cores=3 overrides 2\n");
}

TEST_F(UserInput, SettingWithNoEffectSaysSo) {
  // With no Verilator, txsim stops once it has checked its input.
  const auto complaints = [&](const std::string& command) {
    Words arguments = {"env", "TXSIM_VERILATOR=absent", TXSIM_PATH};
    for (const std::string_view word : words(command)) arguments.emplace_back(word);
    return run_process(arguments).err;
  };
  struct Case {
    std::string command, warning, remedy;
  };
  for (const Case& each : std::vector<Case>{
           {"random --protocol hmtx --set hmtx.overflow_lines=8",
            "--set hmtx.overflow_lines has no effect without hmtx.overflow=memory",
            "--set hmtx.overflow=memory"},
           {"random --set threads=6", "threads has no effect", "--protocol dptm"},
           {"explore --protocol dptm --set threads=6", "threads has no effect",
            "--set scheduler=pool"},
           {"bench hash --set bench.quantum=500", "without more threads than harts",
            "--sweep threads=4,8"},
           {"bench hash --set sched.c2=1 --sweep scheduler=none,ats", "without scheduler=shrink",
            ""},
           {"bench hash --set sched.ats_memory=1 --set scheduler=shrink", "without scheduler=ats",
            ""},
           {"bench hash --set sched.threshold=1 --set scheduler=pool", "shrink or ats", ""}}) {
    EXPECT_THAT(complaints(each.command), HasSubstr(each.warning));
    if (each.remedy.empty()) continue;
    EXPECT_THAT(complaints(each.command + " " + each.remedy),
                testing::StartsWith("txsim: cannot run absent"));
  }
  EXPECT_THAT(txsim({"run", folder.write("s.scn", "set threads 6\nt0 load 0")}).err,
              HasSubstr("s.scn:1: threads has no effect"));
}

TEST_F(UserInput, MemoryFaultThatNoStepMeetsSaysSo) {
  const auto complaints = [&](const std::string& text) {
    const ProcessResult run = txsim({"run", folder.write("s.scn", text)});
    EXPECT_EQ(run.status, 0) << run.out;
    return run.err;
  };
  const auto has_unmet = [](int line) {
    return HasSubstr(fmt::format("s.scn:{}: on moesi, no step has met this `fail`", line));
  };
  EXPECT_THAT(complaints("t0 load 0\nfail read 0\nt0 load 0"), has_unmet(2));
  EXPECT_THAT(complaints("fail write 0\nt0 load 0"), has_unmet(1));
  EXPECT_THAT(complaints("fail read 0\nfail read 8\nt0 load 0 => error"),
              testing::AllOf(has_unmet(1), testing::Not(has_unmet(2))));
  // The fault comes in time in some runs of this sweep, and too late in others.
  EXPECT_THAT(complaints("t0 load 0 => any &\nwait 0..300 by 100\nfail read 0"),
              testing::Not(HasSubstr("warning")));
}

TEST_F(UserInput, RegressionKeepsWhatItsMachineFileStatesAndItsOwnState) {
  const std::string machine = folder.write(
      "m.toml", "dptm.getx = false\n" + read_file(data_folder() / "sim/machines/tiny.toml"));
  const ProcessResult run =
      txsim({"regress", "--protocol", "dptm", "--machine", machine, "--seeds", "2", "--accesses",
             "500", "--json", "--state", folder.path("state")});
  for (const nlohmann::json& result : json_lines(run.out))
    EXPECT_EQ(result["counters"]["dptm.prefetches"], 0);
  for (const char* file : {"state/plan.json", "state/runs/dptm-m-1.json"})
    expect_refused({"merge", folder.path("state"), "--junit", folder.path(file)},
                   "would overwrite this input");
}

TEST_F(UserInput, FolderHasItsScenariosInAnyLetterCase) {
  write_file(folder.path("A.SCN"), "t0 load 0");
  EXPECT_EQ(txsim({"run", folder.path()}).status, 0);
}

TEST(Spelling, SuggestsOnlyWhatIsNear) {
  const Choices choices = {"load", "lr", "commit", "A"};
  EXPECT_THAT(suggestion("comitt", choices), HasSubstr("'commit'"));
  EXPECT_THAT(suggestion("a", choices), HasSubstr("'A'"));
  EXPECT_EQ(suggestion("B", choices), "");
  EXPECT_EQ(suggestion("prefetch", choices), "");
}

}  // namespace
}  // namespace txc
