// Faults that real caches have shipped. Where a counter can tell, a test also shows that its sweep
// passed through the race.
#include <fmt/format.h>

#include "tb/random_driver.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

class Coherence : public EachProtocol {
 protected:
  static std::uint64_t count(const std::string& scenario, const std::string& counter) {
    return play_file(scenario, GetParam()).counters.at(counter);
  }

  static RunResult random(const std::string& settings, std::uint64_t accesses,
                          std::uint64_t seed = 1) {
    return drive(
        machine("tiny", GetParam(), settings),
        [&](Machine& machine, const CacheView&) { drive_random(machine, seed, accesses); }, seed);
  }
};
TXC_ON_EACH_PROTOCOL(Coherence);

TEST_P(Coherence, DirtyWritebackCrossesProbe) {
  EXPECT_GT(count("race/writeback-probe", "l1.buffer_probes"), 0);
  EXPECT_GT(count("race/probe-finds-writeback", "l1.buffer_probes"), 0);
}

TEST_P(Coherence, CleanWritebackCrossesProbe) {
  EXPECT_GT(count("race/clean-writeback-probe", "l1.buffer_probes"), 0);
}

TEST_P(Coherence, WritebackIsNotOvertakenByNewRequest) {
  EXPECT_GT(count("race/writeback-overtaken", "l1.stalls"), 0);
}

TEST_P(Coherence, TwoSharersUpgradeAtOnce) {
  EXPECT_GT(count("race/double-upgrade", "home.forwards"), 0);
}

TEST_P(Coherence, VictimHasUpgradePending) {
  EXPECT_GT(count("race/refill-upgrade", "l1.stalls"), 0);
}

TEST_P(Coherence, VictimHasRefillPending) {
  EXPECT_GT(count("race/refill-refill", "l1.stalls"), 0);
}

TEST_P(Coherence, StoreDirtiesVictimAtTheLastMoment) {
  EXPECT_EQ(count("race/store-dirties-victim", "l1.writebacks"), 7);
  EXPECT_EQ(count("race/store-dirties-l2-victim", "memory.writes"), 17);
}

TEST_P(Coherence, LoadBehindRefillKeepsItsPlace) {
  EXPECT_EQ(count("race/load-after-store", "l1.misses"), 71);
}

TEST_P(Coherence, FullMshrsBuffersAndHomeDoNotDeadlock) {
  const RunResult result = play_file("race/everything-full", GetParam());
  EXPECT_GT(result.counters.at("l1.stalls"), 0);
  EXPECT_GT(result.counters.at("home.full_cycles"), 0);
}

// With stalls, memory holds AWREADY until it sees WVALID for a third of the bursts, and the AXI
// checker watches every stalled payload.
TEST_P(Coherence, AxiWriteChannelsNeitherWaitNorChangeWhileStalled) {
  const RunResult result = random("stalls=60", 5000);
  EXPECT_GT(result.counters.at("memory.writes"), 100);
}

TEST_P(Coherence, AxiReadDoesNotOvertakeWrite) {
  EXPECT_EQ(count("race/read-overtakes-write", "memory.writes"), 81);
}

TEST_P(Coherence, AxiErrorIsNotTakenForData) {
  EXPECT_EQ(count("moesi/read-error", "memory.reads"), 2 * 70);
}

TEST_P(Coherence, FailedWriteRaisesStickyError) {
  struct Flag final : Observer {
    std::vector<bool> changes = {false};
    void on_cycle(Cycle /*cycle*/, const Inputs& /*in*/, const Outputs& out) override {
      if (out.write_error != changes.back()) changes.push_back(out.write_error);
    }
  } flag;
  drive(machine("small", GetParam()), [&](Machine& machine, const CacheView&) {
    machine.attach(flag);
    machine.memory().fail_next_write(0x2000);
    for (const Addr addr : {0x1000, 0x2000, 0x3000}) {
      EXPECT_EQ(flag.changes.back(), addr == 0x3000);
      perform(machine, 0, {.op = Op::kStore, .addr = addr, .data = 1});
      perform(machine, 0, {.op = Op::kFlush, .addr = addr});
    }
  });
  EXPECT_THAT(flag.changes, testing::ElementsAre(false, true));
}

TEST_P(Coherence, FirstRefusedWriteKeepsItsAddress) {
  drive(machine("small", GetParam()), [&](Machine& machine, const CacheView&) {
    for (const Addr addr : {0x2040, 0x3000}) {
      machine.memory().fail_next_write(addr);
      perform(machine, 0, {.op = Op::kStore, .addr = addr + 8, .data = 1});
      perform(machine, 0, {.op = Op::kFlush, .addr = addr});
      EXPECT_EQ(machine.outputs().write_error_addr, 0x2040);
    }
  });
}

TEST_P(Coherence, SeveralReadsAndWritesAreOutstanding) {
  std::string text;
  for (const char* step : {"store {:#x} 1", "flush {:#x}"}) {
    for (int core = 0; core < 4; ++core) {
      text += fmt::format("t{} {} &\n", core, fmt::format(fmt::runtime(step), 0x1000 * core));
    }
    text += "join\n";
  }
  const RunResult result = play_text(text, GetParam());
  EXPECT_EQ(result.counters.at("memory.most_reads"), 4);
  EXPECT_EQ(result.counters.at("memory.most_writes"), 4);
}

TEST_P(Coherence, AnyPowerUpStateWorks) {
  for (std::uint64_t seed = 1; seed <= 200; ++seed)
    EXPECT_GE(random("", 50, seed).totals.accesses, 50);
}

TEST_P(Coherence, OneCoreOneWayOneMshr) {
  EXPECT_GT(random("cores=1 l1.ways=1 l1.mshrs=1", 5000).counters.at("l1.stalls"), 0);
}

TEST(Moesi, RefusesTheInstructionsOfHmtx) {
  const RunResult result = play_text(R"(
      t0 mtx_init => error
      t0 mtx_begin 1 => error
      t0 store 0x1000 1
      t0 mtx_abort => error
      t0 mtx_commit => error
      t0 mtx_reset => error
      t1 load 0x1000 => 1)",
                                     Protocol::kMoesi);
  EXPECT_EQ(result.totals.commits, 0);
}

}  // namespace
}  // namespace txc
