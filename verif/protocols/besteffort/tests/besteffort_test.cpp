// The best-effort baseline and DPTM, point by point. Where a counter can tell, a test also shows
// that its scenario took the path that it is about.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/random_driver.hpp"
#include "tb/support/files.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::ElementsAre;

constexpr Protocol kBaseline = Protocol::kBestEffort;
constexpr Protocol kDptm = Protocol::kDptm;

std::uint64_t counted(const std::string& scenario, Protocol protocol, const std::string& counter) {
  return play_file(scenario, protocol).counters.at(counter);
}

// ---- Both

class BestEffort : public EachProtocol {};
TXC_ON_PROTOCOLS(BestEffort, kBaseline, kDptm);

TEST_P(BestEffort, PartialDenialKeepsDirtyDataAndDirectory) {
  EXPECT_EQ(counted("besteffort/partial-denial", GetParam(), "besteffort.rescues"), 1);
}

TEST_P(BestEffort, PhaseTwoHoldsOffReads) {
  EXPECT_GT(counted("besteffort/commit-shows-whole", GetParam(), "besteffort.holds"), 0);
}

TEST_P(BestEffort, EvictingAMarkedLineIsACapacityAbort) {
  EXPECT_EQ(counted("besteffort/evict-is-capacity", GetParam(), "aborts.capacity"), 2);
}

TEST_P(BestEffort, WriteSetMustSitInTheL1AtOnce) {
  EXPECT_EQ(counted("besteffort/write-set-must-fit", GetParam(), "aborts.capacity"), 1);
}

TEST_P(BestEffort, WriteBufferHoldsJustItsBlocks) {
  std::string fills = "t0 begin\n";
  for (int word = 0; word < 256; ++word) fills += fmt::format("t0 store4 {} 1\n", 4 * word);
  const RunResult result =
      play_text(fills + "t0 commit\n" + fills + "t0 store1 1024 1 => abort capacity", GetParam());
  EXPECT_EQ(result.totals.commits, 1);
}

TEST_P(BestEffort, RecallIsNeverDeniedAndWaitsOnlyForPhaseTwo) {
  const RunResult result = play_file("besteffort/recall-races-commit", GetParam());
  EXPECT_EQ(result.counters.at("besteffort.denials"), 0);
  EXPECT_GT(result.counters.at("besteffort.holds"), 0);
  EXPECT_GT(result.counters.at("aborts.capacity"), 0);
  EXPECT_EQ(counted("besteffort/own-miss-recalls", GetParam(), "aborts.capacity"), 1);
}

TEST_P(BestEffort, CapacityAbortSaysWhatOverflowed) {
  const auto repeated = [](int count, const std::string& step, int stride) {
    std::string steps;
    for (int i = 0; i < count; ++i) steps += fmt::format(fmt::runtime(step), i * stride) + "\n";
    return steps;
  };
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"write_buffer", repeated(32, "t0 store {} 1", 32) + "t0 store 1024 1 => abort capacity"},
      {"l1_set", repeated(4, "t0 load {}", 0x800) + "t0 load 0x2000 => abort capacity"},
      {"l2", "t0 load 0\nt1 flush 0\nexpect aborted t0 capacity"},
      {"other", "t0 load 0\nt0 evict 0 => abort capacity"},
      {"other", repeated(255, "t0 begin", 0) + "t0 begin => abort capacity"}};
  for (const auto& [overflowed, steps] : cases) {
    const RunResult result = play_text("t0 begin\n" + steps, GetParam());
    EXPECT_EQ(result.counters.at("aborts.capacity"), 1);
    for (const std::string part : {"write_buffer", "l1_set", "l2", "other"})
      EXPECT_EQ(result.counters.at("aborts.capacity." + part), part == overflowed) << overflowed;
  }
  EXPECT_EQ(counted("besteffort/write-set-must-fit", GetParam(), "aborts.capacity.l1_set"), 1);
}

