// txcc's runtime on glibc: the heap in transactions, -fgnu-tm, and the headers for STAMP.
#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

class CompiledInHardware : public CompiledOn {};
TXC_ON_PROTOCOLS_WHERE(CompiledInHardware, traits.thread_transactions);

TEST_P(CompiledInHardware, TheHeapNeitherJoinsTransactionsNorSendsThemToTheLock) {
  compile("verif/programs/heap.c");
  const nlohmann::json apart = expect_pass(on("--fast-forward"), {"keep_to_oneself"}).result;
  EXPECT_EQ(apart["commits"], 96);
  EXPECT_EQ(apart["aborts"]["conflict"], 0);

  const nlohmann::json trade = expect_pass(on("--fast-forward"), {"trade"}).result;
  EXPECT_EQ(trade["commits"], 96);
  EXPECT_EQ(trade["fallbacks"], 0);
  EXPECT_EQ(trade["counters"].value("aborts.true_conflict", 0), 0);

  const nlohmann::json touch = expect_pass(on("--fast-forward"), {"touch_first"}).result;
  EXPECT_EQ(touch["commits"], 16);
  EXPECT_THAT(touch["aborts"], testing::Each(0));
}

TEST_F(Compiled, ARestartUndoesMallocAndFree) {
  compile("verif/programs/heap.c");
  for (const char* flags : {"--protocol moesi", "--protocol tokentm", "--fast-forward"})
    expect_pass(flags, {"restart"});
}

TEST_F(Compiled, ARestartUnderTheLockAllowsForTheKernelAndOtherThreads) {
  compile("verif/programs/restarts.c");
  for (const char* name : {"call_kernel", "take_signal", "draw"})
    expect_pass("--protocol moesi", {name});
}

TEST_P(CompiledOn, GnuTransactionsRunInHardwareWhereThereIsAny) {
  compile("verif/programs/gnu_tm.c", {"-fgnu-tm"});
  // As RISC-V code, the handlers would take over ten million cycles for these conflicts.
  const char* flags = traits_of(GetParam()).has_tokens ? "--set tokens.handlers=host" : "";
  const nlohmann::json result = expect_pass(on(flags)).result;
  EXPECT_EQ(result["commits"].get<int>() + result["fallbacks"].get<int>(), 1200);
  EXPECT_EQ(result["commits"] > 1000, traits_of(GetParam()).thread_transactions);
}

TEST_F(Compiled, GnuTransactionsCancelAndCallWhatIsNotSafe) {
  for (const char* level : {"-O0", "-O2"}) {
    compile("verif/programs/gnu_tm_cancel.cpp", {"-fgnu-tm", level});
    EXPECT_EQ(expect_pass("--protocol moesi").printed, "0\n1\n");
    const Run run = expect_pass("--protocol tokentm");
    EXPECT_EQ(run.printed, "0\n1\n");
    EXPECT_EQ(run.result["fallbacks"], 2);  // to print
  }
}

TEST_P(CompiledInHardware, AReleasedLineMayChange) {
  compile("verif/programs/stamp_headers.c");
  const Run kept = expect_pass(on("--fast-forward"));
  EXPECT_EQ(kept.printed, "4 threads\nsaw 1\n");
  EXPECT_EQ(kept.result["aborts"]["conflict"], 1);
  const Run released = expect_pass(on("--fast-forward --set threads=2"), {"release"});
  EXPECT_EQ(released.printed, "2 threads\nsaw 0\n");
  EXPECT_EQ(released.result["aborts"]["conflict"], 0);
}

TEST_F(Compiled, ParallelLoopsPrintWhatTheSequentialOnesDo) {
  compile("examples/riscv/loops.c");
  const Run sequential = expect_pass("--protocol hmtx", {"sequential"});
  const Run parallel = expect_pass("--protocol hmtx");
  EXPECT_THAT(sequential.printed, testing::HasSubstr("block 24:"));
  EXPECT_EQ(parallel.printed, sequential.printed);
  EXPECT_GT(parallel.result["commits"], 24);
  EXPECT_EQ(expect_pass("--protocol moesi").printed, sequential.printed);
}

TEST_F(Compiled, LoopsThatResistSpeculationHaveTheirSequentialEffect) {
  compile("verif/programs/loop_cases.c");
  for (const char* name : {"chain", "transactions", "locks"})
    expect_pass("--protocol hmtx", {name});
  EXPECT_EQ(expect_pass("--protocol hmtx", {"flights"}).printed, "0\n40\n80\n120\n");
  EXPECT_EQ(expect_pass("--protocol hmtx", {"items"}).printed,
            "0 1 2 3 |\n4 5 6 7 |\n8 9 10 11 |\n");
}

class CompiledSelfChecking : public Compiled, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, CompiledSelfChecking, testing::Values("barrier", "posix", "printf"),
                         name_of_test);

TEST_P(CompiledSelfChecking, Passes) {
  compile("verif/programs/" + GetParam() + ".c");
  EXPECT_EQ(expect_pass("").err, "");
}

TEST_F(Compiled, LoopGetsThroughAlthoughTheOtherHartEvictsItsLine) {
  compile("verif/programs/starved_loop.c");
  const Run run = expect_pass(
      "--protocol litetm --machine tiny --cores 1 --set litetm.harts=2 --set stalls=0 --set "
      "l1.sets=1 --set l1.ways=1");
  EXPECT_GT(run.counter("home.starvations"), 0);
}

// Without txcc its exception takes millions of instructions, in which libgcc sorts its tables.
TEST_F(Compiled, TheStockCompilersCxxRuns) {
  build("verif/programs/threads.cpp",
        {"riscv64-linux-gnu-g++", "-std=c++20", "-O2", "-fopenmp", "-static"});
  EXPECT_EQ(expect_pass("--fast-forward").printed, "caught 150\n");
  compile("verif/programs/threads.cpp", {"-std=c++20", "-fopenmp"});
  EXPECT_EQ(expect_pass("").printed, "caught 150\n");
}

TEST_F(Compiled, ADynamicExecutableIsToldHowToBeStatic) {
  build("verif/programs/posix.c", {"riscv64-linux-gnu-gcc", "-O2", "-Wl,--no-as-needed", "-lm"});
  const ProcessResult run = txsim({"exec", folder.path("program.elf")});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, testing::ContainsRegex("linked dynamically.*gcc -static"));
}

}  // namespace
}  // namespace txc
