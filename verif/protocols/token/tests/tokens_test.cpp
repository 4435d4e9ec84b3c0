// TokenTM and LiteTM, point by point. Where a counter can tell, a test also shows that its scenario
// took the path that it is about.

#include <fmt/format.h>
#include <gtest/gtest-spi.h>

#include <nlohmann/json.hpp>

#include "tb/machine/token_table.hpp"
#include "tb/protocols/software.hpp"
#include "tb/protocols/token/firmware.hpp"
#include "tb/random_driver.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

std::uint64_t tally(const std::string& scenario, Protocol protocol, const std::string& counter) {
  return play_file(scenario, protocol).counters.at(counter);
}

// A line of the handlers' shared area.
Addr shared_line(Addr index) { return kHandlerData + index * kLineBytes; }

RunResult token_traffic(Protocol protocol, const std::string& settings, std::uint64_t accesses) {
  return drive(machine("tiny", protocol, settings),
               [&](Machine& machine, const CacheView&) { drive_random(machine, 1, accesses); });
}

// ---- Both

class TokenProtocols : public EachProtocol {
 protected:
  // Counts what only LiteTM needs a walk for.
  static std::uint64_t if_lite(std::uint64_t count) {
    return GetParam() == Protocol::kLiteTm ? count : 0;
  }
};
TXC_ON_PROTOCOLS(TokenProtocols, Protocol::kTokenTm, Protocol::kLiteTm);

TEST_P(TokenProtocols, ConflictingRequestCompletesAndItsAccessTraps) {
  const RunResult result = play_file("token/coherence-completes", GetParam());
  EXPECT_EQ(result.counters.at("tokens.conflicts"), 2);
  EXPECT_EQ(result.counters.at("tokens.all_walks"), 0);
  EXPECT_EQ(result.counters.at("tokens.slow_commits"), 1);
}

TEST_P(TokenProtocols, PlainTrafficRunsCycleForCycleAsUnderMoesi) {
  for (const char* name : {"moesi-states", "race/double-upgrade", "race/writeback-probe"})
    EXPECT_EQ(play_file(name, GetParam()).cycles, play_file(name, Protocol::kMoesi).cycles) << name;
}

TEST_P(TokenProtocols, CommitIsFastWhileNoTokenHasMoved) {
  const RunResult result = play_text(
      "t0 begin\nt0 load 0x1100\nt0 store 0x1140 1\nt0 commit\nt1 store 0x1100 1\nt1 load 0x1140 "
      "=> 1",
      GetParam());
  EXPECT_EQ(result.counters.at("tokens.slow_commits"), 0);
  EXPECT_EQ(result.counters.at("tokens.conflicts"), 0);
}

TEST_P(TokenProtocols, HartsLearnOfAPageMoveThroughTheirPorts) {
  drive(machine("small", GetParam()), [](Machine& machine, const CacheView&) {
    const Responses responses(machine);
    // The second mover has heard of the first move.
    for (const int mover : {0, 1}) {
      machine.ports().issue(mover, {.op = Op::kMovePage, .addr = 0x1000});
      machine.ports().settle();
    }
    std::vector<int> told(machine.config().cores);
    for (const Operation& done : responses.all) {
      if (done.request.op == Op::kLoad && done.request.addr == shared_line(TXC_MOVING_PAGE) &&
          done.data == 0x1001)
        ++told.at(done.core);
    }
    EXPECT_THAT(told, testing::ElementsAre(1, 1, 2, 2));
  });
}

TEST_P(TokenProtocols, RollbackEndsBeforeTokensAreReleased) {
  EXPECT_EQ(play_file("token/rollback-comes-first", GetParam()).totals.aborts.at(0), 31);
}

TEST_P(TokenProtocols, EvictedModifiedLineKeepsAReaderAndRecordsNoWriter) {
  EXPECT_EQ(tally("token/modified-line-keeps-reader", GetParam(), "tokens.conflicts"), 2);
}

TEST_P(TokenProtocols, ReleaseLeavesAnotherReadersEvictedToken) {
  const RunResult result = play_file("token/single-reader", GetParam());
  EXPECT_EQ(result.counters.at("tokens.slow_commits"), 1);
  EXPECT_EQ(result.counters.at("tokens.all_walks"), if_lite(1));
}

TEST_P(TokenProtocols, RereadLineHasTwoTokensAndBothAreReleased) {
  const RunResult result = play_file("token/reread", GetParam());
  EXPECT_EQ(result.counters.at("tokens.own_misses"), 2);
  EXPECT_EQ(result.counters.at("tokens.conflicts"), 1);
}

