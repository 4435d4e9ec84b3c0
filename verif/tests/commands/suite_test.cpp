// txsim suite: its file, its runs, and what it makes of their results.
#include "sim/suite/suite.hpp"

#include <elf.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sim/reports/report.hpp"
#include "sim/suite/file.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

template <typename Part>
std::string raw_bytes_of(const Part& part) {
  return {reinterpret_cast<const char*>(&part), sizeof part};
}

template <std::size_t kSize>
std::string executable_of(const std::array<std::uint32_t, kSize>& code) {
  Elf64_Ehdr header{};
  std::ranges::copy(std::string_view(ELFMAG "\2\1\1"), header.e_ident);  // 64 bits, little-endian
  header.e_type = ET_EXEC;
  header.e_machine = EM_RISCV;
  header.e_entry = 0x1'0000;
  header.e_phoff = sizeof header;
  header.e_phentsize = sizeof(Elf64_Phdr);
  header.e_phnum = 1;
  Elf64_Phdr segment{};
  segment.p_type = PT_LOAD;
  segment.p_flags = PF_R | PF_X;
  segment.p_offset = sizeof header + sizeof segment;
  segment.p_vaddr = header.e_entry;
  segment.p_filesz = segment.p_memsz = sizeof code;
  return raw_bytes_of(header) + raw_bytes_of(segment) + raw_bytes_of(code);
}

