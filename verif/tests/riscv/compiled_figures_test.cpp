// What a run of a program reports: regions of interest, time, histograms, and partial results.
#include <csignal>

#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

std::uint64_t total_time(const nlohmann::json& result) {
  std::uint64_t sum = 0;
  for (const nlohmann::json& cycles : result.at("time")) sum += cycles.get<std::uint64_t>();
  return sum;
}

TEST_P(CompiledOn, EveryFigureCoversTheRegionAlone) {
  compile("verif/programs/region.c");
  for (const char* flags : {"", "--fast-forward"}) {
    const Run run = expect_pass(on(flags));
    const bool has_hardware = traits_of(GetParam()).thread_transactions;
    EXPECT_EQ(run.result["commits"], has_hardware ? 10 : 0);
    EXPECT_EQ(run.result["fallbacks"], has_hardware ? 0 : 10);
    EXPECT_LT(run.result["accesses"], 10 * 40);  // ten transactions, as any GCC compiles them
    EXPECT_LT(run.counter("l1.misses"), 15);
    EXPECT_LT(run.counter("exec.instructions"), 1000);
    EXPECT_EQ(run.counter("exec.system_calls"), 0);
    EXPECT_EQ(total_time(run.result), run.result["cycles"]);
    EXPECT_GT(run.result["time"]["committed"], 0);
    EXPECT_EQ(run.result["time"]["aborted"], 0);
    EXPECT_EQ(run.result["time"]["handlers"] > 0, traits_of(GetParam()).has_tokens);
  }
}

TEST_P(CompiledOn, FastForwardingResumesAfterEachRegion) {
  compile("verif/programs/regions.c");
  const Run run = expect_pass(on("--fast-forward --max-cycles 400000"), {"alternate"});
  EXPECT_GT(run.counter("exec.fast_forwarded"), 4'000'000);
  EXPECT_GT(run.result["time"]["waiting"], 0);
  EXPECT_EQ(total_time(run.result), 4 * run.result["cycles"].get<std::uint64_t>());
}

class CompiledRegions : public Compiled {
 protected:
  CompiledRegions() { compile("verif/programs/regions.c"); }
};

TEST_F(CompiledRegions, HistogramsCountTransactionsUnderTheLockToo) {
  for (const char* flags : {"--protocol moesi", "--protocol besteffort"}) {
    const nlohmann::json histograms = expect_pass(flags, {"measure_sets"}).result["histograms"];
    EXPECT_EQ(histograms["read_set"], (nlohmann::json{{"8", 5}}));
    EXPECT_EQ(histograms["write_set"], (nlohmann::json{{"4", 5}}));
    EXPECT_GE(histograms["length"]["512"], 4);
  }
}

TEST_F(CompiledRegions, ARunAtItsLimitIsPartialAndLeavesOutItsClosingAbort) {
  const Run run = exec("--protocol tokentm --max-cycles 100000", {"never_commit"});
  EXPECT_EQ(run.status, 1);
  EXPECT_EQ(run.printed, "begun\n");
  EXPECT_EQ(run.result["partial"], true);
  EXPECT_EQ(run.result["cycles"], 100000);
  EXPECT_THAT(run.result["aborts"], testing::Each(0));
  EXPECT_EQ(run.counter("tokens.ending_cycles"), 0);
}

TEST_F(CompiledRegions, AnInterruptedRunPrintsItsFiguresAndEndsByTheSignal) {
  const ProcessResult run = run_process(
      {"bash", "-c",
       R"("$@" & until [ -s printed ] || ! kill -0 $!; do sleep 0.05; done; kill $!; wait $!)",
       "bash", TXSIM_PATH, "exec", "program.elf", "--stdout", "printed", "--csv", "runs.csv", "--",
       "never_commit"},
      folder.path());
  EXPECT_EQ(run.status, 128 + SIGTERM);
  EXPECT_THAT(run.out,
              testing::ContainsRegex("program +dptm +4 +1 +[1-9][0-9]+ .*FAIL, partial\n"));
  EXPECT_THAT(read_file(folder.path("runs.csv")), testing::HasSubstr(",partial,"));
}

TEST_F(CompiledRegions, TheTableShowsFallbacksAndWhatOverflowed) {
  const ProcessResult run =
      txsim({"exec", folder.path("program.elf"), "--protocol", "besteffort", "--", "overflow"});
  EXPECT_THAT(run.out,
              testing::ContainsRegex("commits +aborts +fallbacks .*\n.* 0 +2 +2 +[0-9.]+ +pass\n"));
  EXPECT_THAT(run.out, testing::EndsWith("  capacity aborts: L1 set 1, write buffer 1\n"));
}

TEST_F(CompiledRegions, ATerminalShowsProgressAndKeepsTheOutput) {
  const ProcessResult run =
      run_process({"python3", "-c", "import pty, sys; pty.spawn(sys.argv[1:])", TXSIM_PATH, "exec",
                   folder.path("program.elf"), "--protocol", "moesi", "--max-cycles", "150000",
                   "--", "never_commit"});
  EXPECT_THAT(run.out, testing::ContainsRegex("begun\r\n.*program: cycle 131072.*\r\x1b\\[Kname "));
}

TEST_F(Compiled, EachRunOfASweepGetsTheSameInput) {
  compile("verif/programs/cases.c");
  input = "typed";
  const Run run =
      exec("--sweep protocol=moesi,besteffort --set bench.attempts=3 --csv ../runs.csv", {"echo"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.printed, "typedtyped");
  EXPECT_THAT(read_file(folder.path("runs.csv")),
              testing::ContainsRegex("time.plain.*\nmoesi,pass.*\nbesteffort,pass"));
}

}  // namespace
}  // namespace txc
