// HMTX's core side: SLAs, forwarding, the PC range, and threads that leave their cores.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

constexpr Addr kWord = 0x1000;

std::uint64_t counted(const std::string& scenario, const std::string& counter) {
  return play_file(scenario, Protocol::kHmtx).counters.at(counter);
}

TEST(HmtxThreads, PeekNeedsAnSlaOnlyIfItsLineLacksTheMark) {
  drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
    const auto needs_sla = [&](std::uint64_t vid) {
      perform(machine, 0, {.op = Op::kSquash});
      perform(machine, 0, {.op = Op::kMtxBegin, .data = vid});
      return perform(machine, 0, {.op = Op::kPeek, .addr = kWord}).needs_sla;
    };
    EXPECT_FALSE(needs_sla(0));
    EXPECT_TRUE(needs_sla(2));
    EXPECT_TRUE(needs_sla(2)) << "the last was squashed";
    perform(machine, 0, {.op = Op::kRetire});
    EXPECT_FALSE(needs_sla(2));
    EXPECT_FALSE(needs_sla(1)) << "a later VID's mark serves";
    EXPECT_TRUE(needs_sla(3));
  });
}

TEST(HmtxThreads, SquashedPeekAbortsNothingAndIsNotCounted) {
  const RunResult result = play_file("hmtx/sla", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("hmtx.aborts_avoided"), 1);
  EXPECT_EQ(result.counters.at("hmtx.slas"), 1);
  EXPECT_EQ(result.totals.accesses, 2);
  EXPECT_EQ(counted("hmtx/sla-off", "hmtx.slas"), 0);
}

TEST(HmtxThreads, OnlyACoveringStoreOfTheSameVidForwards) {
  EXPECT_EQ(counted("hmtx/store-forwarding", "hmtx.store_forwards"), 1);
}

TEST(HmtxThreads, ForwardedLoadIsAsFastAsAHitButItsStoreWaits) {
  drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
    perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
    const Responses responses(machine);
    machine.issue(0, {.op = Op::kStore, .addr = kWord, .data = 7});
    machine.issue(0, {.op = Op::kLoad, .addr = kWord});
    machine.settle();
    EXPECT_EQ(responses.all.at(0).data, 7);
    EXPECT_EQ(responses.all.at(0).end - responses.all.at(0).start, 3);
    EXPECT_GT(responses.all.at(1).end - responses.all.at(1).start, machine.config().memory.latency);
  });
}

TEST(HmtxThreads, StoresComeOneACycleBesideAnotherLinesPeek) {
  drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
    perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
    perform(machine, 0, {.op = Op::kStore});
    perform(machine, 0, {.op = Op::kPeek, .addr = kLineBytes});
    const Responses responses(machine);
    for (std::uint64_t i = 0; i < 20; ++i) machine.issue(0, {.op = Op::kStore, .data = i});
    machine.settle();
    EXPECT_EQ(responses.all.at(19).end - responses.all.front().start, 22);
  });
}

TEST(HmtxThreads, RequestsOfDifferentVidsMeetOnOneMiss) {
  const RunResult result = play_file("hmtx/vids-meet-on-a-miss", Protocol::kHmtx);
  EXPECT_GT(result.counters.at("hmtx.miss_meetings"), 61);
  EXPECT_EQ(result.counters.at("memory.reads"), 61) << "one in each run";
}

TEST(HmtxThreads, AbortNoticeBringsTheHandler) {
  struct Notices final : Observer {
    std::array<Addr, 2> handlers{};
    void on_cycle(Cycle /*cycle*/, const Inputs& /*inputs*/, const Outputs& out) override {
      for (const int core : {0, 1}) {
        if (out.cores.at(core).abort_pending) handlers.at(core) = out.cores.at(core).abort_handler;
      }
    }
  } notices;
  drive(machine("small", Protocol::kHmtx), [&](Machine& machine, const CacheView&) {
    const Attachment attached(machine, notices);
    perform(machine, 0, {.op = Op::kMtxInit, .data = 0x4000});
    perform(machine, 1, {.op = Op::kMtxInit, .data = 0xffff'fffc});
    perform(machine, 2, {.op = Op::kMtxAbort});
  });
  EXPECT_THAT(notices.handlers, testing::ElementsAre(0x4000, 0xffff'fffc));
}

// A handler keeps its L1 busy in mid-transaction, and yet gives no ground to refuse the reset.
TEST(HmtxThreads, BusyHandlerStarvesNoFlightReset) {
  drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
    perform(machine, 0, reg_write(Register::kPcHigh, 0));
    perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
    for (int i = 0; i < 500; ++i) machine.issue(0, {.op = Op::kLoad, .addr = kWord, .pc = 4});
    for (int cycle = 0; cycle < 100; ++cycle) machine.tick();
    machine.issue(1, {.op = Op::kMtxReset});
    for (int cycle = 0; cycle < 30; ++cycle) machine.tick();
    EXPECT_EQ(machine.unanswered(1), 0);
    EXPECT_GT(machine.unanswered(0), 0);
  });
}

}  // namespace
}  // namespace txc