TEST(TokenTm, StoreToALineJustReadTakesNoSecondToken) {
  const RunResult result = play_text(R"(
      t0 begin
      t0 load 0x1140
      t0 store 0x1140 1
      t0 load 0x1100
      t0 evict 0x1100
      t0 load 0x1100
      t0 store 0x1100 1
      t0 commit)",
                                     Protocol::kTokenTm);
  // One word for each of three tokens, and two for each old value.
  EXPECT_EQ(result.counters.at("tokens.log_stores"), 3 + 2 * 2);
}

// One write puts it into the table, and one clears it there. The line's data needs none.
TEST_P(TokenProtocols, CleanLineTakesItsTokenToMemory) {
  EXPECT_EQ(tally("token/clean-line-in-memory", GetParam(), "tokens.table_writes"), 2);
  EXPECT_EQ(tally("token/clean-line-in-memory", GetParam(), "memory.writes"), 2);
}

TEST_P(TokenProtocols, NoEvictionLowersTheWriterState) {
  EXPECT_EQ(tally("token/writer-outlasts-evictions", GetParam(), "tokens.conflicts"), 2);
}

TEST_P(TokenProtocols, WinnerRollsBackAThreadThatIsSwitchedOut) {
  EXPECT_EQ(tally("token/parked-loser", GetParam(), "tokens.adoptions"), 1);
}

TEST_P(TokenProtocols, PageMovesWithItsTokens) {
  EXPECT_EQ(tally("token/page-moves", GetParam(), "tokens.page_moves"), 1);
}

TEST_P(TokenProtocols, EarlyReleaseGivesUpEachTokenOfALineOnce) {
  EXPECT_EQ(tally("token/early-release-finds-each-token", GetParam(), "tokens.early_releases"), 4);
  EXPECT_EQ(tally("early-release/drops-line", GetParam(), "tokens.early_releases"), 1);
  EXPECT_EQ(tally("early-release/keeps-written-line", GetParam(), "tokens.early_releases"), 0);
}

TEST_P(TokenProtocols, EarlyReleaseMayWinOrLoseItsRaceWithAStore) {
  const Totals totals = play_file("early-release/races-store", GetParam()).totals;
  EXPECT_GT(totals.commits, 0);
  EXPECT_GT(totals.aborts.at(0), 0);
}

// As STAMP's labyrinth does: it copies a grid, and then releases each line of that twice.
TEST_P(TokenProtocols, EarlyReleasesOfAGridTakeLinearTime) {
  const auto release_cycles = [](Addr lines) {
    constexpr Addr kGrid = 0x10'0000;
    constexpr Addr kCopy = 0x20'0000;
    std::string steps = "t0 begin\n";
    for (Addr byte = 0; byte < lines * kLineBytes; byte += 8)
      steps += fmt::format("t0 load {}\nt0 store {} 1\n", kGrid + byte, kCopy + byte);
    for (Addr byte = 0; byte < lines * kLineBytes; byte += kLineBytes / 2)
      steps += fmt::format("t0 early_release {}\n", kGrid + byte);
    const RunResult result =
        play_text(steps + fmt::format("t1 store {} 1\nt0 commit", kGrid), GetParam());
    // A line that is evicted while it is being copied gets a second token.
    EXPECT_THAT(result.counters.at("tokens.early_releases") - lines,
                testing::Le(result.counters.at("tokens.own_misses")));
    return result.counters.at("tokens.release_cycles");
  };
  EXPECT_LT(release_cycles(384), 5 * release_cycles(96));
}

TEST_P(TokenProtocols, LineThatIsReadAndReleasedAgainAndAgainTakesLinearTime) {
  const auto release_cycles = [](int times) {
    std::string steps = "t0 begin\n";
    for (int i = 0; i < times; ++i) steps += "t0 load 0x1100\nt0 early_release 0x1100\n";
    return play_text(steps + "t0 commit", GetParam()).counters.at("tokens.release_cycles");
  };
  EXPECT_LT(release_cycles(400), 5 * release_cycles(100));
}

