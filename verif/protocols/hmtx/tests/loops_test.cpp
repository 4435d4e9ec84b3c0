// The loop runtime and the workloads.
#include "sim/runs/bench.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/machine/memory_map.hpp"
#include "tb/runtime/host_cpu.hpp"
#include "tb/runtime/port_cpu.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

RunResult try_loop(const Loop& loop, const Config& config, std::uint64_t seed = 1) {
  static ModelBuilder builder({});
  return run_bench(builder, {config, seed}, loop);
}

RunResult pass_loop(const Loop& loop, const Config& config, std::uint64_t seed = 1) {
  RunResult result = try_loop(loop, config, seed);
  EXPECT_EQ(result.failure, std::nullopt) << "seed " << seed;
  return result;
}

RunResult bench(std::string_view name, const std::string& preset, const std::string& settings) {
  const Config config = machine(preset, Protocol::kHmtx, settings);
  return pass_loop(*make_loop(name, config, 1), config);
}

std::uint64_t aborted(const RunResult& result, Cause cause) {
  return result.totals.aborts.at(static_cast<std::size_t>(cause));
}

// Stage 1 reads a byte of input, and stage 2 is the test's own.
class ByteLoop final : public Loop {
 public:
  using Work = std::function<bool(Cpu&, std::uint64_t, Output&)>;

  ByteLoop(std::string input, Work work) : input_(std::move(input)), work_(std::move(work)) {}

  [[nodiscard]] std::string_view input() const override { return input_; }
  std::optional<std::uint64_t> advance(Cpu& /*cpu*/, std::uint64_t /*index*/,
                                       Input& input) const override {
    return input.left() == 0 ? std::nullopt : std::optional(input.read(1));
  }
  bool work(Cpu& cpu, std::uint64_t item, Output& output) const override {
    return work_(cpu, item, output);
  }
  [[nodiscard]] std::string objection(std::string_view /*output*/) const override { return ""; }

 private:
  std::string input_;
  Work work_;
};

// ---- Every workload in every paradigm that suits it