// It prints its first argument, and fails if it has another.
std::string echo_executable() {
  constexpr std::array<std::uint32_t, 14> kCode = {0x0101'3583,   // ld a1, 16(sp)
                                                   0x0000'0613,   // li a2, 0
                                                   0x00c5'82b3,   // 1: add t0, a1, a2
                                                   0x0002'c283,   // lbu t0, 0(t0)
                                                   0x0016'0613,   // addi a2, a2, 1
                                                   0xfe02'9ae3,   // bnez t0, 1b
                                                   0xfff6'0613,   // addi a2, a2, -1
                                                   0x0010'0513,   // li a0, 1
                                                   0x0400'0893,   // li a7, 64
                                                   0x0000'0073,   // ecall
                                                   0x0001'3503,   // ld a0, 0(sp)
                                                   0xffe5'0513,   // addi a0, a0, -2
                                                   0x05d0'0893,   // li a7, 93
                                                   0x0000'0073};  // ecall
  return executable_of(kCode);
}

// It fails unless it can open the file that its argument names.
std::string open_executable() {
  constexpr std::array<std::uint32_t, 8> kCode = {0xf9c0'0513,   // li a0, AT_FDCWD
                                                  0x0101'3583,   // ld a1, 16(sp)
                                                  0x0000'0613,   // li a2, O_RDONLY
                                                  0x0380'0893,   // li a7, 56
                                                  0x0000'0073,   // ecall
                                                  0x0005'2513,   // slti a0, a0, 0
                                                  0x05d0'0893,   // li a7, 93
                                                  0x0000'0073};  // ecall
  return executable_of(kCode);
}

class Suites : public testing::Test {
 protected:
  // Three runs for each seed, on models that other tests use too.
  static constexpr const char* kAxes = "protocols = 'dptm'\nthreads = [1, 2]\nset.cores = 4\n";
  static constexpr const char* kEcho =
      "[[program]]\npath = 'Écho.elf'\nargs = ['Größe {threads} {seed} {protocol}']\n";

  [[nodiscard]] ProcessResult suite(const std::string& text, Words flags = {},
                                    const std::string& state = "state") const {
    flags.insert(flags.begin(),
                 {TXSIM_PATH, "suite", folder.write("s.toml", text), "--state", state});
    return run_process(flags, folder.path());
  }

  // txsim asks the compiler for its version once it has read the suite, and so does each run. This
  // script then runs too.
  [[nodiscard]] ProcessResult suite_meanwhile(const std::string& script) const {
    std::filesystem::create_directory(folder.path("bin"));
    std::filesystem::permissions(
        folder.write("bin/c++", "#!/bin/sh\n" + script + "\nPATH=${PATH#*:} exec c++ \"$@\"\n"),
        std::filesystem::perms::owner_all);
    return run_process({"env", "PATH=" + folder.path("bin:") + std::getenv("PATH"), TXSIM_PATH,
                        "suite", folder.write("s.toml", usual), "--state", "state", "--jobs", "1"},
                       folder.path());
  }

  [[nodiscard]] Suite read(const std::string& text) const {
    return read_suite(folder.write("s.toml", text), {});
  }

  [[nodiscard]] std::string file_of_run(std::uint64_t index, const char* extension) const {
    const StateFolder state(folder.path("state"));
    return state.file_of(Suite::load(state).name_of_run(index), extension);
  }

  // Gives the suite's runs these results, in order, so that none has to be made.
  void store(const std::string& text, const std::vector<nlohmann::ordered_json>& results) const {
    ASSERT_EQ(suite(text, {"--budget", "0"}).status, 0);
    const Suite plan = Suite::load(StateFolder(folder.path("state")));
    for (std::size_t index = 0; index < results.size(); ++index) {
      nlohmann::ordered_json object = result_object({});
      const Suite::Run run = plan.run(index);
      object.update({{"name", run.program.name},
                     {"protocol", name_of(run.point.protocol)},
                     {"seed", run.seed}});
      object.update(results[index]);
      write_file(file_of_run(index, ".json"), object.dump());
    }
  }

  static nlohmann::ordered_json took(int cycles) { return {{"cycles", cycles}}; }

  [[nodiscard]] std::string python(const std::string& script) const {
    const ProcessResult run = run_process({"python3", "-X", "utf8", "-c", script}, folder.path());
    EXPECT_EQ(run.err, "");
    return run.out;
  }

  TempFolder folder;
  std::string executable = folder.write("Écho.elf", echo_executable());
  std::string usual = std::string(kAxes) + kEcho;
};

TEST_F(Suites, RunsEachPointWithItsArgumentsAndKeepsTheOutput) {
  const ProcessResult run = suite("seeds = 7\n" + usual, {"--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  const std::vector<nlohmann::json> results = json_lines(run.out);
  ASSERT_EQ(results.size(), 3);
  EXPECT_EQ(results[0]["protocol"], "moesi");
  EXPECT_EQ(results[2]["name"], "Écho");
  EXPECT_EQ(results[2]["threads"], 2);
  EXPECT_EQ(results[2]["speedup"],
            results[0]["cycles"].get<double>() / results[2]["cycles"].get<double>());
  EXPECT_EQ(read_file(file_of_run(0, ".out")), "Größe 1 7 moesi");
  EXPECT_EQ(read_file(file_of_run(2, ".out")), "Größe 2 7 dptm");
  EXPECT_THAT(run.err, HasSubstr("wrote state/results.csv, state/speedup.svg, state/time.svg"));
}

TEST_F(Suites, FailedRunHasAReplayThatFailsAlike) {
  const ProcessResult run =
      suite(std::string(kAxes) + "program = {path = 'Écho.elf', args = [\"it's\", 2]}");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, ContainsRegex("dptm +2 +- .* FAIL\n"));
  EXPECT_THAT(run.err, HasSubstr("FAIL Écho on dptm, threads=2, seed 1: "));
  const std::string replay = nlohmann::json::parse(read_file(file_of_run(2, ".json")))["replay"];
  EXPECT_THAT(run.err, HasSubstr(replay));
  const ProcessResult again = run_process({"sh", "-c", replay});
  EXPECT_THAT(again.out, testing::StartsWith("it's"));
  EXPECT_THAT(again.err, HasSubstr("exits with status 1"));
}

TEST_F(Suites, AdditionsExtendTheFolder) {
  store(usual, {took(900), took(600), took(300)});
  const std::string more =
      "seeds = [2, 1]\nprotocols = ['litetm', 'dptm']\nthreads = [1, 2, 3]\n"
      "set.cores = 4\nset.litetm.busy_buffers = 2\n"
      "[[program]]\nname = 'new'\npath = 'Écho.elf'\n";
  const ProcessResult run = suite(more + kEcho, {"--budget", "0"});
  EXPECT_THAT(run.err, HasSubstr("the budget has left 25 of 28 runs"));
  EXPECT_THAT(run.out, ContainsRegex("dptm +2 +- .* pass, 1 of 2 seeds\n"));
  EXPECT_THAT(suite(usual).out, ContainsRegex("dptm +2 +3.00 "));
}

TEST_F(Suites, ChangedRunsLoseTheirResults) {
  store(usual, {took(900), took(600), took(300)});
  const auto expect_left = [&](const std::string& text, const char* change, int runs,
                               Words flags = {}) {
    flags.insert(flags.end(), {"--budget", "0"});
    const ProcessResult run = suite(text, flags);
    EXPECT_THAT(run.err, HasSubstr(fmt::format("last ran with {};", change)));
    EXPECT_THAT(run.err, HasSubstr(fmt::format("left {} of 3 runs", runs)));
    EXPECT_THAT(suite(usual, {"--budget", "0"}).out, HasSubstr("3 runs"));
  };
  expect_left("set.dptm.getx = true\n" + usual, "other settings", 2);
  expect_left("max_cycles = 5\n" + usual, "another max_cycles", 3);
  expect_left(usual + "env.A = 'b'", "another path, folder, args or env for Écho", 3);
  expect_left(usual + "folder = 'state'", "another path, folder, args or env for Écho", 3);
  const std::string rtl = broken_rtl(folder, {"files.f", "txc_top.sv", "./txc_top.sv"});
  expect_left(usual, "other RTL", 3, {"--rtl", rtl});

  const std::string plan = folder.path("state/plan.json");
  write_file(plan, replaced(read_file(plan), R"("testbench":")", R"("testbench":"0)"));
  EXPECT_THAT(txsim({"merge", folder.path("state")}).err, HasSubstr("3 of 3 runs have no result"));

  ASSERT_EQ(suite(usual).status, 0);
  write_file(executable, echo_executable() + "!");
  EXPECT_THAT(suite(usual, {"--budget", "0"}).err,
              ContainsRegex("another executable for .*left 3 of 3 runs"));
}

TEST_F(Suites, ExecutableThatChangesBeforeTheRunsGivesNoResult) {
  const ProcessResult run = suite_meanwhile("printf x >>Écho.elf");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("Écho.elf has changed while the suite was read"));
  EXPECT_FALSE(std::filesystem::exists(file_of_run(0, ".json")));
}

TEST_F(Suites, RebuildReachesNoRunOfASuiteThatHasBegun) {
  const ProcessResult run = suite_meanwhile("[ -e state/plan.json ] && printf x >Écho.elf");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(read_file(executable), "x");
  EXPECT_EQ(read_file(file_of_run(2, ".out")), "Größe 2 1 dptm");
}

TEST_F(Suites, ResultLastsAsLongAsTheFilesThatItsProgramRead) {
  write_file(executable, open_executable());
  const std::string text = std::string(kAxes) + "program = {path = 'Écho.elf', args = ['data']}";
  EXPECT_EQ(suite(text).status, 1);
  write_file(folder.path("data"), "1");
  EXPECT_EQ(suite(text).status, 0);
  EXPECT_THAT(suite(text, {"--budget", "0"}).out, HasSubstr("3 runs, 0 failed"));
  EXPECT_THAT(suite(text, {"--csv", "data"}).err, HasSubstr("would overwrite this input"));

  write_file(folder.path("data"), "2");
  EXPECT_EQ(suite(text, {"--shard", "1/3"}).status, 0);
  EXPECT_THAT(txsim({"merge", folder.path("state")}).err, HasSubstr("changed between two runs"));
  EXPECT_THAT(suite(text, {"--budget", "0"}).err, HasSubstr("left 2 of 3 runs"));
}

TEST_F(Suites, TextKeepsItsOwnSpaces) {
  const Suite plan = read(
      "\ufeff[[program]]\u00a0# it's\npath\u00a0= 'Écho.elf'\nargs = "
      "['a\u3000b',\u00a0\"\u00a0\"]");
  EXPECT_EQ(plan.programs.at(0).arguments, (Words{"a\u3000b", "\u00a0"}));
}

TEST_F(Suites, ShardsMergeToTheWhole) {
  const std::string text = "seeds = [1, 2]\n" + usual;
  const std::string whole = suite(text).out;
  EXPECT_THAT(suite(text, {"--shard", "1/2"}, "a").out, HasSubstr("3 runs"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("a/speedup.svg")));
  const ProcessResult early = txsim({"merge", folder.path("a")});
  EXPECT_EQ(early.status, 2);
  EXPECT_THAT(early.err, HasSubstr("3 of 6 runs have no result"));
  EXPECT_EQ(txsim({"merge", folder.path("a"), "--partial"}).status, 0);

  const ProcessResult task =
      run_process({"env", "SLURM_ARRAY_TASK_ID=2", "SLURM_ARRAY_TASK_MIN=1",
                   "SLURM_ARRAY_TASK_MAX=2", "SLURM_ARRAY_TASK_COUNT=2",
                   std::string("TXSIM=") + TXSIM_PATH, data_folder() / "sim/regress.sbatch",
                   "suite", folder.path("s.toml"), "--state", folder.path("b")});
  EXPECT_THAT(task.out, HasSubstr("3 runs"));
  EXPECT_EQ(txsim({"merge", folder.path("a"), folder.path("b")}).out, whole);
  EXPECT_EQ(read_file(folder.path("a/speedup.svg")), read_file(folder.path("state/speedup.svg")));

  ASSERT_EQ(suite("fast_forward = true\n" + text, {"--budget", "0"}, "c").status, 0);
  EXPECT_THAT(txsim({"merge", folder.path("a"), folder.path("c")}).err,
              HasSubstr("has another fast_forward"));
}

TEST_F(Suites, RegressionsAndSuitesKeepToTheirOwnFolders) {
  ASSERT_EQ(txsim({"regress", "--budget", "0", "--state", folder.path("r")}).status, 0);
  EXPECT_THAT(suite(usual, {}, "r").err, HasSubstr("r holds a regression, and not a suite"));
  store(usual, {});
  EXPECT_THAT(txsim({"regress", "--state", folder.path("state")}).err,
              HasSubstr("holds a suite, and not a regression"));
  for (const char* kept : {"s.toml", "Écho.elf", "state/plan.json", "state/time.svg"})
    EXPECT_THAT(suite(usual, {"--csv", kept}).err, HasSubstr("would overwrite")) << kept;
}

TEST_F(Suites, SpeedupsAreGeometricMeansOverEachSeedsOwnBaseline) {
  const std::string text = "protocols = 'dptm'\nthreads = 4\nseeds = [1, 2]\n" +
                           std::string(kEcho) + "[[program]]\nname = 'b'\npath = 'Écho.elf'\n";
  const auto split_run = [](int cycles, int commits, int plain, int aborted) {
    return nlohmann::ordered_json{{"cycles", cycles},
                                  {"commits", commits},
                                  {"time",
                                   {{"plain", plain},
                                    {"committed", 100},
                                    {"aborted", aborted},
                                    {"waiting", 0},
                                    {"handlers", 0}}},
                                  {"histograms", {{"reads", {{"8", 3}}}}}};
  };
  store(text, {took(1000), split_run(500, 10, 300, 100), took(90), took(10),  //
               took(1600), split_run(200, 20, 200, 200), took(180), took(20)});
  const ProcessResult run = suite(text);
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(
      run.out,
      ContainsRegex("cho +dptm +4 +4.00 +15 +0 +0 +50.0% +20.0% +30.0% +0.0% +0.0% +pass\n"));
  EXPECT_THAT(run.out, ContainsRegex("b +dptm +4 +9.00 "));
  EXPECT_THAT(run.out, ContainsRegex("geometric mean +dptm +4 +6.00\n"));
  EXPECT_THAT(read_file(folder.path("state/speedup.svg")), HasSubstr("threads=4: speedup 6.000"));
  EXPECT_THAT(read_file(folder.path("state/time.svg")), HasSubstr("threads=4: aborted 0.075"));
  EXPECT_EQ(python(R"(
import csv
row = list(csv.DictReader(open("state/results.csv")))[5]
print(row["seed"], row["speedup"], row["time.aborted"], row["histograms.reads.8"]))"),
            "2 8.0 200 3\n");
}

TEST_F(Suites, PartialRunOrFailedBaselineGivesNoSpeedup) {
  const std::string text = usual + "[[program]]\nname = 'b'\npath = 'Écho.elf'\n";
  store(text, {took(900),
               took(600),
               {{"cycles", 5}, {"partial", true}},
               {{"cycles", 900}, {"result", "fail"}, {"message", "it broke"}},
               took(600),
               took(300)});
  const ProcessResult run = suite(text);
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out,
              ContainsRegex("cho +dptm +1 +1.50 [^\n]* pass\n[^\n]* dptm +2 +- [^\n]* PARTIAL\n"));
  EXPECT_THAT(run.out, ContainsRegex("b +dptm +2 +- [^\n]* pass, no baseline\n"));
  EXPECT_THAT(run.out, testing::Not(HasSubstr("geometric mean")));
  EXPECT_THAT(run.err, HasSubstr("FAIL b on moesi, threads=1, seed 1: it broke"));
}

TEST_F(Suites, RunWithNoCyclesSaysWhyItHasNoSpeedup) {
  const std::string text = "fast_forward = true\n" + usual;
  store(text, {took(0), took(0), took(0)});
  EXPECT_THAT(suite(text).out, ContainsRegex("dptm +2 +- .* but fast-forwarded to its end\n"));
}

TEST_F(Suites, NamesStayTextInTheCsvFileAndThePlots) {
  const std::string name = R"(=A1, "<b>" & ../ü)";
  const std::string text = usual + "name = '" + name + "'";
  store(text, {took(900), took(600), took(300)});
  ASSERT_EQ(suite(text, {"--csv", "own.csv"}).status, 0);
  EXPECT_EQ(python(R"(
import csv, xml.etree.ElementTree as xml
print(next(csv.DictReader(open("own.csv")))["name"])
for plot in "speedup", "time":
    print(*(text for text in xml.parse(f"state/{plot}.svg").getroot().itertext() if "A1" in text)))"),
            fmt::format("'{0}\n{0}\n{0}\n", name));
}

TEST_F(Suites, SettingsGoToTheProtocolsThatTheyConcern) {
  using testing::ElementsAre;
  using testing::Pair;
  write_file(folder.path("m.toml"), "scheduler = 'ats'\nbench.iterations = 5\nlitetm.harts = 2");
  const Suite plan = read("Machine = 'm.toml'\n[set]\nbench.attempts = 3\n" + std::string(kEcho));
  EXPECT_THAT(plan.settings_at(kBaselinePoint),
              ElementsAre(Pair("cores", "1"), Pair("threads", "1")));
  EXPECT_THAT(plan.settings_at({Protocol::kDptm, 32}),
              ElementsAre(Pair("bench.attempts", "3"), Pair("cores", "32"),
                          Pair("scheduler", "ats"), Pair("threads", "32")));
  EXPECT_EQ(plan.config_at({Protocol::kLiteTm, 64}).cores, 32);
  EXPECT_EQ(read(usual).config_at(kBaselinePoint).cores, 4);

  const Suite with_env = read(usual + "env = {'Ñ' = 'T={threads}', n = 5}");
  EXPECT_THAT(with_env.arguments_of(with_env.run(2), {}),
              testing::IsSupersetOf({"--env", "Ñ=T=2", "n=5"}));
}

TEST_F(Suites, MistakesAreRefusedBeforeAnyRun) {
  const std::string echo = kEcho;
  std::string many_seeds = "seeds = [0";
  for (int seed = 1; seed < 7000; ++seed) many_seeds += fmt::format(",{}", seed);
  many_seeds += "]\n";
  std::string deep = "a";
  for (int level = 0; level < 100'000; ++level) deep += ".a";
  for (const auto& [text, message] : Assignments{
           {"", ": it has no [[program]]"},
           {"thread = 2\n" + echo, ":1: unknown key 'thread'; did you mean 'threads'?"},
           {"protocols = ['dtpm']\n" + echo, ":1: unknown protocol 'dtpm'; did you mean 'dptm'?"},
           {"protocols = [dptm]",
            ":1: Error while parsing value: could not determine value type; text needs quotes"},
           {"protocols = “dptm”", ":1: what is not ASCII must stand in straight quotes"},
           {"threads = [1,\n65]\n" + echo, ":2: a thread count must be at most 64"},
           {"threads = '4'\n" + echo, ":1: a thread count must be a whole number"},
           {"threads = []\n" + echo, ":1: threads is empty"},
           {"seeds = [1, 2, 1]\n" + echo, ":1: item 3 of seeds repeats an earlier one"},
           {"Seeds = 1\nseeds = 2\n" + echo, ":2: seeds is also set at "},
           {"allow_write = 1\n" + echo, ":1: allow_write must be true or false"},
           {"machine = 'tinny'\n" + echo, ":1: no machine 'tinny'"},
           {"[set]\nl1.set = 4\n" + echo, ":2: unknown setting 'l1.set'; did you mean 'l1.sets'?"},
           {"[set]\nthreads = 4\n" + echo, ":2: threads belongs above the first table"},
           {"[set]\nhmtx.sla = false\n" + echo,
            ":2: no run of this suite has the setting hmtx.sla"},
           {"[set]\ncores = 33\nlitetm.harts = 2\n" + echo, ":3: litetm.harts=2 allows 32 cores"},
           {echo + "seeds = 1", ":4: seeds belongs above the first [[program]]"},
           {echo + "folder = 'nowhere'", "nowhere is no folder"},
           {echo + "env = {'A=B' = 'c'}", ":4: 'A=B' cannot name a variable"},
           {echo + echo, "s.toml:1 is named 'Écho' too"},
           {"[[program]]\nname = 'a'", ":1: this [[program]] has no path"},
           {"[[program]]\npath = 'Écho.elf'\nargs = '-t 4'", ":3: args must be a list"},
           {"[[program]]\npath = 'écho.elf'", "écho.elf: cannot read"},
           {"[[program]]\npath = 's.toml'", "this is no ELF file"},
           {many_seeds + echo, "000 runs, and the limit is 100000"},
           {deep + " = 1", ":1: it nests deeper than the limit of 16"},
           {std::string((1 << 20) + 1, '#'), ": larger than the limit of 1 MiB"}}) {
    const ProcessResult run = suite(text);
    EXPECT_EQ(run.status, 2) << message;
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr("s.toml:"), HasSubstr(message)));
  }
  EXPECT_FALSE(std::filesystem::exists(folder.path("state")));
  EXPECT_THAT(suite(replaced(usual, "{threads}", "{thread}"), {"--budget", "0"}).err,
              HasSubstr(":6: {thread} is not replaced; did you mean '{threads}'?"));
}

}  // namespace
}  // namespace txc
