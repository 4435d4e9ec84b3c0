// The runtime of single-thread transactions, and its workloads.
#include <nlohmann/json.hpp>
#include <numeric>

#include "tb/support/files.hpp"
#include "verif/tests/program_support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

// ---- Every workload

class Programs : public testing::TestWithParam<ProgramWorkload> {
 protected:
  // Returns the number of stores, and the objection.
  static std::pair<int, std::string> on_host(int iterations, int lost_store) {
    const auto program = GetParam().make({.iterations = iterations, .high_mix = true});
    Memory memory;
    Rng rng(1, Rng::Stream::kWorkload);
    HostCpu preparer(memory);
    program->prepare(preparer, rng);
    HostTxCpu cpu(memory);
    cpu.lost_store = lost_store;
    program->run(cpu, rng);
    return {cpu.stores(), program->objection(memory)};
  }
};
INSTANTIATE_TEST_SUITE_P(, Programs,
                         testing::ValuesIn(kMicroBenchmarks.begin(), kMicroBenchmarks.end()),
                         [](const auto& test) {
                           std::string name(test.param.name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST_P(Programs, PassInHardwareAndOnTheLockAlone) {
  for (const Protocol protocol : protocols_where([](const Traits& traits) {
         return traits.buffers_writes || !traits.has_transactions();
       })) {
    for (const char* settings : {"", "bench.padded=true bench.mix=high dptm.predict=always"}) {
      Config config = machine("small", protocol, settings);
      config.bench.iterations = 10;
      const Totals totals = pass_program(*make_program(GetParam().name, config), config).totals;
      EXPECT_EQ(totals.commits + totals.fallbacks, 40);
      EXPECT_EQ(totals.commits == 0, protocol == Protocol::kMoesi);
    }
  }
}

TEST_P(Programs, PassOnCachesTooSmallForThem) {
  for (const Protocol protocol : protocols_where(&Traits::buffers_writes)) {
    const Config config = machine("tiny", protocol, "bench.iterations=5");
    const RunResult result = pass_program(*make_program(GetParam().name, config), config);
    EXPECT_EQ(result.totals.commits + result.totals.fallbacks, 20);
    EXPECT_GT(result.counters.at("aborts.capacity"), 0);
  }
}

TEST_P(Programs, AreRightOverALongRunAndObjectToALostStore) {
  const auto [stores, objection] = on_host(20'000, 0);
  EXPECT_EQ(objection, "");
  EXPECT_NE(on_host(20'000, stores).second, "");
}

TEST(Patterns, FalseSharingAbortsTheBaselineAndNeverDptm) {
  const auto aborts = [](std::string_view name, Protocol protocol) {
    const Config config = machine("small", protocol, "bench.iterations=10");
    const auto counters = pass_program(*make_program(name, config), config).counters;
    return std::pair(counters.at("aborts.true_conflict") > 0,
                     counters.at("aborts.false_sharing") > 0);
  };
  for (const std::string where : {"first", "last", "all"}) {
    EXPECT_EQ(aborts("false-" + where, Protocol::kBestEffort), std::pair(false, true));
    EXPECT_EQ(aborts("false-" + where, Protocol::kDptm), std::pair(false, false));
    EXPECT_EQ(aborts("true-" + where, Protocol::kBestEffort), std::pair(true, false));
    EXPECT_EQ(aborts("true-" + where, Protocol::kDptm), std::pair(true, false));
  }
}

// ---- The runtime

class Runtime : public EachProtocol {};
TXC_ON_PROTOCOLS_WHERE(Runtime, traits.buffers_writes);

// Thread 0 writes more than the write buffer holds. Its plain stores under the lock would show a
// transaction that ignored the lock two counters that differ.
TEST_P(Runtime, FallbackLockIsInEachReadSet) {
  const Config config = machine("small", GetParam());
  int torn = 0;
  Threads program(config, [&](TxCpu& cpu) {
    for (int i = 0; i < (cpu.thread_id() == 0 ? 5 : 200); ++i) {
      bool differ = false;
      cpu.atomically([&] {
        differ = cpu.load(0, 8) != cpu.load(32 * 39, 8);
        for (Addr block = 0; cpu.thread_id() == 0 && block < 40; ++block)
          increment(cpu, 32 * block);
      });
      torn += differ ? 1 : 0;
    }
  });
  const RunResult result = pass_program(program, config);
  EXPECT_EQ(torn, 0);
  EXPECT_GE(result.totals.fallbacks, 5);
  EXPECT_GT(result.totals.commits, 300);
}

TEST_P(Runtime, CancelLeavesNoTraceInHardwareOrUnderTheLock) {
  for (const char* settings : {"bench.attempts=0", "bench.attempts=32"}) {
    const Config config = machine("small", GetParam(), settings);
    Threads program(config, [](TxCpu& cpu) {
      for (int i = 0; i < 10; ++i) {
        const bool committed = cpu.atomically_unless_cancelled([&] {
          increment(cpu, 0);
          cpu.store(9, 1, cpu.load(9, 1) + 1);
          cpu.atomically([&] {
            increment(cpu, 0);
            if (i % 2 == 1) cpu.cancel();
          });
        });
        EXPECT_EQ(committed, i % 2 == 0);
      }
    });
    pass_program(program, config);
    EXPECT_EQ(program.end.read(0, 8), 40);
    EXPECT_EQ(program.end.read(8, 8), 20 << 8);
  }
}

TEST_P(Runtime, RealFaultFailsTheRunOnceUnderTheLock) {
  const Config config = machine("small", GetParam(), "bench.attempts=2");
  Threads wild(config, [](TxCpu& cpu) { cpu.atomically([&] { cpu.load(3, 8); }); });
  EXPECT_THAT(try_program(wild, config).failure, testing::Optional(HasSubstr("0x3 is misaligned")));
  Threads swapped(config, [](TxCpu& cpu) { cpu.store(0, 1024, 8); });
  EXPECT_THAT(try_program(swapped, config).failure,
              testing::Optional(HasSubstr("8 bytes, not 1024")));
  Threads cancels(config, [](TxCpu& cpu) { cpu.atomically([&] { cpu.cancel(); }); });
  EXPECT_THAT(try_program(cancels, config).failure, testing::Optional(HasSubstr("it cancels")));
}

TEST_P(Runtime, ExceptionEndsTheTransactionWithItsStoresStanding) {
  const Config config = machine("small", GetParam());
  Threads program(config, [](TxCpu& cpu) {
    EXPECT_THROW(cpu.atomically([&] {
      increment(cpu, 0);
      throw std::range_error("mine");
    }),
                 std::range_error);
    cpu.atomically([&] { increment(cpu, 0); });
  });
  EXPECT_GE(pass_program(program, config).totals.fallbacks, 4);
  EXPECT_EQ(program.end.read(0, 8), 8);

  Threads uncaught(config,
                   [](TxCpu& cpu) { cpu.atomically([] { throw std::range_error("mine"); }); });
  EXPECT_THAT(try_program(uncaught, config).failure,
              testing::Optional(HasSubstr("it throws mine")));
}

TEST_P(Runtime, LongTransactionIsNoDeadlock) {
  const Config config = machine("tiny", GetParam(), "dptm.sendsets=true");
  Threads program(config, [&](TxCpu& cpu) {
    cpu.compute(cpu.thread_id() == 0 ? 0 : 500);
    cpu.atomically([&] {
      increment(cpu, 0);
      if (cpu.thread_id() == 0) cpu.compute(static_cast<int>(2 * config.longest_wait(0)));
    });
  });
  const RunResult result = pass_program(program, config);
  if (config.traits().denies_requests) {
    EXPECT_GT(result.counters.at("besteffort.denials"), 100);
  } else {
    EXPECT_GT(result.counters.at("aborts.true_conflict"), 0);
  }
}

// All run until the word reaches a total, so a thread that starved would have no share of it.
TEST_P(Runtime, NoneOfSixteenThreadsOnOneWordStarves) {
  constexpr int kTotal = 1600;
  const Config config = machine(
      "tiny", GetParam(),
      "cores=16 home.trackers=8 besteffort.write_buffer=8 dptm.granularity=32 bench.backoff=16");
  std::vector<int> shares(config.cores);
  Threads program(config, [&](TxCpu& cpu) {
    while (std::reduce(shares.begin(), shares.end()) < kTotal) {
      cpu.atomically([&] { increment(cpu, 0); });
      ++shares[cpu.thread_id()];
    }
  });
  const RunResult result = pass_program(program, config);
  EXPECT_EQ(program.end.read(0, 8), std::reduce(shares.begin(), shares.end()));
  EXPECT_GE(std::ranges::min(shares), kTotal / config.cores / 4);
  RecordProperty("least_share", std::ranges::min(shares));
  RecordProperty("fallbacks", static_cast<int>(result.totals.fallbacks));

  // Nor does a plain access starve among them.
  bool done = false;
  Threads mixed(config, [&](TxCpu& cpu) {
    while (cpu.thread_id() != 0 && !done) cpu.atomically([&] { increment(cpu, 0); });
    for (int i = 0; cpu.thread_id() == 0 && i < 50; ++i) increment(cpu, 8);
    done = true;
  });
  pass_program(mixed, config);
  EXPECT_EQ(mixed.end.read(8, 8), 50);
}

// The two words are always equal. An attempt that sees them differ loops, goes wild, throws or
// cancels.
TEST_P(Runtime, DoomedTransactionEndsAndItsWildAddressIsAnAbort) {
  const Config config = machine("small", GetParam());
  std::array<int, 4> doomed{};
  Threads program(config, [&](TxCpu& cpu) {
    const int thread = cpu.thread_id();
    for (int i = 0; i < 400; ++i) {
      EXPECT_TRUE(cpu.atomically_unless_cancelled([&] {
        const std::uint64_t first = cpu.load(0, 8);
        cpu.compute(i % 25);
        if (cpu.load(kLineBytes, 8) != first) {
          ++doomed.at(i % 4);
          while (i % 4 == 0) cpu.compute(1);
          if (i % 4 == 1) cpu.load(kRuntimeBase + 1, 8);
          if (i % 4 == 2) throw std::logic_error("they differ");
          cpu.cancel();
        }
        if (thread < 2) increment(cpu, 0);
        if (thread < 2) increment(cpu, kLineBytes);
      }));
    }
  });
  pass_program(program, config);
  for (const int count : doomed) EXPECT_EQ(count > 0, GetParam() == Protocol::kDptm);
}

// ---- A user's own

TEST(OwnWorkload, ExampleBuildsAndPasses) {
  for (const char* protocol : {"moesi", "besteffort", "dptm"}) {
    const ProcessResult run = txsim({"bench", data_folder() / "examples" / "bank.cpp", "--protocol",
                                     protocol, "--set", "bench.iterations=20", "--json"});
    ASSERT_EQ(run.status, 0) << run.err;
    const nlohmann::json result = json_lines(run.out).at(0);
    EXPECT_EQ(result["name"], "bank");
    EXPECT_EQ(result["commits"].get<int>() + result["fallbacks"].get<int>(), 80);
  }
}

TEST(OwnWorkload, EditTakesEffectAndMistakesAreExplained) {
  const TempFolder folder;
  const std::string example = read_file(data_folder() / "examples" / "bank.cpp");
  const auto run_with = [&](const std::string& from, const std::string& to) {
    std::string text = example;
    return txsim(
        {"bench", folder.write("mine.cpp", text.replace(text.find(from), from.size(), to))});
  };
  const ProcessResult leaks = run_with("+ amount", "+ amount / 2");
  EXPECT_EQ(leaks.status, 1);
  EXPECT_THAT(leaks.err, HasSubstr("the answer is wrong: the bank holds"));

  const ProcessResult typo = run_with("cpu.compute", "cpu.compote");
  EXPECT_EQ(typo.status, 2);
  EXPECT_THAT(typo.err, testing::ContainsRegex("mine.cpp:[0-9]+:.*compote"));
  EXPECT_THAT(run_with("TXC_PROGRAM(Bank)", "").err, HasSubstr("must end with TXC_PROGRAM"));
}

}  // namespace
}  // namespace txc
