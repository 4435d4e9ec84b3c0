// One test for each place where the HMTX dissertation is silent or wrong.
// docs/protocols/hmtx.md lists them.
#include "tb/traffic/wind_down.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

constexpr Addr kA = 0x1000;

RunResult play(const std::string& scenario) { return play_file(scenario, Protocol::kHmtx); }

std::uint64_t aborts(const RunResult& result, Cause cause) {
  return result.totals.aborts.at(static_cast<std::size_t>(cause));
}

void begin(Machine& machine, int core, int vid) {
  perform(machine, core, {.op = Op::kMtxBegin, .data = static_cast<std::uint64_t>(vid)});
}

Cycle latency(const Operation& operation) { return operation.end - operation.start; }

TEST(Hmtx, SpilledOriginalKeepsOneOwner) {
  const RunResult result = play("hmtx/spilled-original");
  EXPECT_EQ(result.counters.at("hmtx.spills"), 1);
  EXPECT_EQ(result.counters.at("hmtx.refetches"), 4);
}

TEST(Hmtx, OnlyTheSoThatLcvidHitsSpills) {
  EXPECT_EQ(play("hmtx/spill-follows-lcvid").counters.at("hmtx.spills"), 2);
  EXPECT_EQ(play("hmtx/read-mark-stays").counters.at("hmtx.spills"), 0);
}

TEST(Hmtx, DeadVersionIsNeverWrittenBack) {
  EXPECT_EQ(play("hmtx/dead-version-is-dropped").counters.at("memory.writes"), 1);
}

TEST(Hmtx, AbortPromotesNoCopy) {
  EXPECT_EQ(aborts(play("hmtx/abort-drops-copies"), Cause::kExplicit), 2);
  EXPECT_EQ(play("hmtx/abort-after-commits").totals.commits, 3);
}

TEST(Hmtx, AbortReachesVersionsInFlight) {
  // Of the 76 runs, some complete the store before the abort, and some do not.
  EXPECT_THAT(play("hmtx/abort-races-miss").totals.accesses,
              testing::AllOf(testing::Gt(2 * 76), testing::Lt(3 * 76)));
  EXPECT_EQ(aborts(play("hmtx/abort-races-writeback"), Cause::kExplicit), 5);
  EXPECT_EQ(aborts(play("hmtx/writeback-races-abort"), Cause::kExplicit), 25);
}

TEST(Hmtx, CommitAndResetReachVersionsInFlight) {
  EXPECT_EQ(play("hmtx/commit-races-plain-loads").totals.commits, 76);
  EXPECT_EQ(play("hmtx/commit-races-writeback").counters.at("hmtx.flight_resets"), 31);
  EXPECT_THAT(play("hmtx/reset-races-access").counters.at("hmtx.flight_resets"),
              testing::AllOf(testing::Gt(0), testing::Lt(76)));
}

TEST(Hmtx, CommitRacingAbortHasOneOutcome) {
  constexpr int kRuns = 21;
  const RunResult result = play("hmtx/commit-races-abort");
  EXPECT_THAT(result.totals.commits, testing::AllOf(testing::Gt(0), testing::Lt(kRuns)));
  EXPECT_EQ(result.totals.commits + aborts(result, Cause::kConflict), 2 * kRuns);
}

TEST(Hmtx, PlainCopyInL2NeverAnswersForVersions) {
  EXPECT_EQ(play("hmtx/l2-copy-stays-silent").counters.at("l2.hits"), 0);
}

TEST(Hmtx, PlainLoadMarksNothingAndPlainStoreAborts) {
  EXPECT_EQ(aborts(play("hmtx/plain-accesses"), Cause::kConflict), 1);
}

// The transaction restarts as fast as its port allows, and would hit in its own L1.
TEST(Hmtx, PlainStoreCompletesBeforeTheLineIsMarkedAgain) {
  const RunResult result =
      drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
        begin(machine, 0, 1);
        perform(machine, 0, {.op = Op::kLoad, .addr = kA});
        machine.issue(1, {.op = Op::kStore, .addr = kA, .data = 9});
        while (!machine.pending_abort(0)) machine.tick();
        const Responses responses(machine);
        machine.issue(0, {.op = Op::kAbortAck});
        machine.issue(0, {.op = Op::kMtxBegin, .data = 1});
        machine.issue(0, {.op = Op::kLoad, .addr = kA});
        machine.settle();
        EXPECT_EQ(responses.all.back().data, 9);
      });
  EXPECT_EQ(aborts(result, Cause::kConflict), 1);
}

// The cycles that a commit and the reset after it take, once four cores have written `lines` lines.
std::pair<Cycle, Cycle> commit_and_reset_times(int lines) {
  std::pair<Cycle, Cycle> times;
  drive(machine("small", Protocol::kHmtx), [&](Machine& machine, const CacheView& view) {
    for (int core = 0; core < 4; ++core) begin(machine, core, 1);
    for (int line = 0; line < lines; ++line) {
      machine.issue(line % 4, {.op = Op::kStore, .addr = line * kLineBytes, .data = 1});
    }
    for (int core = 1; core < 4; ++core) begin(machine, core, 0);
    EXPECT_EQ(view.speculative_addresses().size(), lines);
    times.first = latency(perform(machine, 0, {.op = Op::kMtxCommit}));
    times.second = latency(perform(machine, 0, {.op = Op::kMtxReset}));

    // A new flight's first VID must see every line as committed, wherever it lies.
    begin(machine, 1, 1);
    for (int line = 0; line < lines; ++line) {
      EXPECT_EQ(perform(machine, 2, {.op = Op::kAdd, .addr = line * kLineBytes, .data = 1}).data,
                1);
    }
  });
  return times;
}