TEST_P(BestEffort, EarlyReleaseMayWinOrLoseItsRaceWithAStore) {
  const RunResult result = play_file("early-release/races-store", GetParam());
  EXPECT_GT(result.totals.commits, 0);
  EXPECT_GT(result.counters.at("aborts.true_conflict"), 0);
}

TEST_P(BestEffort, HistoryMarksOnlyTheLoadsBeforeTheRelease) {
  const TempFolder folder;
  const std::string scenario = folder.write("reread.scn", R"(
      t0 begin
      t0 load 0x1100
      t0 load 0x1140
      t0 early_release 0x1100
      t0 load 0x1100
      t0 commit)");
  const std::string history = folder.path("history.jsonl");
  const std::string protocol(name_of(GetParam()));
  ASSERT_EQ(txsim({"run", scenario, "--protocol", protocol, "--history", history}).status, 0);
  std::vector<bool> released;
  for (const nlohmann::json& line : json_lines(read_text(history))) {
    if (line.value("op", "") == "load") released.push_back(line.value("released", false));
  }
  EXPECT_THAT(released, ElementsAre(true, false, false));
}

TEST_P(BestEffort, RetryHintTellsARecallFromATransactionTooLarge) {
  std::vector<bool> hints;
  drive(machine("small", GetParam()), [&](Machine& machine, const CacheView&) {
    const std::vector<std::pair<int, Request>> endings = {{1, {.op = Op::kStore, .data = 1}},
                                                          {1, {.op = Op::kFlush}},
                                                          {0, {.op = Op::kEvict}},
                                                          {0, {.op = Op::kAbort}}};
    for (const auto& [core, ending] : endings) {
      perform(machine, 0, {.op = Op::kBegin});
      perform(machine, 0, {.op = Op::kLoad});
      perform(machine, core, ending);
      hints.push_back(machine.retry_may_succeed(0));
      perform(machine, 0, {.op = Op::kAbortAck});
    }
  });
  EXPECT_THAT(hints, ElementsAre(true, true, false, false));
}

TEST_P(BestEffort, NestOf256IsTheDeepest) {
  std::string text;
  for (int depth = 0; depth < 256; ++depth) text += "t0 begin\n";
  EXPECT_EQ(play_text(text + "t0 begin => abort capacity", GetParam()).totals.commits, 0);
}

TEST_P(BestEffort, AbortDoesNotWaitForAMiss) {
  drive(machine("small", GetParam(), "memory.latency=400"), [](Machine& machine, const CacheView&) {
    perform(machine, 0, {.op = Op::kBegin});
    perform(machine, 0, {.op = Op::kLoad});
    machine.issue(0, {.op = Op::kLoad, .addr = kLineBytes});
    const Operation miss = [&] {
      const Responses responses(machine);
      machine.issue(1, {.op = Op::kStore, .data = 1});
      machine.settle();
      return *std::ranges::find(responses.all, 0, &Operation::core);
    }();
    EXPECT_EQ(miss.status, Status::kAbort);
    EXPECT_LT(miss.end - miss.start, 50);
  });
}

TEST_P(BestEffort, AccessesThatHitComeOneACycle) {
  drive(machine("small", GetParam()), [](Machine& machine, const CacheView&) {
    perform(machine, 0, {.op = Op::kStore});
    perform(machine, 0, {.op = Op::kBegin});
    const Responses responses(machine);
    for (Addr i = 0; i < 60; ++i) {
      machine.issue(0,
                    {.op = std::array{Op::kStore, Op::kLoad, Op::kSwap}[i % 3], .addr = i / 8 * 8});
    }
    machine.issue(0, {.op = Op::kCommit});
    machine.settle();
    EXPECT_EQ(responses.all.at(59).end - responses.all.front().start, 62);
    const Operation commit = responses.all.back();
    RecordProperty("commit_of_eight_words", static_cast<int>(commit.end - commit.start));
  });
}