TEST_P(TokenProtocols, RandomTrafficReachesEachHandler) {
  const RunResult result = token_traffic(GetParam(), "threads=7 tokens.retries=1", 15'000);
  for (const auto& [name, count] : result.counters) {
    if (!name.starts_with("tokens.") && !name.starts_with("litetm.")) continue;
    // The host's handlers run no instructions, and reader counts take the place of narrowings.
    EXPECT_EQ(count > 0, name != "litetm.excess_clearings" && name != "tokens.instructions" &&
                             name != "litetm.narrowings")
        << name;
  }
}

TEST_P(TokenProtocols, AccessThatKeepsTrappingStopsTheOtherThreads) {
  const auto stops = [](const std::string& retries) {
    return token_traffic(GetParam(), "tokens.retries=" + retries, 1000).counters.at("tokens.stops");
  };
  EXPECT_GT(stops("1"), 0);
  EXPECT_EQ(stops("1000"), 0);
}

TEST_P(TokenProtocols, MemoryErrorInAHandlersStoreFailsTheRun) {
  const Driver driver = [](Machine& machine, const CacheView&) {
    machine.memory().fail_next_read(shared_line(TXC_FIRST_DESCRIPTOR));
    machine.ports().issue(0, {.op = Op::kBegin});
  };
  EXPECT_NONFATAL_FAILURE(drive(machine("small", GetParam()), driver), "an error from memory");
}

TEST_P(TokenProtocols, LastingMemoryErrorInAHandlerFailsTheRun) {
  const Driver driver = [](Machine& machine, const CacheView&) {
    for (const Op op : {Op::kBegin, Op::kLoad, Op::kFlush}) machine.ports().issue(0, {.op = op});
    machine.ports().settle();
    machine.memory().fail_every_read(0);
    machine.ports().issue(0, {.op = Op::kCommit});
  };
  EXPECT_NONFATAL_FAILURE(drive(machine("small", GetParam()), driver), "an error each of 8 times");
}

TEST_P(TokenProtocols, OnlyALineWithTokensCostsAccessesToTheTable) {
  const auto accesses = [](const std::string& steps) {
    const auto counters =
        play_text(steps + "t1 store 0x1100 1\nt1 flush 0x1100\nt1 load 0x1100", GetParam())
            .counters;
    return std::pair(counters.at("tokens.table_reads"), counters.at("tokens.table_writes"));
  };
  EXPECT_THAT(accesses(""), testing::Pair(0, 0));
  EXPECT_THAT(accesses("t0 begin\nt0 load 0x1100\nt0 commit\nt0 flush 0x1100\n"),
              testing::Pair(0, 0));
  // The token goes into the table. Its release reads the entry and clears it, and the filter too.
  EXPECT_THAT(accesses("t0 begin\nt0 load 0x1100\nt0 flush 0x1100\nt1 load 0x7100\nt0 commit\n"),
              testing::Pair(1, 2));
}

TEST_P(TokenProtocols, TokensStayInTheTableIfTheirEntryOrTheirLineCannotBeRead) {
  constexpr Addr kLine = 0x1100;
  const Config config = machine("small", GetParam());
  const TokenTable table(config);
  drive(config, [&](Machine& machine, const CacheView&) {
    const Responses responses(machine.ports());
    const auto run = [&](int thread, const Request& request) {
      machine.ports().issue(thread, request);
      machine.ports().settle();
      return responses.all.back();
    };
    run(0, {.op = Op::kBegin});
    run(0, {.op = Op::kStore, .addr = kLine, .data = 7});
    run(0, {.op = Op::kFlush, .addr = kLine});
    for (const Addr failing : {table.entry_of(kLine), kLine}) {
      machine.memory().fail_next_read(failing);
      EXPECT_EQ(run(1, {.addr = kLine}).status, Status::kError);
      EXPECT_TRUE(Tokens::at_home(table.tokens_of(machine.memory().contents(), kLine)).writer);
    }
    EXPECT_EQ(run(1, {.addr = kLine}).data, 0);
  });
}

// ---- TokenTM

TEST(TokenTm, FusedReadersAllSurviveAStoreThatLoses) {
  EXPECT_EQ(play_file("token/fused-readers", Protocol::kTokenTm).totals.aborts.at(0), 3);
  play_text(
      "t0 begin\nt1 begin\nt2 begin\nt0 load 0x1100\nt1 load 0x1100\nt2 store 0x1100 1 => "
      "abort\nexpect running t1",
      Protocol::kTokenTm);
}

TEST(TokenTm, SwitchIsAFlashOrAndNeedsNoWalk) {
  const RunResult result = play_file("tokentm/switch-keeps-lines", Protocol::kTokenTm);
  EXPECT_EQ(result.counters.at("l1.writebacks"), 0);
  EXPECT_EQ(result.counters.at("tokens.self_walks"), 0);
}

// With 14 bits that takes 16,384 tokens on one line, so this copy counts to two.
TEST(TokenTm, CountThatOverflowsIsClearedWithTheOthersStopped) {
  const TempFolder folder;
  ModelBuilder builder({.rtl = broken_rtl(folder, {"protocols/token/txc_token_pkg.sv",
                                                   "MostReaders = '1", "MostReaders = 2"})});
  const Scenario three_tokens = parse_scenario(R"(
    t0 begin
    t1 begin
    t0 load 0x1100
    t1 load 0x1100
    t0 evict 0x1100
    t1 evict 0x1100
    t0 load 0x1100
    t0 evict 0x1100
    t0 commit
    t1 commit
    t1 store 0x1100 1)",
                                               "three tokens");
  RunOptions options{machine("tiny", Protocol::kTokenTm, "cores=2 tokens.retries=1000")};
  options.config.most_readers = 2;
  const Driver traffic = [](Machine& machine, const CacheView&) {
    drive_random(machine, 1, 12000);
  };
  for (const RunResult& run :
       {run_scenario(builder, options, three_tokens), run_checked(builder, options, traffic)}) {
    ASSERT_EQ(run.failure, std::nullopt);
    EXPECT_GT(run.counters.at("tokens.stops"), 0);
  }

  // The checker objects to a count that overflows one token early.
  options.config.most_readers = 3;
  EXPECT_THAT(run_scenario(builder, options, three_tokens).failure.value_or(""),
              testing::HasSubstr("too few to overflow"));
}

