// What the machine promises in simulated cycles.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

class Timing : public EachProtocol {
 protected:
  static RunResult on_small(const std::function<void(Machine&)>& test,
                            const std::string& settings = "") {
    return drive(machine("small", GetParam(), settings), [&](Machine& machine, const CacheView&) {
      machine.settle();
      test(machine);
    });
  }

  // Issues 200 loads, stores and swaps to two lines that core 0 owns, some back to back on one
  // word.
  static void expect_a_hit_each_cycle(Machine& machine) {
    const Responses responses(machine);
    constexpr std::array kOps = {Op::kStore, Op::kLoad, Op::kSwap, Op::kSwap, Op::kLoad};
    for (int i = 0; i < 200; ++i) {
      machine.issue(0, {.op = kOps[i % kOps.size()], .addr = i / 3 % 2 * kLineBytes, .data = 7});
    }
    machine.settle();
    ASSERT_GE(responses.all.size(), 200);
    for (int i = 0; i < 200; ++i) {
      EXPECT_EQ(responses.all[i].start, responses.all[0].start + i);
      EXPECT_EQ(responses.all[i].end, responses.all[i].start + 3);
    }
  }

  static void own_two_lines(Machine& machine) {
    for (const Addr addr : {0U, kLineBytes}) perform(machine, 0, {.op = Op::kStore, .addr = addr});
  }

  // Until the last of `cores` simultaneous misses, on lines `stride` apart, is answered.
  static Cycle miss_time(int cores, Addr stride) {
    Cycle time = 0;
    on_small([&](Machine& machine) {
      const Responses responses(machine);
      for (int core = 0; core < cores; ++core) machine.issue(core, {.addr = core * stride});
      machine.settle();
      time = responses.all.back().end - responses.all.front().start;
    });
    return time;
  }
};
TXC_ON_EACH_PROTOCOL(Timing);

TEST_P(Timing, HitsComeOneACycleAndTakeThree) {
  on_small([](Machine& machine) {
    own_two_lines(machine);
    expect_a_hit_each_cycle(machine);
  });
}

TEST_P(Timing, AtomicsThatComputeTakeOneCycleMore) {
  on_small([](Machine& machine) {
    own_two_lines(machine);
    const Responses responses(machine);
    for (int i = 0; i < 50; ++i) machine.issue(0, {.op = Op::kAdd, .data = 1});
    machine.settle();
    for (Cycle i = 0; i < 50; ++i) {
      EXPECT_EQ(responses.all.at(i).data, i);
      EXPECT_EQ(responses.all.at(i).end, responses.all[0].start + 4 + 2 * i);
    }
  });
}

TEST_P(Timing, HitsKeepThatPaceUnderAsManyMissesAsMshrs) {
  const RunResult result = on_small(
      [](Machine& machine) {
        own_two_lines(machine);
        for (Addr line = 2; line < 6; ++line) machine.issue(0, {.addr = line * kLineBytes});
        for (int cycle = 0; cycle < 40; ++cycle) machine.tick();
        expect_a_hit_each_cycle(machine);
      },
      "memory.latency=400");
  EXPECT_EQ(result.counters.at("memory.most_reads"), 4);
}

TEST_P(Timing, FlushIsAnsweredOnlyOnceMemoryHasTheLine) {
  on_small([](Machine& machine) {
    perform(machine, 0, {.op = Op::kStore, .data = 1});
    const Operation flush = perform(machine, 0, {.op = Op::kFlush});
    EXPECT_GT(flush.end - flush.start, static_cast<Cycle>(machine.config().memory.latency));
  });
}

TEST_P(Timing, FourMissesTakeUnderTwiceOne) {
  const Cycle one = miss_time(1, 0);
  EXPECT_EQ(one, GetParam() == Protocol::kHmtx ? 67 : 63);  // which probes the L1s first
  // Neighbouring lines, then lines of one set.
  for (const Addr stride : {kLineBytes, 0x10000U}) {
    const Cycle four = miss_time(4, stride);
    RecordProperty("four_at_stride_" + std::to_string(stride), static_cast<int>(four));
    EXPECT_LT(four, 2 * one);
  }
}

TEST_P(Timing, DirtyDataMovesBetweenCachesWithoutMemory) {
  const RunResult result = on_small([](Machine& machine) {
    for (int core = 0; core < 4; ++core) perform(machine, core, {.op = Op::kAdd, .data = 1});
    const Operation load = perform(machine, 0, {.op = Op::kLoad});
    RecordProperty("cycles", static_cast<int>(load.end - load.start));
    EXPECT_EQ(load.data, 4);
  });
  EXPECT_EQ(result.counters.at("home.forwards"), 4);
  EXPECT_EQ(result.counters.at("memory.reads"), 1);
  EXPECT_EQ(result.counters.at("memory.writes"), 0);
}

TEST_P(Timing, LatencySettingsAddCycleForCycle) {
  const auto miss_then_l2_hit = [](const std::string& settings) {
    std::vector<Cycle> times;
    on_small(
        [&](Machine& machine) {
          for (int round = 0; round < 2; ++round) {
            const Operation load = perform(machine, 0, {.op = Op::kLoad});
            times.push_back(load.end - load.start);
            perform(machine, 0, {.op = Op::kEvict});
          }
        },
        settings);
    return times;
  };
  // Home's own steps overlap with the L2's latency, and under HMTX take 12 cycles.
  const std::vector<Cycle> base = miss_then_l2_hit("l2.latency=12");
  RecordProperty("l2_hit", static_cast<int>(base[1]));
  EXPECT_THAT(miss_then_l2_hit("l2.latency=32"), testing::ElementsAre(base[0] + 20, base[1] + 20));
  EXPECT_THAT(miss_then_l2_hit("l2.latency=12 memory.latency=140"),
              testing::ElementsAre(base[0] + 100, base[1]));
}

}  // namespace
}  // namespace txc
