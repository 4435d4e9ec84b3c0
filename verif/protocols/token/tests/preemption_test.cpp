// A thread switch in each long loop of the token handlers. It must be taken soon, and the handler
// must lose none of its work.
#include "tb/runtime/program_runtime.hpp"
#include "verif/tests/program_support.hpp"
#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

constexpr Addr kWanted = 0x1100;
constexpr Addr kFiller = 0x10'0000;
constexpr int kLongLog = 300;
// Enough for the least that a walk with bookmarks does in a turn. Each handler here runs far
// longer.
constexpr Cycle kPromptSwitch = 800;

// Drives threads 0 to 3, each on the hart of its own number.
class TimeSharer {
 public:
  explicit TimeSharer(Machine& machine)
      : machine_(machine), responses_(machine.ports()), handlers_(machine) {}

  Operation run(int thread, const Request& request) {
    machine_.ports().issue(thread, request);
    machine_.ports().settle();
    return responses_.all.back();
  }
  void switch_out(int thread) { run(thread, {.op = Op::kSave}); }
  void switch_in(int thread) { machine_.ports().issue(thread, restore(thread)); }

  void read_many_lines(int thread) {
    for (Addr line = 0; line < kLongLog; ++line) run(thread, {.addr = kFiller + line * kLineBytes});
  }
  // The log's filter lets every store of less than four bytes through.
  void store_many_times(int thread, int times) {
    for (std::uint64_t value = 1; std::cmp_less_equal(value, times); ++value)
      run(thread, {.op = Op::kStore, .addr = kWanted, .size = 2, .data = value});
  }
  // Begins a transaction, whose token goes home.
  void read_and_evict(int thread) {
    for (const Op op : {Op::kBegin, Op::kLoad, Op::kEvict})
      run(thread, {.op = op, .addr = kWanted});
  }

  // Thread 0 performs the request with a short quantum. `meanwhile` runs whenever it is switched
  // out.
  Operation run_in_turns(
      const Request& request, const std::function<void()>& meanwhile = [] {}) {
    constexpr std::uint64_t kTimed = 7;
    constexpr int kQuantum = 100;
    constexpr int kMostTurns = 2000;
    Ports& ports = machine_.ports();
    // What LiteTM has to evict so far is no part of the test.
    switch_out(0);
    switch_in(0);
    ports.settle();
    ports.issue(0, request, kTimed);
    for (; turns < kMostTurns; ++turns) {
      for (int cycle = 0; cycle < kQuantum; ++cycle) ports.tick();
      const Cycle due = machine_.cycle();
      ports.issue(0, {.op = Op::kSave, .data = kPreempts});
      while (ports.unanswered(0) != 0) ports.tick();
      longest_switch = std::max(longest_switch, machine_.cycle() - due);
      const auto done = std::ranges::find(responses_.all, kTimed, &Operation::label);
      const bool is_done = done != responses_.all.end();
      const Operation answer = is_done ? *done : Operation{};
      if (!is_done) meanwhile();
      switch_in(0);
      for (const std::size_t seen = responses_.all.size(); responses_.all.size() == seen;)
        ports.tick();
      if (is_done) return answer;
    }
    throw Failure("the handler makes no progress");
  }

  [[nodiscard]] std::ptrdiff_t releases_of_wanted_line() const {
    return std::ranges::count_if(handlers_.all, [](const Operation& done) {
      return done.request.op == Op::kRelease && done.request.addr == kWanted;
    });
  }

  [[nodiscard]] bool has_claimed() const {
    return std::ranges::any_of(handlers_.all,
                               [](const Operation& done) { return done.request.op == Op::kClaim; });
  }

  void expect_prompt_switches() const {
    EXPECT_GT(turns, 3);
    EXPECT_LT(longest_switch, kPromptSwitch);
  }

  int turns = 0;
  Cycle longest_switch = 0;

 private:
  static Request restore(int thread) {
    return {.op = Op::kRestore, .data = static_cast<std::uint64_t>(thread)};
  }

  Machine& machine_;
  Responses responses_;
  Responses handlers_;
};

class TokenPreemption : public CompiledOn {
 protected:
  static std::map<std::string, std::uint64_t> share(const std::function<void(TimeSharer&)>& test,
                                                    const std::string& settings = "") {
    const Driver driver = [&](Machine& machine, const CacheView&) {
      TimeSharer sharer(machine);
      test(sharer);
    };
    return drive(machine("tiny", GetParam(), "stalls=0 " + settings), driver).counters;
  }
};
TXC_ON_PROTOCOLS(TokenPreemption, Protocol::kTokenTm, Protocol::kLiteTm);

