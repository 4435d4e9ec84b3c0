// Four ways to use the harness. Under the first three, every checker runs.
#include <gtest/gtest.h>

#include "sim/machines.hpp"
#include "tb/random_driver.hpp"
#include "verif/golden_model.hpp"
#include "verif/testbench.hpp"

class MyDesign : public testing::Test {
 protected:
  MyDesign() { config.protocol = txc::Protocol::kDptm; }

  txc::ModelBuilder builder{{}};  // or {{.rtl = "my/rtl"}}, for a changed copy
  txc::Config config = txc::load_machine("tiny");
};

TEST_F(MyDesign, PassesRandomTraffic) {
  const txc::RunResult result =
      run_checked(builder, {config}, [](txc::Machine& machine, const txc::CacheView& /*view*/) {
        drive_random(machine, /*seed=*/7, /*accesses=*/5000);
      });
  EXPECT_EQ(result.failure, std::nullopt);
  EXPECT_GT(result.totals.commits, 0);
}

TEST_F(MyDesign, SurvivesFalseSharing) {
  const txc::Scenario scenario = txc::parse_scenario(R"(
    machine tiny
    t0 begin
    t0 load 0x1000 => 0
    t1 store 0x1008 1
    t0 commit)",
                                                     "false-sharing");
  const txc::RunResult result =
      run_scenario(builder, {configure(scenario, config.protocol)}, scenario);
  EXPECT_EQ(result.failure, std::nullopt);
  EXPECT_EQ(result.totals.commits, 1);
}

TEST_F(MyDesign, LosesNoneOfFourRacingAdds) {
  constexpr txc::Addr kCounter = 0x1000;
  const txc::RunResult result = run_checked(
      builder, {config},
      [&](txc::Machine& machine, const txc::CacheView& /*view*/) {
        for (int core = 0; core < config.cores; ++core)
          machine.ports().issue(core, {.op = txc::Op::kAdd, .addr = kCounter, .data = 1});
      },
      [&](const txc::Memory& memory) { EXPECT_EQ(memory.read(kCounter, 8), 4); });
  EXPECT_EQ(result.failure, std::nullopt);
}

// The golden model alone can judge what a bench of your own has seen.
TEST(MyBench, IsCaughtReadingAStaleValue) {
  txc::GoldenModel golden;
  golden.apply({.request = {.op = txc::Op::kStore, .addr = 0x1000, .data = 5}});
  const txc::Request load{.op = txc::Op::kLoad, .addr = 0x1000};
  EXPECT_NO_THROW(golden.apply({.request = load, .data = 5}));
  EXPECT_THROW(golden.apply({.request = load, .data = 0}), txc::Failure);
}
