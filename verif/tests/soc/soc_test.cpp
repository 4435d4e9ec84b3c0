// Programs on the reference SoC's Ibex cores, under every checker. Each protocol has one model
// here.
#include "tb/soc/soc.hpp"

#include "tb/soc/image.hpp"
#include "tb/soc/memory_map.hpp"
#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

constexpr int kSocKilobytes = 256;
constexpr const char* kSocCases = "verif/programs/soc/cases.c";

// As few as the protocol's tests need, since each core adds to the cost of the model.
int soc_cores(Protocol protocol) {
  if (protocol == Protocol::kBestEffort) return 5;
  if (protocol == Protocol::kTokenTm || protocol == Protocol::kLiteTm) return 3;
  return protocol == Protocol::kHmtx ? 4 : 2;
}

class CompiledSoc : public Compiled {
 protected:
  void compile_for_soc(const std::string& source, Words flags = {}) const {
    flags.emplace_back("--soc");
    compile(source, flags);
  }

  [[nodiscard]] Run soc(Protocol protocol, const std::string& arguments, Words flags = {}) const {
    flags.insert(flags.begin(),
                 {"soc", folder.path("program.elf"), "--json", "--failure-wave", "none", "--ram",
                  std::to_string(kSocKilobytes), "--protocol", std::string(name_of(protocol)),
                  "--cores", std::to_string(soc_cores(protocol))});
    flags.emplace_back("--");
    for (const std::string_view word : words(arguments)) flags.emplace_back(word);
    const ProcessResult run = txsim(flags);
    return {run, nlohmann::json::parse(run.out, nullptr, false), run.err};
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Run passes(Protocol protocol, const std::string& arguments, Words flags = {}) const {
    flags.insert(flags.end(), {"--max-cycles", "3000000"});
    Run run = soc(protocol, arguments, flags);
    EXPECT_EQ(run.status, 0) << arguments << '\n' << run.err;
    return run;
  }
};

class CompiledSocOn : public CompiledSoc, public testing::WithParamInterface<Protocol> {};
TXC_ON_EACH_PROTOCOL(CompiledSocOn);

TEST_P(CompiledSocOn, RunsTheBank) {
  compile_for_soc("examples/riscv/bank.c");
  const Run run = passes(GetParam(), fmt::format("-n 24 -t {}", soc_cores(GetParam()) - 1));
  EXPECT_THAT(run.printed, HasSubstr("24 transfers, 0 failed audits, 0 wrong balances"));
  EXPECT_EQ(run.result.at("exit_status"), 0);
  const int commits = run.result.at("commits");
  EXPECT_EQ(commits + run.result.at("fallbacks").get<int>(), 25);
  EXPECT_EQ(commits > 0, traits_of(GetParam()).thread_transactions);
}

TEST_P(CompiledSocOn, KeepsTransactionsWhole) {
  compile_for_soc(kSocCases);
  const Run run = passes(GetParam(), "misaligned timer device wild_access restart atomics");
  EXPECT_THAT(run.printed, ContainsRegex("(^|\n)once\n$"));
  EXPECT_EQ(run.printed.find("once"), run.printed.rfind("once"));
}

class CompiledSocSpeculating : public CompiledSocOn {};
TXC_ON_PROTOCOLS_WHERE(CompiledSocSpeculating, traits.thread_transactions);

TEST_P(CompiledSocSpeculating, LeavesTheWriteBufferOrADoomedLoop) {
  compile_for_soc(kSocCases);
  const Run full = passes(GetParam(), "full_buffer");
  const int overflows = traits_of(GetParam()).buffers_writes ? 3 : 0;
  EXPECT_EQ(full.result.at("aborts").at("capacity"), overflows);
  EXPECT_EQ(full.result.at("fallbacks"), overflows);
  EXPECT_GE(passes(GetParam(), "doomed_loop").result.at("aborts").at("conflict"), 1);
  // With tokens, core 0 aborts its own transaction before it settles DMA's conflict.
  EXPECT_GE(passes(GetParam(), "dma_conflict").result.at("aborts").at("conflict"),
            traits_of(GetParam()).has_tokens ? 1 : 2);
  EXPECT_EQ(passes(GetParam(), "exit_beside_transaction").result.at("commits"), 0);
  passes(GetParam(), "exit_during_dma");
}

TEST_P(CompiledSocSpeculating, SurvivesAMemoryErrorUnlessItLasts) {
  constexpr Addr kFaulty = soc::kRamBase + 0x18000;
  compile_for_soc(kSocCases);
  const Config config =
      soc::configure(machine("small", GetParam(), fmt::format("cores={}", soc_cores(GetParam()))),
                     kSocKilobytes << 10);
  for (const bool lasts : {false, true}) {
    std::string printed;
    const soc::Invocation invocation{
        .image = soc::load_image(folder.path("program.elf"), {"cases", "memory_error"},
                                 config.soc_ram_bytes),
        .print = [&](char byte) { printed += byte; }};
    soc::Outcome outcome;
    const RunResult result = drive(config, [&](Machine& machine, const CacheView& /*view*/) {
      lasts ? machine.memory().fail_every_read(kFaulty) : machine.memory().fail_next_read(kFaulty);
      soc::run(machine, invocation, outcome);
    });
    EXPECT_EQ(result.totals.aborts.at(static_cast<std::size_t>(Cause::kOther)), 1);
    EXPECT_EQ(outcome.exit_status, lasts ? 139 : 0) << printed;
    EXPECT_THAT(printed, testing::MatchesRegex(lasts ? ".*a failed load.*0x80018000\n" : ""));
  }
}

TEST_F(CompiledSoc, PipelineIsFasterThanOneCore) {
  compile_for_soc("examples/riscv/pipeline.c");
  const Run pipelined = passes(Protocol::kHmtx, "");
  const Run alone = passes(Protocol::kHmtx, "sequential");
  EXPECT_THAT(pipelined.printed, HasSubstr("the list is right"));
  EXPECT_GT(pipelined.result.at("commits"), 80);
  EXPECT_GT(alone.result.at("cycles").get<double>(),
            1.3 * pipelined.result.at("cycles").get<double>());
}

TEST_F(CompiledSoc, QueueAllocatesAndRestartsInTransactions) {
  compile_for_soc("examples/riscv/queue.c");
  EXPECT_THAT(passes(Protocol::kBestEffort, "200").printed, HasSubstr("46 primes below 200"));
}

class CompiledSocBuffering : public CompiledSocOn {};
TXC_ON_PROTOCOLS_WHERE(CompiledSocBuffering, traits.buffers_writes);

TEST_P(CompiledSocBuffering, OneWordTransactionTakesAtMost45Cycles) {
  compile_for_soc(kSocCases);
  const Run run = passes(GetParam(), "latency");
  EXPECT_EQ(run.result.at("commits"), 40);
  EXPECT_LE(std::stoi(std::string(words(run.printed).back())), 45);
}

TEST_F(CompiledSoc, CheckpointHoldsWithoutOptimization) {
  compile_for_soc(kSocCases, {"-O0", "-march=rv32im"});
  passes(Protocol::kBestEffort, "misaligned restart doomed_loop");
  passes(Protocol::kHmtx, "misaligned restart");  // under the lock
}

TEST_F(CompiledSoc, HasItsDevicesAndWritesAHistory) {
  compile_for_soc(kSocCases);
  const Run run = passes(Protocol::kRtm, "dma_copy new_code doomed_loop echo",
                         {"--stdin", folder.write("input", "idmmn\v"), "--history",
                          folder.path("history.jsonl"), "--set", "stalls=20"});
  EXPECT_THAT(run.printed, HasSubstr("hello\n"));
  EXPECT_THAT(read_file(folder.path("history.jsonl")), HasSubstr("\"commit\""));
}

TEST_F(CompiledSoc, ReportsACrashOrAHang) {
  compile_for_soc(kSocCases);
  const auto fails = [&](const char* arguments, const Words& flags, const char* pattern) {
    Run run = soc(Protocol::kRtm, arguments, flags);
    EXPECT_EQ(run.status, 1) << run.err;
    EXPECT_THAT(run.err, ContainsRegex(pattern));
    return run.result;
  };
  EXPECT_EQ(fails("no_such_case", {}, "exits with status 1").at("exit_status"), 1);
  EXPECT_EQ(fails("crash", {}, "core 0: a failed store at pc 0x8.*, address 0x00002044")
                .at("exit_status"),
            139);
  fails("deadlock", {}, "hangs: every core waits for an interrupt.*cores fetch from 0x8");
  // It outlasts the watchdog's limit, which must not take its fetches for a deadlock of the RTL.
  fails("spin", {"--max-cycles", "90000"}, "hangs: it has not ended within --max-cycles 90000");

  compile_for_soc("examples/riscv/bank.c");
  fails("-t 2", {}, "pthread_create: no core is free");
}

TEST_F(CompiledSoc, SlowHangIsFoundWithNoLimitGiven) {
  compile_for_soc(kSocCases);
  const Run run = soc(Protocol::kMoesi, "spin");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("hangs: no core has written anything since"));
}