TEST_P(BestEffort, StepThatIsDeniedForEverFailsByTheWatchdog) {
  const TempFolder folder;
  const ProcessResult run = txsim(
      {"run", "--protocol", std::string(name_of(GetParam())), "--machine", "tiny",
       folder.write(
           "stuck.scn",
           "protocol dptm\nset dptm.sendsets true\nt0 begin\nt1 begin\nt0 add 0 1\nt1 load 0")});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, testing::HasSubstr("deadlock of load8"));
}

// ---- The baseline

TEST(Baseline, OlderTransactionWinsAndYoungerAsksAgain) {
  EXPECT_GT(counted("besteffort/younger-is-denied", kBaseline, "besteffort.denials"), 1);
  EXPECT_EQ(counted("besteffort/false-sharing", kBaseline, "aborts.false_sharing"), 1);
  EXPECT_GT(counted("besteffort/denied-upgrade-keeps-marks", kBaseline, "besteffort.denials"), 0);
}

TEST(Baseline, DeniedRequestWaitsForTheRetryDelay) {
  const auto denials_in_1000_cycles = [](int delay) {
    const std::string text = fmt::format(
        "set besteffort.retry_delay {}\nt0 begin\nt1 begin\nt0 store 0 1\n"
        "t1 load 0 => 1 &\nwait 1000\nt0 commit &\njoin",
        delay);
    return play_text(text, kBaseline).counters.at("besteffort.denials");
  };
  // A request itself takes 10 to 20 cycles.
  for (const int delay : {40, 230}) {
    EXPECT_THAT(
        denials_in_1000_cycles(delay),
        testing::AllOf(testing::Ge(1000 / (delay + 20)), testing::Le(1 + 1000 / (delay + 10))));
  }
}

TEST(Baseline, TimestampIsKeptAcrossAttempts) {
  EXPECT_EQ(counted("besteffort/retry-keeps-age", kBaseline, "aborts.true_conflict"), 3);
}

TEST(Baseline, PlainAccessWins) {
  EXPECT_EQ(counted("besteffort/plain-access-wins", kBaseline, "aborts.true_conflict"), 2);
}

// ---- DPTM

TEST(Dptm, LineGivenUpInPhaseOneIsWonAndValidatedAgain) {
  const RunResult result = play_file("dptm/older-committer-wins", kDptm);
  EXPECT_GT(result.counters.at("dptm.surrenders"), 0);
  EXPECT_GT(result.counters.at("besteffort.denials"), 0);
}

TEST(Dptm, ExclusiveGrantIsValidated) {
  const RunResult result = play_file("dptm/exclusive-grant-is-validated", kDptm);
  EXPECT_GT(result.totals.commits, 0);
  EXPECT_GT(result.counters.at("aborts.true_conflict"), 0);
}

TEST(Dptm, UpdatesLeaveMarkedWordsAlone) {
  EXPECT_EQ(counted("dptm/update-hides-change", kDptm, "dptm.updates"), 1);
  EXPECT_EQ(counted("dptm/seer", kDptm, "aborts.true_conflict"), 9);
}

TEST(Dptm, BroadcastKeepsAStaleCopyCurrent) {
  const RunResult result = play_file("dptm/broadcast", kDptm);
  EXPECT_EQ(result.counters.at("dptm.predictions"), 3);
  EXPECT_EQ(result.counters.at("dptm.updates"), 5);
}

TEST(Dptm, ValueSentWithARequestMayNeverCommit) {
  EXPECT_EQ(counted("dptm/update-may-never-commit", kDptm, "aborts.misprediction"), 1);
}

TEST(Dptm, CommitFinishesThoughReadersRefetchAtOnce) {
  const RunResult result = play_file("dptm/readers-cannot-stop-commit", kDptm);
  EXPECT_EQ(result.totals.commits, 4);
  EXPECT_GT(result.counters.at("besteffort.denials"), 0);
}

TEST(Dptm, CommitClaimsOnlyLinesThatAreNotExclusive) {
  EXPECT_EQ(counted("dptm/exclusive-line-needs-no-claim", kDptm, "dptm.claims"), 2);
}

