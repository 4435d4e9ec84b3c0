// The hardware's log, and what shortens a conflict.
#include <fmt/format.h>
#include <gtest/gtest-spi.h>

#include "tb/protocols/token/firmware.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

class TokenLog : public EachProtocol {
 protected:
  static std::uint64_t tally(const std::string& steps, const std::string& counter) {
    return play_text(steps, GetParam()).counters.at(counter);
  }
};
TXC_ON_PROTOCOLS(TokenLog, Protocol::kTokenTm, Protocol::kLiteTm);

TEST_P(TokenLog, AccessesReachThePortOnceAndNeverTrap) {
  drive(machine("small", GetParam()), [](Machine& machine, const CacheView&) {
    const Responses responses(machine);
    machine.ports().issue(0, {.op = Op::kBegin});
    for (Addr line = 0; line < 20; ++line) {
      for (const Op op : {Op::kLoad, Op::kStore})
        machine.ports().issue(0, {.op = op, .addr = line * kLineBytes});
    }
    machine.ports().issue(0, {.op = Op::kCommit});
    machine.ports().settle();
    EXPECT_EQ(std::ranges::count_if(responses.all,
                                    [](const Operation& done) {
                                      return is_access(done.request.op) && done.is_program_access();
                                    }),
              40);
  });
}

// The token's entry is one word, and the old value's is two.
TEST_P(TokenLog, StoresToOneWordAreLoggedOnce) {
  std::string steps = "t0 begin\n";
  for (int value = 1; value <= 100; ++value) steps += fmt::format("t0 store 0x1100 {}\n", value);
  EXPECT_EQ(tally(steps + "t0 abort => abort explicit\nt0 load 0x1100 => 0", "tokens.log_stores"),
            3);
}

TEST_P(TokenLog, FilterPassesOnlyBytesThatAreLogged) {
  EXPECT_EQ(play_file("token/log-filter", GetParam()).counters.at("tokens.filtered_stores"), 2);
}

TEST_P(TokenLog, MemoryErrorOnAnEntryFailsTheRun) {
  const Driver driver = [](Machine& machine, const CacheView&) {
    const txc_token_machine layout = token_machine(machine.config());
    machine.memory().fail_next_read(txc_log_origin_of(&layout, 0));
    for (const Op op : {Op::kBegin, Op::kLoad, Op::kCommit}) machine.ports().issue(0, {.op = op});
  };
  EXPECT_NONFATAL_FAILURE(drive(machine("small", GetParam()), driver), "a store to the log");
}

TEST_P(TokenLog, RollbackOutlastsAMemoryErrorOnAPostedStore) {
  drive(machine("small", GetParam()), [](Machine& machine, const CacheView&) {
    const Responses responses(machine.ports());
    const auto run = [&](const Request& request) {
      machine.ports().issue(0, request);
      machine.ports().settle();
      return responses.all.back();
    };
    run({.op = Op::kBegin});
    for (const std::uint64_t value : {1, 2})
      run({.op = Op::kStore, .addr = 0x1100, .size = 1, .data = value});
    run({.op = Op::kStore, .addr = 0x1108, .data = 3});
    run({.op = Op::kFlush, .addr = 0x1100});
    machine.memory().fail_next_read(0x1100);
    run({.op = Op::kAbort});
    run({.op = Op::kAbortAck});
    EXPECT_EQ(run({.addr = 0x1100}).data, 0);
    EXPECT_EQ(run({.addr = 0x1108}).data, 0);
  });
}

// The escapes' lines share the token's set, and outnumber its ways.
TEST_P(TokenLog, ReplacementSparesALineWithAToken) {
  std::string steps = "t0 begin\nt0 load 0x1100\n";
  for (Addr way = 1; way <= 8; ++way)
    steps += fmt::format("t0 escape load {}\n", 0x1100 + way * 0x800);
  EXPECT_EQ(tally(steps + "t0 commit", "tokens.slow_commits"), 0);
}

