// Versions that leave the L2 for the overflow region.
#include <fmt/format.h>

#include "verif/tests/support.hpp"

namespace txc {
namespace {

std::uint64_t capacity_aborts(const RunResult& result) {
  return result.totals.aborts.at(static_cast<std::size_t>(Cause::kCapacity));
}

TEST(HmtxOverflow, VersionsComeBackWithTheirVids) {
  const RunResult result = play_file("hmtx-overflow-keeps-vids", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("hmtx.parks"), 4);
  EXPECT_EQ(result.counters.at("hmtx.unparks"), 3);
}

TEST(HmtxOverflow, AbortAndResetDrainTheRegion) {
  EXPECT_EQ(
      play_file("hmtx-overflow-commit-abort-reset", Protocol::kHmtx).counters.at("hmtx.drains"), 2);
}

TEST(HmtxOverflow, OnlyARegionFullOfUncommittedVersionsAborts) {
  const RunResult result = play_file("hmtx-overflow-region-full", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("hmtx.parks"), 9);
  EXPECT_EQ(result.counters.at("hmtx.tidies"), 1);
  EXPECT_EQ(capacity_aborts(result), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.overflow_region"), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.l2"), 0);
}

TEST(HmtxOverflow, WithoutARegionTheL2IsWhatOverflows) {
  const RunResult result = play_file("hmtx-victim-order", Protocol::kHmtx);
  EXPECT_EQ(result.counters.at("aborts.capacity"), capacity_aborts(result));
  EXPECT_EQ(result.counters.at("aborts.capacity.l2"), 1);
  EXPECT_EQ(result.counters.at("aborts.capacity.overflow_region"), 0);
}

TEST(HmtxOverflow, CommitMayLandDuringASearch) {
  EXPECT_THAT(play_file("hmtx-overflow-search-races-commit", Protocol::kHmtx).totals.commits,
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

}  // namespace
}  // namespace txc
