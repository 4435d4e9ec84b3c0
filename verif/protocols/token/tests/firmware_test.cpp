// The handlers as firmware for a real core.
#include "tb/protocols/token/hart.hpp"
#include "tb/random_driver.hpp"
#include "verif/tests/riscv/compiled_support.hpp"

namespace txc {
namespace {

TEST(CompiledFirmware, CompilesForRv32AndRv64WithNoStateAndNoLibrary) {
  const TempFolder folder;
  const std::string object = folder.path("firmware.o");
  for (const auto& [arch, abi] :
       {std::pair("-march=rv32imc", "-mabi=ilp32"), std::pair("-march=rv64gc", "-mabi=lp64d")}) {
    Words command = {"riscv64-linux-gnu-gcc", arch, abi, "-o", object};
    for (const std::string_view flag : words(
             "-std=c11 -O1 -ffreestanding -fno-pie -nostdlib -r -Wall -Wextra -Wpedantic -Werror"))
      command.emplace_back(flag);
    for (const auto& file :
         std::filesystem::directory_iterator(data_folder() / "sdk/protocols/token")) {
      if (file.path().extension() == ".c") command.push_back(file.path());
    }
    const ProcessResult built = run_process(command);
    ASSERT_EQ(built.status, 0) << built.err;

    const std::string symbols = run_process({"riscv64-linux-gnu-nm", object}).out;
    EXPECT_THAT(symbols, testing::HasSubstr("T txc_token_begin"));
    for (const std::string_view symbol : split(trim(symbols), '\n')) {
      EXPECT_THAT(std::string(symbol),
                  testing::ContainsRegex(" [TtRr] |U (txc_platform_|memcpy$|memset$)"));
    }
  }
}

class CompiledHandlers : public CompiledOn {
 protected:
  static Config tiny() { return machine("tiny", GetParam(), "threads=6 tokens.handlers=riscv"); }
};
TXC_ON_PROTOCOLS(CompiledHandlers, Protocol::kTokenTm, Protocol::kLiteTm);

TEST_P(CompiledHandlers, PassRandomTraffic) {
  const RunResult result =
      drive(tiny(), [](Machine& machine, const CacheView&) { drive_random(machine, 1, 8000); });
  for (const char* path : {"instructions", "all_walks", "slow_commits", "preemptions"})
    EXPECT_GT(result.counters.at(std::string("tokens.") + path), 0) << path;
}

TEST_P(CompiledHandlers, MovePages) {
  const ProcessResult run =
      txsim({"run", scenario_path("token/page-moves"), "--json", "--set", "tokens.handlers=riscv",
             "--protocol", std::string(name_of(GetParam()))});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_GT(json_lines(run.out).at(0).at("counters").at("tokens.page_moves"), 0);
}

TEST_P(CompiledHandlers, RunOnTheHartsOfExecAndTakeTime) {
  compile("examples/riscv/bank.c");
  const Run harts = expect_pass(on("--fast-forward"), {"-n", "40"});
  const Run host = expect_pass(on("--fast-forward --set tokens.handlers=host"), {"-n", "40"});
  EXPECT_EQ(harts.printed, host.printed);
  EXPECT_EQ(host.counter("tokens.instructions"), 0);
  EXPECT_GT(harts.counter("tokens.instructions"), 40 * 100);
  EXPECT_GT(harts.result.at("cycles"), host.result.at("cycles"));

  const ProcessResult refused =
      run_process({"env", "TXCC_GCC=no-such-gcc", TXSIM_PATH, "exec", folder.path("program.elf"),
                   "--protocol", std::string(name_of(GetParam()))});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, testing::ContainsRegex("need no-such-gcc.*tokens.handlers=host"));
}

// A list of rivals for so many threads runs past the end of the stack.
TEST_P(CompiledHandlers, ReachOnlyTheirOwnMemory) {
  drive(tiny(), [](Machine& machine, const CacheView&) {
    Platform platform{machine};
    platform.facts.threads = 4000;
    platform.counts.resize(64);
    Hart hart(platform, {});
    Fiber fiber([&] {
      const txc_request load{};
      txc_response trap{};
      trap.status = TXC_STATUS_TRAP;
      trap.data = TXC_TRAP_POTENTIAL;
      hart.call(txc_token_resume, &hart.kernel(), &load, trap);
    });
    const auto run = [&] {
      for (; !fiber.has_ended(); machine.tick()) hart.run(fiber);
    };
    EXPECT_THAT(run, testing::ThrowsMessage<Failure>(testing::HasSubstr("has made a wild access")));
  });
}

}  // namespace
}  // namespace txc
