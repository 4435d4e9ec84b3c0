// Shrink and its rivals. Every run here is also held to the scheduler's model, step by step.
#include <fmt/format.h>

#include <array>
#include <numeric>

#include "tb/random_driver.hpp"
#include "verif/tests/program_support.hpp"

namespace txc {
namespace {

constexpr std::array kSchedulerNames = {"shrink", "ats", "pool", "serializer"};
constexpr Addr kContended = 0x1000;

// What a scheduled run shows beyond its counters.
struct Turns final : Observer {
  explicit Turns(const Config& config) : config(config), commits(config.program_threads()) {
    std::iota(running.begin(), running.end(), 0);
  }

  void on_trace(Cycle /*cycle*/, const Trace& trace) override {
    if (trace.kind == Trace::Kind::kSchedule &&
        static_cast<SchedulerStep>(trace.slot) == SchedulerStep::kDraws) {
      ++draws[trace.value];
    }
  }
  void on_response(const Operation& operation) override {
    if (operation.status != Status::kOk) return;
    int& thread = running.at(config.hart_of(operation.core, operation.request.hart));
    if (operation.request.op == Op::kBind) thread = static_cast<int>(operation.request.data);
    if (operation.request.op == Op::kCommit) ++commits.at(thread);
  }

  Config config;
  std::array<int, kMaxCores> running{};
  std::vector<int> commits;  // by thread
  std::map<std::uint64_t, int> draws;
};

RunResult scheduled_traffic(Turns& turns, std::uint64_t seed, std::uint64_t accesses) {
  return drive(
      turns.config,
      [&](Machine& machine, const CacheView& /*view*/) {
        machine.attach(turns);
        drive_random(machine, seed, accesses);
      },
      seed);
}

void contend(TxCpu& cpu, int transactions) {
  for (int i = 0; i < transactions; ++i) {
    cpu.atomically([&] {
      increment(cpu, kContended);
      cpu.compute(100);
    });
  }
}

class Schedulers : public EachProtocol {
 protected:
  static Config with(const std::string& settings) { return machine("tiny", GetParam(), settings); }
};
TXC_ON_PROTOCOLS_WHERE(Schedulers, traits.thread_transactions);

TEST_P(Schedulers, PassRandomTrafficAndStarveNoThread) {
  std::uint64_t seed = 0;
  for (const char* scheduler : kSchedulerNames) {
    std::uint64_t serialized = 0;
    for (const int threads : {4, 8, 16}) {
      const std::string settings = fmt::format("scheduler={} threads={}", scheduler, threads);
      SCOPED_TRACE(settings);
      Turns turns(with(settings));
      const int accesses = traits_of(GetParam()).has_tokens ? 200 * threads : 5'000;
      serialized += scheduled_traffic(turns, ++seed, accesses).counters["sched.serialized"];
      EXPECT_THAT(turns.commits, testing::Each(testing::Gt(0)));
    }
    EXPECT_GT(serialized, 0) << scheduler;
  }
}

// Algorithm 1 as printed never would.
TEST_P(Schedulers, ShrinkSerializesFromAColdStart) {
  const Config config = with(
      "scheduler=shrink sched.affinity=true sched.rivals=false threads=8 bench.quantum=1000 "
      "bench.backoff=16");
  Threads program(config, [](TxCpu& cpu) { contend(cpu, 40); });
  RunResult result = pass_program(program, config);
  EXPECT_EQ(program.end.read(kContended, 8), 8 * 40);
  EXPECT_GT(result.counters["sched.serialized"], 0);
  EXPECT_GT(result.counters["sched.wait_cycles"], 0);
}

TEST_P(Schedulers, ShrinkPredictsForFigure1bAndSerializesNeither) {
  RunResult shrink = play_file("sched/shrink-figure-1b", GetParam());
  EXPECT_EQ(shrink.counters["sched.predictions"], 2);
  EXPECT_EQ(shrink.counters["sched.serialized"], 0);
  EXPECT_EQ(play_file("sched/ats-figure-1b", GetParam()).counters["sched.serialized"], 2);
}

// All go on contending until the last has had its turns.
TEST_P(Schedulers, NoneOfSixteenThreadsOnOneWordStarves) {
  constexpr int kTurns = 4;
  constexpr int kMostInAll = 16 * kTurns * 20;
  for (const std::string scheduler : kSchedulerNames) {
    const Config config =
        with("threads=16 bench.quantum=1000 bench.backoff=16 scheduler=" + scheduler);
    int total = 0;
    std::vector<int> shares(config.threads);
    Threads program(config, [&](TxCpu& cpu) {
      while (std::ranges::min(shares) < kTurns && total < kMostInAll) {
        contend(cpu, 1);
        ++shares[cpu.thread_id()];
        ++total;
      }
    });
    pass_program(program, config);
    EXPECT_EQ(program.end.read(kContended, 8), total);
    EXPECT_LT(total, kMostInAll) << scheduler;
    RecordProperty(scheduler, total);
  }
}

TEST_P(Schedulers, CostNothingWithoutContention) {
  const auto cycles = [](const std::string& scheduler) {
    const Config config = with("threads=1 stalls=0 scheduler=" + scheduler);
    Threads program(config, [](TxCpu& cpu) {
      cpu.compute(2000);  // while Shrink's SRAMs are cleared, after reset
      contend(cpu, 10);
    });
    return pass_program(program, config).cycles;
  };
  EXPECT_EQ(cycles("shrink"), cycles("none"));
}

TEST_P(Schedulers, WaiterGivesUpItsCore) {
  const auto started_before_any_ends = [](const std::string& scheduler) {
    const Config config = with("threads=6 bench.quantum=100000000 scheduler=" + scheduler);
    int started = 0;
    bool ended = false;
    Threads program(config, [&](TxCpu& cpu) {
      started += ended ? 0 : 1;
      contend(cpu, 10);
      ended = true;
    });
    pass_program(program, config);
    return started;
  };
  EXPECT_EQ(started_before_any_ends("none"), 4);
  EXPECT_EQ(started_before_any_ends("pool"), 6);
}

// With this threshold, ATS gives every attempt the lock.
TEST_P(Schedulers, HolderThatIsPreemptedCancelsOrFallsBackHoldsNobodyUp) {
  const Config config =
      with("scheduler=ats sched.threshold=257 threads=8 bench.quantum=300 bench.attempts=2");
  Threads program(config, [](TxCpu& cpu) {
    cpu.atomically([&] {
      increment(cpu, kContended);
      cpu.compute(1000);
    });
    EXPECT_FALSE(cpu.atomically_unless_cancelled([&] { cpu.cancel(); }));
    contend(cpu, 2);
  });
  RunResult result = pass_program(program, config);
  EXPECT_EQ(program.end.read(kContended, 8), 8 * 3);
  EXPECT_GE(traits_of(GetParam()).has_tokens ? result.counters["tokens.switches"]
                                             : result.totals.fallbacks,
            8);
}

TEST_P(Schedulers, ThreadsThatYieldStillAllFinish) {
  const Config config = with("threads=8 bench.quantum=100000000 bench.attempts=3 bench.yield=true");
  int most_at_once = 0;
  int at_work = 0;
  Threads program(config, [&](TxCpu& cpu) {
    most_at_once = std::max(most_at_once, ++at_work);
    contend(cpu, 10);
    --at_work;
  });
  pass_program(program, config);
  EXPECT_EQ(program.end.read(kContended, 8), 80);
  EXPECT_GT(most_at_once, 4);
}

TEST(Shrink, MatchesItsModelAtAnyConstants) {
  std::uint64_t seed = 0;
  for (const char* constants : {"", "sched.rivals=false", "sched.confidence=0",
                                "sched.confidence=5", "sched.c1=0 sched.c2=1 sched.c3=15"}) {
    Turns turns(machine(
        "tiny", Protocol::kBestEffort,
        fmt::format("scheduler=shrink sched.affinity=true sched.threshold=250 {}", constants)));
    RunResult result = scheduled_traffic(turns, ++seed, 10'000);
    EXPECT_GT(result.counters["sched.serialized"], 10) << constants;
    EXPECT_GT(result.counters["sched.predictions"], result.counters["sched.serialized"]);
    EXPECT_GT(result.counters["sched.verdicts"], result.counters["sched.predictions"]);
  }
}

TEST(Shrink, MatchesItsModelWithFullSetsAndTwoHarts) {
  Turns turns(machine("tiny", Protocol::kLiteTm,
                      "cores=2 litetm.harts=2 threads=7 scheduler=shrink sched.threshold=257 "
                      "sched.window=2 sched.filter_bits=16 sched.reads=2 sched.writes=1"));
  EXPECT_GT(scheduled_traffic(turns, 1, 4'000).counters["sched.serialized"], 10);
}

TEST(Shrink, DrawsEachNumberAboutEqually) {
  Turns turns(
      machine("tiny", Protocol::kBestEffort, "scheduler=shrink sched.threshold=257 threads=5"));
  const auto mean = scheduled_traffic(turns, 1, 10'000).counters["sched.verdicts"] / 5;
  ASSERT_EQ(turns.draws.size(), 5);
  for (const auto& [number, count] : turns.draws) EXPECT_NEAR(count, mean, mean / 5.0) << number;
}

TEST(Shrink, AccuracyIsCountedOverCommittedAttempts) {
  RunResult result = play_text(R"(
      machine tiny
      set scheduler shrink
      t0 begin
      t0 load 0
      t0 load 64
      t0 commit
      t0 begin
      t0 load 0
      t0 load 64
      t0 store 0 1
      t0 store 64 1
      t0 abort => abort
      t0 begin
      t0 load 0
      t0 store 0 1
      t0 commit)",
                               Protocol::kBestEffort);
  EXPECT_THAT(
      result.counters,
      testing::IsSupersetOf(
          {testing::Pair("sched.predicted_reads", 2), testing::Pair("sched.correct_reads", 1),
           testing::Pair("sched.read_lines", 3), testing::Pair("sched.retry_read_lines", 1),
           testing::Pair("sched.predicted_writes", 2), testing::Pair("sched.correct_writes", 1),
           testing::Pair("sched.written_lines", 1)}));
}

TEST(Shrink, IsBuiltForFourThreadsAHartUpToTheLimit) {
  const auto threads = [](const std::string& settings) {
    return machine("tiny", Protocol::kBestEffort, "scheduler=shrink " + settings)
        .scheduled_threads();
  };
  EXPECT_EQ(threads("cores=2"), 8);
  EXPECT_EQ(threads("cores=2 threads=9"), 9);
  EXPECT_EQ(threads("cores=17"), 64);
}

TEST(Shrink, IsRefusedWithoutSingleThreadTransactions) {
  for (const auto& [protocol, reason] :
       {std::pair{"hmtx", "order of their VIDs"}, std::pair{"moesi", "no transactions"}}) {
    const ProcessResult run =
        txsim({"random", "--protocol", protocol, "--set", "scheduler=shrink"});
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, testing::HasSubstr(reason));
  }
}

}  // namespace
}  // namespace txc