constexpr Request kStoreOfOne = {.op = Op::kStore, .addr = kWanted, .data = 1};

TEST_P(TokenPreemption, SlowCommit) {
  share([](TimeSharer& threads) {
    threads.run(0, {.op = Op::kBegin});
    threads.read_many_lines(0);
    EXPECT_EQ(threads.run_in_turns({.op = Op::kCommit}).status, Status::kOk);
    threads.expect_prompt_switches();
  });
}

TEST_P(TokenPreemption, RollbackOfARivalThatIsSwitchedOut) {
  const auto counters = share([](TimeSharer& threads) {
    threads.run(1, {.op = Op::kBegin});
    threads.store_many_times(1, kLongLog);
    threads.switch_out(1);
    EXPECT_EQ(threads.run_in_turns({.addr = kWanted}).data, 0);
    threads.expect_prompt_switches();
  });
  EXPECT_EQ(counters.at("tokens.adoptions"), 1);
}

TEST_P(TokenPreemption, RivalFinishesARollbackThatIsSwitchedOut) {
  share([](TimeSharer& threads) {
    threads.run(0, {.op = Op::kBegin});
    threads.store_many_times(0, kLongLog);
    const Operation abort = threads.run_in_turns(
        {.op = Op::kAbort}, [&] { EXPECT_EQ(threads.run(1, {.addr = kWanted}).data, 0); });
    EXPECT_EQ(abort.cause, Cause::kExplicit);
    EXPECT_EQ(threads.turns, 1);
  });
}

// The store walks its own log, and then merges the line's two tokens.
TEST_P(TokenPreemption, SelfWalkAndMerge) {
  const auto counters = share([](TimeSharer& threads) {
    threads.read_and_evict(0);
    threads.run(0, {.addr = kWanted});
    threads.read_many_lines(0);
    EXPECT_EQ(threads.run_in_turns(kStoreOfOne).status, Status::kOk);
    threads.expect_prompt_switches();
    threads.run(0, {.op = Op::kCommit});
  });
  EXPECT_EQ(counters.at("tokens.self_walks"), 1);
}

// At first the store is still counting its two tokens. Later it has been made, and has merged them
// into one, but the log still has both entries.
TEST_P(TokenPreemption, HandlerGivesUpOnceARivalHasRolledItBack) {
  for (const bool is_merged : {false, true}) {
    share([is_merged](TimeSharer& threads) {
      threads.read_and_evict(0);
      for (const Op op : {Op::kLoad, Op::kEvict}) threads.run(0, {.op = op, .addr = kWanted});
      threads.read_many_lines(0);
      bool has_come = false;
      threads.run_in_turns(kStoreOfOne, [&] {
        if (has_come || threads.turns < 2 || threads.has_claimed() != is_merged) return;
        has_come = true;
        EXPECT_EQ(threads.run(1, {.op = Op::kSwap, .addr = kWanted}).data, 0);
      });
      EXPECT_TRUE(has_come);
      EXPECT_EQ(threads.releases_of_wanted_line(), is_merged ? 1 : 2);
      EXPECT_EQ(threads.run(0, {.op = Op::kCommit}).status, Status::kAbort);
    });
  }
}

// Under LiteTM the line is busy for this walk. Thread 1, whose log it has passed, then reads the
// line.
TEST_P(TokenPreemption, WalkOfAllLogsGoesOnAndMissesNoNewReader) {
  int turns = 0;
  const auto counters = share([&](TimeSharer& threads) {
    for (const int thread : {1, 2}) threads.run(thread, {.op = Op::kBegin});
    threads.read_many_lines(2);
    threads.read_and_evict(3);
    for (const Op op : {Op::kLoad, Op::kEvict}) threads.run(3, {.op = op, .addr = kWanted});
    if (GetParam() == Protocol::kLiteTm) threads.run(3, {.op = Op::kCommit});
    threads.run_in_turns(kStoreOfOne, [&] {
      if (threads.turns == 2) threads.run(1, {.addr = kWanted});
    });
    threads.expect_prompt_switches();
    EXPECT_EQ(threads.run(1, {.op = Op::kCommit}).status, Status::kAbort);
    turns = threads.turns;
  });
  // It may walk twice, and each turn reads a few entries again.
  EXPECT_LT(counters.at("tokens.all_walk_steps"), 2 * kLongLog + 3 * turns);
}

// The claim sets a T again, for a token that the last switch has already evicted.
TEST_P(TokenPreemption, SwitchEvictsALineThatWasTakenBack) {
  share([](TimeSharer& threads) {
    threads.run(0, {.op = Op::kBegin});
    threads.run(0, kStoreOfOne);
    for (int turn = 0; turn < 2; ++turn) {
      threads.switch_out(0);
      threads.switch_in(0);
      EXPECT_EQ(threads.run(0, {.addr = kWanted}).data, 1);
    }
    EXPECT_EQ(threads.run(0, {.op = Op::kCommit}).status, Status::kOk);
  });
}