TEST(TokenTm, HybridPaysOnlyOnceALineHasSpilled) {
  const auto hybrids = [](const std::string& between) {
    return play_text("set tokentm.hybrid true\nt0 begin\nt0 load 0x1100\n" + between +
                         "t0 load 0x1140\nt0 commit",
                     Protocol::kTokenTm)
        .counters.at("tokentm.hybrid_transactions");
  };
  EXPECT_EQ(hybrids(""), 0);
  EXPECT_EQ(hybrids("t0 evict 0x1100\n"), 1);
}

// ---- LiteTM

// Thread 6 is the first to begin, and its token goes home, so only a walk finds it.
TEST(LiteTm, WalkEndsAtTheFirstUnusedDescriptor) {
  drive(machine("small", Protocol::kLiteTm, "threads=16"), [](Machine& machine, const CacheView&) {
    software_of(Protocol::kLiteTm).prepare_process(machine);
    Ports& ports = machine.ports();
    const auto run = [&](int hart, std::initializer_list<Request> requests) {
      for (const Request& request : requests) ports.issue(hart, request);
      ports.settle();
    };
    run(0, {{.op = Op::kRestore, .data = 6},
            {.op = Op::kBegin},
            {.op = Op::kStore, .addr = 0x1100},
            {.op = Op::kEvict, .addr = 0x1100}});
    const Responses responses(machine);
    run(1, {{.op = Op::kStore, .addr = 0x1100}});
    EXPECT_EQ(ports.pending_abort(0), Cause::kConflict);

    const auto loads_descriptor = [&](int thread) {
      return std::ranges::any_of(responses.all, [&](const Operation& done) {
        return done.request.addr == shared_line(TXC_FIRST_DESCRIPTOR + thread);
      });
    };
    EXPECT_TRUE(loads_descriptor(7));
    EXPECT_FALSE(loads_descriptor(8));
  });
}

TEST(LiteTm, ReadOfAModifiedLineIsTakenForAWrite) {
  EXPECT_EQ(tally("litetm/w-approximation", Protocol::kLiteTm, "aborts.approximation"), 1);
}

TEST(LiteTm, RwVariantTellsAReadFromAWrite) {
  EXPECT_EQ(tally("litetm/rw-reads-are-exact", Protocol::kLiteTm, "tokens.conflicts"), 1);
}

TEST(LiteTm, LoadThatClearsTheOneBitDoesNotPassForAStore) {
  EXPECT_EQ(tally("litetm/one-bit-load-clears", Protocol::kLiteTm, "litetm.lazy_clearings"), 1);
}

TEST(LiteTm, ReleaseOfAReadClearsAnApproximatedWriter) {
  EXPECT_EQ(tally("litetm/approximated-writer-is-released", Protocol::kLiteTm, "tokens.conflicts"),
            0);
  EXPECT_EQ(tally("litetm/approximated-writer-is-shared", Protocol::kLiteTm, "tokens.slow_aborts"),
            1);
}