TEST(Hmtx, CommitAndFlightResetTakeAsLongAtAnySize) {
  EXPECT_THAT(commit_and_reset_times(1), testing::Pair(2, 3));
  EXPECT_THAT(commit_and_reset_times(1500), testing::Pair(2, 3));
}

TEST(Hmtx, CommitDoesNotWaitForMemory) {
  drive(machine("small", Protocol::kHmtx, "memory.latency=500"),
        [](Machine& machine, const CacheView&) {
          begin(machine, 0, 1);
          const Responses responses(machine);
          machine.issue(1, {.op = Op::kLoad, .addr = kA});
          for (int cycle = 0; cycle < 50; ++cycle) machine.tick();
          machine.issue(0, {.op = Op::kMtxCommit});
          machine.settle();
          EXPECT_EQ(responses.all.front().request.op, Op::kMtxCommit);
          EXPECT_EQ(latency(responses.all.front()), 2);
        });
}

TEST(Hmtx, FlightResetForgetsOldMarks) {
  EXPECT_EQ(play("hmtx/flight-reset").counters.at("hmtx.flight_resets"), 1);
}

TEST(Hmtx, ComparisonCascadesWhenHighBitsDiffer) {
  const RunResult result =
      drive(machine("small", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
        const auto load = [&](int vid) {
          begin(machine, 0, vid);
          return latency(perform(machine, 0, {.op = Op::kLoad, .addr = kA}));
        };
        perform(machine, 0, {.op = Op::kLoad, .addr = kA});
        EXPECT_EQ(load(9), 3) << "a plain line needs no comparison";
        EXPECT_EQ(load(15), 3) << "only the low bits differ, and a modVID of zero is skipped";
        EXPECT_EQ(load(16), 4) << "the high bits differ";
        EXPECT_EQ(load(17), 3);
        EXPECT_EQ(load(1), 4);
      });
  EXPECT_EQ(result.counters.at("hmtx.comparisons"), 4);
  EXPECT_EQ(result.counters.at("hmtx.cascades"), 2);
}

TEST(Hmtx, ComparatorOrdersEveryPairOfVids) {
  drive(machine("tiny", Protocol::kHmtx), [](Machine& machine, const CacheView&) {
    const int last = machine.config().last_vid();
    for (int reader = 1; reader <= last; ++reader) {
      for (int writer = 1; writer <= last; ++writer) {
        begin(machine, 0, reader);
        perform(machine, 0, {.op = Op::kLoad, .addr = kA});
        begin(machine, 0, writer);
        ASSERT_EQ(perform(machine, 0, {.op = Op::kStore, .addr = kA}).status,
                  writer < reader ? Status::kAbort : Status::kOk);
        abort_transactions(machine);
      }
    }
  });
}

TEST(Hmtx, AbortTakesEveryUncommittedVid) {
  EXPECT_EQ(aborts(play("hmtx/abort-takes-all"), Cause::kConflict), 3);
}

TEST(Hmtx, FlightEndsOneBelowThePowerOfTwo) { EXPECT_EQ(play("hmtx/last-vid").totals.commits, 3); }

TEST(Hmtx, CapacityAbortComesOnlyWhenSetHoldsNothingElse) {
  EXPECT_EQ(aborts(play("hmtx/victim-order"), Cause::kCapacity), 1);
  EXPECT_EQ(aborts(play("hmtx/set-fills-before-abort"), Cause::kCapacity), 7);
}

TEST(Hmtx, VersionsThatFitCauseNoCapacityAbort) {
  EXPECT_EQ(aborts(play("hmtx/victim-waits-for-fill"), Cause::kCapacity), 0);
  EXPECT_EQ(aborts(play("hmtx/versions-trade-places"), Cause::kCapacity), 0);
}

// Three threads repeat an instruction as fast as they can, while a fourth misses.
void expect_miss_to_pass(Op op, Status answer) {
  drive(machine("small", Protocol::kHmtx), [&](Machine& machine, const CacheView&) {
    if (answer == Status::kError) {
      for (int core = 0; core < 4; ++core) begin(machine, core, core + 1);
      perform(machine, 0, {.op = Op::kLoad, .addr = 0});
    }
    machine.settle();
    const Responses responses(machine);
    for (int i = 0; i < 900; ++i) machine.issue(1 + i % 3, {.op = op});
    machine.issue(0, {.op = Op::kLoad, .addr = kA});
    machine.settle();
    for (const Operation& operation : responses.all) {
      EXPECT_EQ(operation.status, operation.core == 0 ? Status::kOk : answer);
      EXPECT_LT(latency(operation), 100);
    }
  });
}

TEST(Hmtx, StreamOfCommitsOrResetsStarvesNoMiss) {
  expect_miss_to_pass(Op::kMtxCommit, Status::kError);
  expect_miss_to_pass(Op::kMtxReset, Status::kError);
  expect_miss_to_pass(Op::kMtxReset, Status::kOk);
}

TEST(Hmtx, OutOfOrderCommitIsRefused) {
  EXPECT_EQ(play("hmtx/misuse").totals.commits, 2);
  EXPECT_EQ(play("hmtx/committed-under-a-thread").totals.commits, 2);
}

}  // namespace
}  // namespace txc