TEST_P(TokenPreemption, IndexOfAnEarlyRelease) {
  const auto counters = share([](TimeSharer& threads) {
    threads.read_and_evict(0);
    threads.read_many_lines(0);
    threads.run_in_turns({.op = Op::kEarlyRelease, .addr = kWanted});
    threads.expect_prompt_switches();
    threads.run(1, kStoreOfOne);
    EXPECT_EQ(threads.run(0, {.op = Op::kCommit}).status, Status::kOk);
  });
  EXPECT_EQ(counters.at("tokens.early_releases"), 1);
}

// Whenever the store is switched out, its rival takes the line again, with more to undo than fits
// in a quantum.
TEST_P(TokenPreemption, AccessGetsPastARivalThatKeepsComingBack) {
  share(
      [](TimeSharer& threads) {
        const auto take_line = [&] {
          for (const Op op : {Op::kAbort, Op::kAbortAck, Op::kBegin}) threads.run(1, {.op = op});
          threads.store_many_times(1, 100);
          threads.switch_out(1);
        };
        take_line();
        threads.run_in_turns(kStoreOfOne, [&] {
          if (threads.turns == 40) throw Failure("the store starves");
          threads.switch_in(1);
          take_line();
        });
        EXPECT_GT(threads.turns, 2);
      },
      "tokens.retries=2");
}

TEST_P(TokenPreemption, SwitchEndsAReservationOutsideATransaction) {
  share([](TimeSharer& threads) {
    threads.run(0, {.op = Op::kLr, .addr = kWanted});
    threads.switch_out(0);
    threads.switch_in(0);
    EXPECT_TRUE(threads.run(0, {.op = Op::kSc, .addr = kWanted}).unreserved);
  });
}

TEST_P(TokenPreemption, ScenarioPreemptsARollback) {
  const RunResult result = play_text(R"(
      machine tiny
      t0 begin
      t0 store 0x1100 1
      t0 store 0x1140 2
      t0 abort & => abort explicit
      t0 preempt
      t1 load 0x1100 => 0
      t0 switch_in 2
      t0 load 0x1140 => 0)",
                                     GetParam());
  EXPECT_EQ(result.counters.at("tokens.preemptions"), 1);
}

// Five threads share four harts. One rolls back thousands of stores, and the others only compute.
TEST_P(TokenPreemption, WorkloadLeavesItsHartOnTimeDuringARollback) {
  constexpr int kQuantum = 1000;
  const Config config = machine("tiny", GetParam(), "stalls=0 threads=5 bench.quantum=1000");
  bool is_done = false;
  Threads program(config, [&](TxCpu& cpu) {
    while (cpu.thread_id() != 0 && !is_done) cpu.compute(100);
    if (cpu.thread_id() != 0) return;
    cpu.atomically_unless_cancelled([&] {
      for (int value = 1; value <= 2000; ++value) cpu.store(kWanted, 2, value);
      cpu.cancel();
    });
    EXPECT_EQ(cpu.load(kWanted, 8), 0);
    is_done = true;
  });
  drive(config, [&](Machine& machine, const CacheView&) {
    const Responses responses(machine.ports());
    ProgramFigures figures;
    run_program(machine, program, 1, figures);
    std::map<int, Cycle> arrived;
    Cycle longest_turn = 0;
    for (const Operation& done : responses.all) {
      if (done.request.op == Op::kRestore) arrived[done.core] = done.end;
      if (done.request.op == Op::kSave && arrived.contains(done.core))
        longest_turn = std::max(longest_turn, done.end - arrived[done.core]);
    }
    EXPECT_GE(longest_turn, kQuantum);
    EXPECT_LT(longest_turn, kQuantum + kPromptSwitch);
  });
}

TEST_P(TokenPreemption, RiscvThreadRunsOnTimeBesideARollbackOnItsHart) {
  compile("verif/programs/long_rollback.c");
  const Run run = expect_pass(on("--machine tiny --fast-forward --set bench.quantum=3000"));
  // It waits for the other's quantum, and for two switches.
  EXPECT_LT(std::stoul(run.printed), 3000 + 2 * kPromptSwitch);
  EXPECT_GT(run.counter("tokens.preemptions"), 3);
  // Under LiteTM each switch leads to a walk, which must not grow with the switches before it.
  EXPECT_LE(run.counter("tokens.self_walk_steps"), 2 * run.counter("tokens.self_walks"));
}

}  // namespace
}  // namespace txc