TEST_P(TokenLog, GuardMakesANewReaderWait) {
  EXPECT_GT(
      play_file("token/guard-keeps-newcomer-off", GetParam()).counters.at("tokens.guard_traps"), 0);
}

TEST_P(TokenLog, LoserHandsOverOnlyALineThatItHasNotWritten) {
  EXPECT_EQ(play_file("token/handover", GetParam()).counters.at("tokens.handovers"), 1);
}

TEST_P(TokenLog, IndexEndsTheWalksOfALongLog) {
  constexpr Addr kLines = 100;
  std::string steps = "t0 begin\n";
  for (const char* pass : {"t0 load {0}\nt0 evict {0}\nt0 load {0}\n", "t0 store {0} 1\n"}) {
    for (Addr line = 0; line < kLines; ++line)
      steps += fmt::format(fmt::runtime(pass), 0x10'0000 + line * kLineBytes);
  }
  steps += "t0 commit\nt1 store 0x100000 2";
  EXPECT_LT(tally(steps, "tokens.self_walk_steps"), 12 * kLines);
  EXPECT_GT(tally("set tokens.index false\n" + steps, "tokens.self_walk_steps"),
            kLines * kLines / 2);
}

TEST(LiteTm, CountedReadersNeedNoLazyClearing) {
  const RunResult result = play_file("litetm/counted-readers", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("litetm.countdowns"), 1);
  EXPECT_EQ(result.counters.at("litetm.lazy_clearings"), 0);
}

TEST(LiteTm, StoreClaimsItsOwnReadTokensWithNoLazyClearing) {
  const RunResult result = play_file("litetm/upgrade-of-own-token", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("tokens.self_walk_hits"), 2);
  EXPECT_EQ(result.counters.at("litetm.busy_walks"), 0);
}

TEST(LiteTm, RereadTakesItsTokenBackWithNoLazyClearing) {
  const RunResult result = play_file("litetm/reread-takes-token-back", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("tokens.self_walk_hits"), 2);
  EXPECT_EQ(result.counters.at("litetm.busy_walks"), 0);
}

// The load's first walk finds a reader that home took for a writer. The second makes the line busy.
TEST(LiteTm, BusyWalkGoesOnFromTheFirst) {
  constexpr int kStores = 100;
  std::string steps = "let A = 0x1100\nt0 store A 5\nt0 begin\nt0 load A\nt0 evict A\n";
  for (int value = 0; value < kStores; ++value) steps += "t0 store1 0x1140 1\n";
  const RunResult result = play_text(steps + "t1 load A => 5\nt0 commit", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("tokens.all_walks"), 2);
  EXPECT_LT(result.counters.at("tokens.all_walk_steps"), kStores + 10);
}

// Hart 32 is the second of core 15, and the first that a report's lower half cannot name.
TEST(ManyHarts, ReportNamesHoldersInEitherHalf) {
  const auto walks = [](const std::string& readers) {
    return play_text(
               "machine tiny\nset cores 17\nset litetm.harts 2\nlet A = 0x2940\n"
               "t0 begin\nt1 begin\nt32 begin\n" +
                   readers + "t0 store A 1\nexpect aborted t32 conflict\nt0 commit\nt2 load A => 1",
               Protocol::kLiteTm)
        .counters.at("tokens.all_walks");
  };
  EXPECT_EQ(walks("t32 load A\n"), 0);
  EXPECT_EQ(walks("t32 load A\nt1 load A\n"), 1);
}

TEST(LiteTm, HintSavesTheSecondLoserAWalk) {
  const RunResult result = play_file("litetm/hint-names-writer", Protocol::kLiteTm);
  EXPECT_EQ(result.counters.at("tokens.all_walks"), 1);
  EXPECT_EQ(result.counters.at("tokens.hinted"), 1);
}

}  // namespace
}  // namespace txc