TEST(LiteTm, SelfWalkClaimsNoLineThatAnotherHasSinceRead) {
  EXPECT_GT(tally("litetm/reader-during-self-walk", Protocol::kLiteTm, "tokens.self_walk_hits"), 0);
}

TEST(LiteTm, SwitchEvictsTheTransactionsLines) {
  EXPECT_EQ(tally("litetm/switch-evicts", Protocol::kLiteTm, "tokens.slow_aborts"), 1);
}

TEST(LiteTm, AbortedReadersLeaveTheTokenOfTheSurvivor) {
  const RunResult result = play_text(R"(
      set litetm.reader_counts 0
      t0 begin
      t1 begin
      t2 begin
      t0 load 0x1100
      t1 load 0x1100
      t2 store 0x1100 1 => abort conflict
      expect aborted t1 conflict
      t0 commit
      t3 store 0x1100 2)",
                                     Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("litetm.narrowings"), 1);
  EXPECT_EQ(result.counters.at("tokens.all_walks"), 0);
}

TEST(LiteTm, MultipleReaderStateLingersUntilALazyClearing) {
  EXPECT_EQ(tally("token/lazy-clearing", Protocol::kLiteTm, "litetm.lazy_clearings"), 1);
}

TEST(LiteTm, WalkForAnEvictedWriterLeavesTheLineFree) {
  const RunResult result = play_file("token/evicted-writer", Protocol::kLiteTm);
  EXPECT_GT(result.counters.at("tokens.all_walks"), 0);
  EXPECT_EQ(result.counters.at("litetm.busy_walks"), 0);
}

TEST(LiteTm, BusyBufferHoldsOffAReaderDuringALazyClearing) {
  EXPECT_GT(tally("litetm/clearing-races-reader", Protocol::kLiteTm, "litetm.busy_traps"), 0);
}

TEST(LiteTm, OnlyASoleShareOrClaimGetsABusyLine) {
  for (const Op op : {Op::kShare, Op::kClaim}) {
    drive(machine("tiny", Protocol::kLiteTm), [op](Machine& machine, const CacheView&) {
      perform(machine, 0, {.op = Op::kBusy, .addr = 0x1100});
      const Operation rival = perform(machine, 1, {.op = op, .addr = 0x1100});
      EXPECT_EQ(rival.status, Status::kTrap);
      EXPECT_EQ(txc_report_trap(rival.data), TXC_TRAP_BUSY);
      EXPECT_EQ(perform(machine, 0, {.op = op, .addr = 0x1100, .data = TXC_OPERAND_SOLE}).status,
                Status::kOk);
      perform(machine, 0, {.op = Op::kUnbusy, .addr = 0x1100});
    });
  }
}

TEST(LiteTm, SecondOfTwoClearingsAtOnceTakesTheBusyCounter) {
  const RunResult result = play_file("litetm/two-clearings", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("litetm.lazy_clearings"), 2);
  EXPECT_EQ(result.counters.at("litetm.excess_clearings"), 1);
}

TEST(LiteTm, BusyCounterServesHartsWithNoBuffer) {
  const RunResult result =
      token_traffic(Protocol::kLiteTm, "cores=2 litetm.harts=2 litetm.busy_buffers=0", 8000);
  EXPECT_EQ(result.counters.at("litetm.excess_clearings"), result.counters.at("litetm.busy_walks"));
  EXPECT_GT(result.counters.at("litetm.busy_traps"), 0);
}

// There, any other thread's poll recalls the line that a handler has just touched.
TEST(LiteTm, OneBitGetsOnInAnL2OfOneLine) {
  const RunResult result =
      token_traffic(Protocol::kLiteTm,
                    "cores=3 l1.sets=1 l1.ways=1 l1.mshrs=1 l1.writebacks=1 l2.sets=1 l2.ways=1 "
                    "home.trackers=1 litetm.variant=one-bit tokens.retries=2",
                    1000);
  EXPECT_GT(result.counters.at("tokens.stops"), 0);
}

// With one way, the walk is sure to evict the line.
TEST(LiteTm, SelfWalkEndsByTouchingItsLine) {
  const RunResult result = play_text(R"(
      machine tiny
      set cores 1
      set l1.ways 1
      set l1.mshrs 1
      t0 begin
      t0 store 0 1
      t0 flush 0
      t0 load 0 => 1
      t0 commit)",
                                     Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("tokens.self_walks"), 1);
}

}  // namespace
}  // namespace txc