class Workloads : public testing::TestWithParam<LoopWorkload> {};
INSTANTIATE_TEST_SUITE_P(, Workloads, testing::ValuesIn(kLoops),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(Workloads, GiveTheSequentialOutputFaster) {
  const auto cycles = [](const std::string& paradigm) {
    const RunResult result =
        bench(GetParam().name, "small", "bench.iterations=12 bench.paradigm=" + paradigm);
    EXPECT_GT(result.counters.at("loop.output_bytes"), 0);
    EXPECT_EQ(result.totals.commits >= 12, paradigm != "sequential");
    return result.cycles;
  };
  const Cycle sequential = cycles("sequential");
  EXPECT_LT(cycles("dswp"), sequential * 3 / 2);
  for (const char* paradigm : {"doacross", "psdswp", "auto"})
    EXPECT_LT(cycles(paradigm), sequential * 2 / 3) << paradigm;
}

TEST_P(Workloads, SurviveTinyCachesAndInterrupts) {
  for (const std::string overflow : {"abort", "memory"}) {
    const RunResult result = bench(GetParam().name, "tiny",
                                   "bench.iterations=4 bench.timer=300 hmtx.overflow=" + overflow);
    EXPECT_EQ(aborted(result, Cause::kCapacity) > 0, overflow == "abort");
    EXPECT_EQ(result.counters.at("hmtx.parks") > 0, overflow == "memory");
  }
}

TEST(Loops, TimerInterruptsTheRuntimesWaits) {
  std::uint64_t ticks = 0;
  drive(machine("small", Protocol::kHmtx, "bench.timer=1000"),
        [&](Machine& machine, const CacheView&) {
          machine.settle();
          PortCpu::run(machine, 2, [&](PortCpu& cpu) {
            if (cpu.thread_id() == 0) {
              cpu.await(kLoopControl, 1);
              ticks = cpu.load(kTimerTicks, 8);
            } else {
              cpu.compute(5500);
              cpu.store(kLoopControl, 8, 1);
            }
          });
        });
  EXPECT_EQ(ticks, 5);
}

TEST_P(Workloads, ObjectToAWrongOutput) {
  const auto loop = make_loop(GetParam().name, Config{}, 1);
  Memory memory = initial_memory(*loop);
  HostCpu cpu(memory);
  Position position;
  while (!position.done) run_iteration(*loop, cpu, position);
  std::string output = output_in(memory, position);
  EXPECT_EQ(loop->objection(output), "");
  output.at(3) ^= 0x40;
  EXPECT_NE(loop->objection(output), "");
}

TEST(Loops, SequentialRunsOnMoesi) {
  const Config config = machine("small", Protocol::kMoesi, "bench.iterations=5");
  EXPECT_GT(pass_loop(*make_loop("compress", config, 1), config).totals.accesses, 0);
}

TEST(Loops, ListwalkMisspeculatesAtTheRateSetAndExitsEarly) {
  const RunResult calm = bench("listwalk", "small", "bench.iterations=20 bench.misspeculation=0");
  EXPECT_EQ(calm.totals.commits, 20);
  EXPECT_EQ(aborted(calm, Cause::kConflict), 0);
  EXPECT_GT(aborted(calm, Cause::kExplicit), 0) << "the iterations beyond the exit";
  const RunResult rough = bench("listwalk", "small", "bench.iterations=20 bench.misspeculation=30");
  EXPECT_GT(aborted(rough, Cause::kConflict), 0);
  EXPECT_GT(rough.totals.fallbacks, 0);
}

// ---- The runtime

// Every eighth iteration or so changes a sum that all print; some leave early, or allocate.
ByteLoop running_sum(std::uint64_t seed) {
  Rng rng(seed, Rng::Stream::kWorkload);
  std::string input;
  for (int i = 0; i < 150; ++i) input += static_cast<char>(rng.below(250));
  if (seed % 2 == 0) input.at(140) = '\xff';
  return {input, [](Cpu& cpu, std::uint64_t byte, Output& output) {
            constexpr Addr kSum = 0x1000;
            constexpr Addr kList = 0x2040;
            const std::uint64_t sum = cpu.load(kSum, 8);
            output.write(static_cast<int>(byte % 8), sum + byte);
            cpu.compute(static_cast<int>(byte % 100));
            if (cpu.branch(byte % 8 == 0, {.taken = kList})) {
              const Addr last = cpu.load(kList, 4);
              const Addr node = allocate(cpu, 8);
              cpu.store(node, 8, byte);
              cpu.store(kList, 4, node);
              cpu.store(kSum, 8, sum + cpu.load(last, 8) + 1);
            }
            return byte != 0xff;
          }};
}

TEST(Loops, AbortsRewindInputAndHoldOutputBackAcrossFlights) {
  const std::string three_vids = "cores=6 l1.mshrs=1 l1.writebacks=1 hmtx.vid_bits=2";
  for (const std::string& shape :
       {std::string(), three_vids, three_vids + " hmtx.overflow=memory"}) {
    for (const char* paradigm : {"doacross", "dswp", "psdswp"}) {
      for (const std::uint64_t seed : {1, 2}) {
        SCOPED_TRACE(shape + " " + paradigm);
        const RunResult result = pass_loop(
            running_sum(seed),
            machine("tiny", Protocol::kHmtx, shape + " bench.paradigm=" + paradigm), seed);
        EXPECT_GT(result.totals.commits, 0);
        EXPECT_EQ(result.totals.commits + result.totals.fallbacks, seed == 1 ? 151 : 141);
      }
    }
  }
}

TEST(Loops, DoallChangesFlights) {
  const RunResult result = bench(
      "train", "tiny",
      "cores=6 l1.mshrs=1 l1.writebacks=1 hmtx.vid_bits=2 hmtx.overflow=memory bench.iterations=7");
  EXPECT_EQ(result.totals.commits, 7);
  EXPECT_GT(result.counters.at("loop.flight_waits"), 0);
}

// The second of three iterations writes four times the L2's size, and the third reads from it.
RunResult write_four_l2s(const std::string& overflow) {
  const Config config =
      machine("small", Protocol::kHmtx, "bench.paradigm=dswp hmtx.overflow=" + overflow);
  const Addr end = 4 * config.l2.sets * config.l2.ways * kLineBytes;
  const ByteLoop loop("rwr", [end](Cpu& cpu, std::uint64_t byte, Output& output) {
    for (Addr addr = 0; byte == 'w' && addr < end; addr += kLineBytes) cpu.store(addr, 8, addr + 1);
    for (Addr addr = 0; byte == 'r' && addr < end; addr += 101 * kLineBytes)
      output.write(4, cpu.load(addr, 8));
    return true;
  });
  return pass_loop(loop, config);
}

TEST(Loops, WriteSetOfFourL2sCommitsWithOverflow) {
  const RunResult result = write_four_l2s("memory");
  EXPECT_THAT(result.totals.aborts, testing::Each(0));
  EXPECT_EQ(result.totals.fallbacks, 0);
  EXPECT_EQ(result.totals.commits, 4);
  EXPECT_GT(result.counters.at("hmtx.parks"), 6000);
}

TEST(Loops, WriteSetOfFourL2sRunsNonSpeculativelyWithout) {
  const RunResult result = write_four_l2s("abort");
  EXPECT_GT(aborted(result, Cause::kCapacity), 0);
  EXPECT_EQ(result.totals.fallbacks, 1);
  EXPECT_EQ(result.totals.commits, 3);
}

TEST(Loops, FaultAbortsATransactionButFailsThePlainRun) {
  // Only a stale read of the flag leads to the misaligned load.
  const ByteLoop stale("sr", [](Cpu& cpu, std::uint64_t byte, Output& output) {
    cpu.compute(byte == 's' ? 500 : 0);
    if (byte == 's') cpu.store(0, 8, 8);
    output.write(8, cpu.load(cpu.load(0, 8) == 0 ? 1 : 0, 8));
    return true;
  });
  EXPECT_GT(aborted(pass_loop(stale, machine("small", Protocol::kHmtx)), Cause::kExplicit), 0);

  const ByteLoop broken(
      "b", [](Cpu& cpu, std::uint64_t, Output&) { return cpu.load(kRuntimeBase, 8) == 0; });
  EXPECT_THAT(try_loop(broken, machine("small", Protocol::kHmtx)).failure.value_or(""),
              HasSubstr("0xf0000000 is the runtime's"));
}

TEST(Loops, FaultOfTheSequentialRunIsBadInput) {
  const ByteLoop broken("b", [](Cpu& cpu, std::uint64_t, Output&) { return cpu.load(1, 8) == 0; });
  EXPECT_THROW(try_loop(broken, machine("small", Protocol::kHmtx)), InputError);
}

TEST(Loops, OutputUnlikeTheSequentialRunsFails) {
  const ByteLoop loop("abcdefgh", [](Cpu& cpu, std::uint64_t, Output& output) {
    output.write(1, cpu.thread_id());
    return true;
  });
  EXPECT_THAT(try_loop(loop, machine("small", Protocol::kHmtx)).failure.value_or(""),
              HasSubstr("differs from the sequential run's at byte 0"));
}

TEST(Loops, ThreadsThatOnlyWaitFail) {
  const Config config = machine("tiny", Protocol::kHmtx);
  ModelBuilder builder({});
  const RunResult result = run_checked(builder, {config}, [](Machine& machine, const CacheView&) {
    PortCpu::run(machine, 2, [](PortCpu& cpu) { cpu.await(0, 1); });
  });
  EXPECT_THAT(result.failure.value_or(""), HasSubstr("livelock"));
}

}  // namespace
}  // namespace txc
