// Programs whose transactions outgrow the caches or outlast their time on a core.
#include "verif/tests/program_support.hpp"

namespace txc {
namespace {

// ---- The four kernels

class Kernels : public testing::TestWithParam<ProgramWorkload> {};
INSTANTIATE_TEST_SUITE_P(, Kernels, testing::ValuesIn(kKernels.begin(), kKernels.end()),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(Kernels, PassOnEachSingleThreadProtocol) {
  for (const Protocol protocol : protocols_where(std::not_fn(&Traits::keeps_versions))) {
    const Config config =
        machine("small", protocol,
                GetParam().name == "maze" ? "threads=2 bench.iterations=1" : "bench.iterations=6");
    const Totals totals = pass_program(*make_program(GetParam().name, config), config).totals;
    EXPECT_GT(totals.commits + totals.fallbacks, 0);
    EXPECT_TRUE(totals.fallbacks == 0 || !traits_of(protocol).has_tokens);
  }
}

TEST_P(Kernels, AreRightOverALongRunAndObjectToWorkThatIsLost) {
  const auto program = GetParam().make({.iterations = 400});
  Memory memory;
  Rng rng(1, Rng::Stream::kWorkload);
  HostCpu preparer(memory);
  program->prepare(preparer, rng);
  const Memory untouched = memory;
  HostTxCpu cpu(memory);
  program->run(cpu, rng);
  EXPECT_EQ(program->objection(memory), "");
  EXPECT_NE(program->objection(untouched), "");
}

// ---- More threads than harts

class Preemption : public EachProtocol {};
TXC_ON_PROTOCOLS_WHERE(Preemption, !traits.keeps_versions && !traits.validates_values);

TEST_P(Preemption, TwentyThreadsShareFourCores) {
  const Config config =
      machine("small", GetParam(), "threads=20 bench.quantum=400 bench.iterations=2");
  const RunResult result = pass_program(*make_program("false-last", config), config);
  EXPECT_EQ(result.totals.commits + result.totals.fallbacks, 40);
  if (traits_of(GetParam()).has_tokens) {
    EXPECT_GT(result.counters.at("tokens.switches"), 0);
  }
}

// Thread 0 loses its first attempt, and backs off for several quanta. The others only compute.
TEST(BackOff, IsPreemptedSoThatTheRetryIsNot) {
  const Config config =
      machine("small", Protocol::kBestEffort, "threads=5 bench.quantum=1000 bench.backoff=20000");
  int attempts = 0;
  Threads program(config, [&](TxCpu& cpu) {
    if (cpu.thread_id() != 0) return cpu.compute(20'000);
    cpu.atomically([&] {
      if (++attempts == 1) cpu.fault("once");
      cpu.compute(1);
    });
  });
  const Totals totals = pass_program(program, config).totals;
  EXPECT_EQ(totals.aborts.at(static_cast<std::size_t>(Cause::kOther)), 0);
  EXPECT_EQ(totals.commits, 1);
  EXPECT_EQ(attempts, 2);
}

// ---- No bound

class Unbounded : public EachProtocol {
 protected:
  // Thread 0 writes four times the L2's size, while the others count. Returns the words that
  // changed.
  static Addr write_four_l2s(bool cancels) {
    const Config config = machine("small", GetParam());
    const Addr end = kBig + 4 * config.l2.sets * config.l2.ways * kLineBytes;
    bool done = false;
    std::uint64_t counted = 0;
    Threads program(config, [&](TxCpu& cpu) {
      for (; cpu.thread_id() != 0 && !done; ++counted) {
        cpu.atomically([&] { increment(cpu, 0); });
        cpu.compute(1000);
      }
      if (cpu.thread_id() != 0) return;
      cpu.atomically_unless_cancelled([&] {
        for (Addr addr = kBig; addr < end; addr += kLineBytes) cpu.store(addr, 8, addr);
        if (cancels) cpu.cancel();
      });
      done = true;
    });
    EXPECT_EQ(pass_program(program, config).totals.fallbacks, 0);
    EXPECT_GT(counted, 100);
    EXPECT_EQ(program.end.read(0, 8), counted);
    Addr changed = 0;
    for (Addr addr = kBig; addr < end; addr += kLineBytes)
      changed += program.end.read(addr, 8) == 0 ? 0 : 1;
    return changed;
  }

  static constexpr Addr kBig = 0x10'0000;
};
TXC_ON_PROTOCOLS_WHERE(Unbounded, traits.has_tokens);

TEST_P(Unbounded, WriteSetOfFourL2sCommitsBesideOthers) { EXPECT_EQ(write_four_l2s(false), 8192); }

TEST_P(Unbounded, WriteSetOfFourL2sIsRolledBackExactly) { EXPECT_EQ(write_four_l2s(true), 0); }

TEST_P(Unbounded, ExceptionCommitsAndFaultFailsAtOnce) {
  const Config config = machine("small", GetParam());
  Threads throws(config, [](TxCpu& cpu) {
    EXPECT_THROW(cpu.atomically([&] {
      increment(cpu, 0);
      throw std::range_error("mine");
    }),
                 std::range_error);
  });
  EXPECT_EQ(pass_program(throws, config).totals.commits, 4);
  EXPECT_EQ(throws.end.read(0, 8), 4);
  Threads wild(config, [](TxCpu& cpu) { cpu.atomically([&] { cpu.load(3, 8); }); });
  EXPECT_THAT(try_program(wild, config).failure,
              testing::Optional(testing::HasSubstr("0x3 is misaligned")));
}

}  // namespace
}  // namespace txc
