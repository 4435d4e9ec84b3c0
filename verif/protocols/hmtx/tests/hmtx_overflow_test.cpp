// Versions that leave the L2 for the overflow region.
#include <fmt/format.h>

#include "verif/tests/support.hpp"

namespace txc {
namespace {

std::uint64_t capacity_aborts(const RunResult& result) {
  return result.totals.aborts.at(static_cast<std::size_t>(Cause::kCapacity));
}

TEST(HmtxOverflow, VersionsComeBackWithTheirVids) {
  const RunResult result = play_file("hmtx/overflow-keeps-vids", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("hmtx.parks"), 4);
  EXPECT_EQ(result.counters.at("hmtx.unparks"), 3);
}

TEST(HmtxOverflow, AbortAndResetDrainTheRegion) {
  EXPECT_EQ(
      play_file("hmtx/overflow-commit-abort-reset", Protocol::kHmtx).counters.at("hmtx.drains"), 2);
}

TEST(HmtxOverflow, OnlyARegionFullOfUncommittedVersionsAborts) {
  const RunResult result = play_file("hmtx/overflow-region-full", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("hmtx.parks"), 9);
  EXPECT_EQ(result.counters.at("hmtx.tidies"), 1);
  EXPECT_EQ(capacity_aborts(result), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.overflow_region"), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.l2"), 0);
}

TEST(HmtxOverflow, WithoutARegionTheL2IsWhatOverflows) {
  const RunResult result = play_file("hmtx/victim-order", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("aborts.capacity"), capacity_aborts(result));
  EXPECT_EQ(result.counters.at("aborts.capacity.l2"), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.overflow_region"), 0);
}

TEST(HmtxOverflow, CommitMayLandDuringASearch) {
  EXPECT_THAT(play_file("hmtx/overflow-search-races-commit", Protocol::kHmtx).totals.commits,
              testing::AllOf(testing::Gt(0), testing::Lt(171)));
}

// They all start from one bucket, which holds eight.
TEST(HmtxOverflow, OneLineMayHaveAVersionForEveryVid) {
  const RunResult result = drive(machine("tiny", Protocol::kHmtx, "hmtx.overflow=memory"),
                                 [](Machine& machine, const CacheView&) {
                                   const std::uint64_t last = machine.config().last_vid();
                                   for (std::uint64_t vid = 1; vid <= last; ++vid) {
                                     perform(machine, 0, {.op = Op::kMtxBegin, .data = vid});
                                     perform(machine, 0, {.op = Op::kStore, .data = vid});
                                   }
                                   for (std::uint64_t vid = 1; vid <= last; ++vid) {
                                     perform(machine, 1, {.op = Op::kMtxBegin, .data = vid});
                                     EXPECT_EQ(perform(machine, 1, {.op = Op::kLoad}).data, vid);
                                     perform(machine, 1, {.op = Op::kMtxCommit});
                                   }
                                 });
  EXPECT_GT(result.counters.at("hmtx.parks"), 50);
  EXPECT_EQ(result.totals.commits, 63);
}

// A park writes data and tags, and an unpark tags. Several pass the first bucket; one marks it.
TEST(HmtxOverflow, FullBucketIsMarkedOnce) {
  std::string text = "set hmtx.overflow memory\n";
  for (int vid = 1; vid <= 12; ++vid)
    text += fmt::format("t0 mtx_begin {0}\nt0 store 0 {0}\nt0 flush 0\n", vid);
  const RunResult result = play_text(text, Protocol::kHmtx);
  const auto& counters = result.counters;
  EXPECT_EQ(
      counters.at("memory.writes"),
      2 * counters.at("hmtx.parks") + counters.at("hmtx.unparks") + counters.at("hmtx.spills") + 1);
  EXPECT_EQ(counters.at("hmtx.parks") - counters.at("hmtx.unparks"), 12);
}

TEST(HmtxOverflow, NinthVersionGoesToTheNextBucket) {
  drive(machine("tiny", Protocol::kHmtx, "hmtx.overflow=memory hmtx.overflow_lines=32"),
        [](Machine& machine, const CacheView&) {
          for (std::uint64_t vid = 1; vid <= 9; ++vid) {
            perform(machine, 0, {.op = Op::kMtxBegin, .data = vid});
            perform(machine, 0, {.op = Op::kStore, .data = vid});
            perform(machine, 0, {.op = Op::kFlush});
          }
          EXPECT_EQ(machine.memory().contents().read(kOverflowBase + 8 * kLineBytes, 8), 9);
        });
}

TEST(HmtxOverflow, FailedReadIsRepeated) {
  const auto reads = [](std::initializer_list<Addr> failing) {
    const Config config =
        machine("tiny", Protocol::kHmtx, "hmtx.overflow=memory hmtx.overflow_lines=8");
    return drive(config,
                 [&](Machine& machine, const CacheView&) {
                   perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
                   perform(machine, 0, {.op = Op::kStore, .data = 7});
                   perform(machine, 0, {.op = Op::kFlush});
                   for (const Addr addr : failing) machine.memory().fail_next_read(addr);
                   EXPECT_EQ(perform(machine, 0, {.op = Op::kLoad}).data, 7);
                 })
        .counters.at("memory.reads");
  };
  const Addr data = kOverflowBase;
  const Addr tags = kOverflowBase + 8 * kLineBytes;
  EXPECT_EQ(reads({data, tags}), reads({}) + 2);
}

// Line 0 has a version, with the value 7, in a region of one bucket that memory can no longer read.
// What is lost there cannot pass the final comparison, so each test ends its run early.
class UnreadableRegion : public testing::TestWithParam<Addr> {
 protected:
  static void after_parking(const std::function<void(Machine&)>& steps) {
    struct Done {};
    const Config config =
        machine("tiny", Protocol::kHmtx, "hmtx.overflow=memory hmtx.overflow_lines=8");
    const auto driver = [&](Machine& machine, const CacheView&) {
      perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
      perform(machine, 0, {.op = Op::kStore, .data = 7});
      perform(machine, 0, {.op = Op::kFlush});
      machine.memory().fail_every_read(GetParam());
      steps(machine);
      EXPECT_TRUE(machine.outputs().read_error);
      EXPECT_EQ(machine.outputs().read_error_addr, GetParam());
      throw Done{};
    };
    EXPECT_THROW(drive(config, driver), Done);
  }
};

TEST_P(UnreadableRegion, LoadGetsAnError) {
  after_parking([](Machine& machine) {
    EXPECT_EQ(perform(machine, 0, {.op = Op::kLoad}).status, Status::kError);
  });
}

TEST_P(UnreadableRegion, CommittedDataThatIsLostGivesErrorsAndNotOldData) {
  after_parking([](Machine& machine) {
    perform(machine, 0, {.op = Op::kMtxCommit});
    EXPECT_EQ(perform(machine, 0, {.op = Op::kMtxReset}).status, Status::kOk);
    EXPECT_EQ(perform(machine, 1, {.op = Op::kLoad}).status, Status::kError);
    EXPECT_EQ(perform(machine, 1, {.op = Op::kLoad, .addr = kLineBytes}).status, Status::kOk);
  });
}

INSTANTIATE_TEST_SUITE_P(, UnreadableRegion,
                         testing::Values(kOverflowBase, kOverflowBase + 8 * kLineBytes),
                         [](const auto& test) { return test.index == 0 ? "Data" : "Tags"; });

TEST(HmtxOverflow, VersionThatCannotBeParkedAborts) {
  const Config config =
      machine("tiny", Protocol::kHmtx, "hmtx.overflow=memory hmtx.overflow_lines=8");
  drive(config, [&](Machine& machine, const CacheView&) {
    machine.memory().fail_every_read(kOverflowBase + 8 * kLineBytes);
    perform(machine, 0, {.op = Op::kMtxBegin, .data = 1});
    for (int i = 0; i <= config.l1.ways + config.l2.ways && !machine.pending_abort(0); ++i)
      perform(machine, 0, {.op = Op::kStore, .addr = i * config.l2.sets * kLineBytes, .data = 7});
    EXPECT_EQ(machine.pending_abort(0), Cause::kOther);
    EXPECT_TRUE(machine.outputs().read_error);
  });
}

}  // namespace
}  // namespace txc