TEST(Dptm, CommitDeniesAnOlderReaderUntilThatStarves) {
  const RunResult result = play_file("dptm/older-reader-waits-for-commit", kDptm);
  EXPECT_EQ(result.counters.at("besteffort.denials"), 7);
  EXPECT_EQ(result.counters.at("dptm.claims"), 2);
}

TEST(Dptm, CommitDefendsNoWrittenLineUntilItIsExclusive) {
  const std::string text = read_file(scenario_path("dptm/shared-line-is-not-defended"));
  EXPECT_EQ(play_text(text, kDptm).counters.at("besteffort.denials"), 0);
  EXPECT_GT(
      play_text("set dptm.defend_shared true\n" + text, kDptm).counters.at("besteffort.denials"),
      0);
}

TEST(Dptm, GetxAsksAtTheStoreAndNotAgain) {
  EXPECT_EQ(counted("dptm/getx-asks-once", kDptm, "dptm.prefetches"), 2);
  EXPECT_EQ(counted("dptm/store-asks-nothing", kDptm, "dptm.prefetches"), 0);
}

TEST(Dptm, CoveredLoadMarksNothingAndPartlyCoveredLoadMerges) {
  EXPECT_EQ(counted("dptm/covered-load-marks-nothing", kDptm, "dptm.validations"), 2);
}

TEST(Dptm, EvictingAStaleMarkedLineIsACapacityAbort) {
  const RunResult result = play_file("dptm/stale-line-cannot-leave", kDptm);
  EXPECT_EQ(result.counters.at("aborts.capacity"), 26);
  EXPECT_GT(result.counters.at("dptm.refetches"), result.counters.at("dptm.validations"));
}

TEST(Dptm, PredictionIsConservativeOrAggressive) {
  EXPECT_GT(counted("dptm/predicts-read-set", kDptm, "dptm.predictions"), 0);
  const RunResult result = play_file("dptm/misprediction", kDptm);
  EXPECT_EQ(result.counters.at("dptm.predictions"), 2);
  EXPECT_EQ(result.counters.at("aborts.misprediction"), 1);
}

TEST(Dptm, CoarseMarksAbortOnFalseSharing) {
  EXPECT_EQ(counted("dptm/granularity", kDptm, "aborts.false_sharing"), 1);
}

TEST(Dptm, SendSetsDeniesOnlyTrueConflicts) {
  EXPECT_GT(counted("dptm/sendsets", kDptm, "besteffort.denials"), 0);
}

TEST(Dptm, DoomedTransactionGetsTheLineOfACommitThatItDenies) {
  EXPECT_EQ(counted("dptm/doomed-denier-finds-out", kDptm, "aborts.misprediction"), 1);
}

TEST(Dptm, SeerIsFreeAndForSimulationOnly) {
  const RunResult result = play_file("dptm/seer", kDptm);
  EXPECT_EQ(result.counters.at("aborts.misprediction"), 0);
  EXPECT_EQ(result.counters.at("dptm.updates"), 0);

  const auto knows_stores = [](const std::string& macro) {
    return run_process({"verilator", "-E", "-D" + macro,
                        data_folder() / "rtl/protocols/dptm/txc_dptm_seer.sv"})
               .out.find("latest") != std::string::npos;
  };
  EXPECT_TRUE(knows_stores("SIMULATION"));
  EXPECT_FALSE(knows_stores("SYNTHESIS"));
}

TEST(Dptm, EveryCombinationOfOptionsPassesRandomTraffic) {
  Config config = machine("tiny", kDptm);
  for (int choice = 0; choice < 24; ++choice) {
    config.dptm.getx = choice % 2 != 0;
    config.dptm.sendsets = choice / 2 % 2 != 0;
    config.dptm.predict = static_cast<Prediction>(choice / 4 % 2);
    config.dptm.updates = static_cast<Updates>(choice / 8);
    const RunResult result = drive(
        config, [&](Machine& machine, const CacheView&) { drive_random(machine, choice, 8000); },
        choice);
    EXPECT_GT(result.totals.commits, 0);
  }
}

}  // namespace
}  // namespace txc