TEST_F(CompiledSoc, SlowWaveformShowsTheCores) {
  compile_for_soc(kSocCases);
  const std::string wave = folder.path("soc.fst");
  passes(Protocol::kMoesi, "new_code", {"--wave", wave, "--wave-to", "200"});
  const std::string dump = run_process({"fst2vcd", wave}).out;
  EXPECT_THAT(dump, HasSubstr("module u_ibex_core"));
  EXPECT_THAT(dump, HasSubstr("\nb10000000000000000000000000000000 "));  // the start of RAM
}

TEST_F(CompiledSoc, RefusesBadInput) {
  const std::string program = folder.path("program.elf");
  const auto refuses = [&](const Words& command, const char* reason) {
    const ProcessResult run = run_process(command);
    EXPECT_EQ(run.status, 2) << run.err;
    EXPECT_THAT(run.err, HasSubstr(reason));
  };
  compile("examples/riscv/bank.c");
  refuses({TXSIM_PATH, "soc", program}, "cores are RV32; build it with txcc --soc");
  compile_for_soc("examples/riscv/bank.c", {"-Wl,--section-start=.bss=0x80040000"});
  refuses({TXSIM_PATH, "soc", program, "--ram", "256"}, "RAM is the 256 kB from 0x80000000");
  refuses({TXSIM_PATH, "soc", program, "--ram", "300"}, "a power of two");
  refuses({TXSIM_PATH, "soc", program, "--cores", "9"}, "the SoC has 1 to 8 cores");
  refuses({TXSIM_PATH, "soc", program, "--set", "scheduler=pool"}, "with no scheduler");
  refuses({TXSIM_PATH, "soc", program, "--", std::string(600, 'x')}, "it has room for 504");
  refuses({TXSIM_PATH, "soc", folder.write("short.elf", read_file(program).substr(0, 300))},
          "it is truncated");
  refuses({"env", "IBEX=" + folder.path(), TXSIM_PATH, "soc", program}, "pythondata-cpu-ibex");
}

}  // namespace
}  // namespace txc
