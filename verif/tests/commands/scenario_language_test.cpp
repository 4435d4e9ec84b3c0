// The scenario language: what it accepts, what it refuses, and that each expectation can fail.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(ScenarioLanguage, TakesAnyCaseAndSpacing) {
  const Scenario scenario = parse_scenario(
      "PROTOCOL Any\nLet Base=0X1_000\n\tT3  Cas4 Base + 8  1 0xFF=>7|ABORT Conflict& # note", "s");
  EXPECT_EQ(scenario.protocols.size(), kProtocols.size());
  const auto& step = std::get<Scenario::Step>(scenario.statements.at(0).action);
  EXPECT_EQ(step.thread, 3);
  EXPECT_EQ(describe(step.request), "cas4 0x1008");
  EXPECT_EQ(step.request.expected, 1);
  EXPECT_EQ(step.request.data, 0xff);
  EXPECT_TRUE(step.background);
  EXPECT_EQ(step.outcomes.at(0).value, 7);
  EXPECT_EQ(step.outcomes.at(1).cause, Cause::kConflict);
}

TEST(ScenarioLanguage, SweepsEveryCombinationOfRanges) {
  EXPECT_THAT(
      parse_scenario("wait 1..2\nwait 9\nwait 5 .. 6", "s").sweep(),
      ElementsAre(ElementsAre(1, 5), ElementsAre(1, 6), ElementsAre(2, 5), ElementsAre(2, 6)));
}

TEST(ScenarioLanguage, SweepsAThreadsWaitInStrides) {
  EXPECT_THAT(parse_scenario("t1 wait 10..35 by 10", "s").sweep(),
              ElementsAre(ElementsAre(10), ElementsAre(20), ElementsAre(30)));
}

TEST(ScenarioLanguage, AThreadsWaitHoldsUpNoOther) {
  play_text("t0 wait 2000\nt0 store 0 1 &\nt1 load 0 => 0\njoin\nt1 load 0 => 1", Protocol::kMoesi);
}

TEST(ScenarioLanguage, SeedHeaderYieldsToTheFlag) {
  const TempFolder folder;
  const std::string path = folder.write("s.scn", "machine tiny\nseed 7\nt0 load 0");
  EXPECT_THAT(txsim({"run", path, "--json"}).out, HasSubstr("\"seed\":7,"));
  EXPECT_THAT(txsim({"run", path, "--json", "--seed", "2"}).out, HasSubstr("\"seed\":2,"));
}

TEST(ScenarioLanguage, NamesTheLineAndCauseOfEachMistake) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"t0 lod A", "unknown step 'lod'"},
      {"t0 evict4 A", "unknown step"},
      {"t0", "expected a step"},
      {"t0 load B", "undefined name 'B'"},
      {"t0 load", "expected `load ADDR`"},
      {"t0 store A 1 2", "expected `store ADDR VALUE`"},
      {"t0 store1 A 256", "too wide"},
      {"t0 load2 A => 0x10000", "too wide"},
      {"t0 store A 0x1ffffffffffffffff", "not a 64-bit number"},
      {"t0 store A -1", "not a 64-bit number"},
      {"t0 store A 1 => 1", "returns no value"},
      {"t0 load A =>", "after =>"},
      {"t0 load A => abort soon", "unknown cause"},
      {"t0 load A+4", "misaligned"},
      {"t0 load 0xf0000000", "the runtime's"},
      {"t64 load A", "no thread t64"},
      {"t4 load A", "t4 has no core"},
      {"t0 save", "unknown step"},
      {"t0 reg_read vid", "unknown register 'vid'"},
      {"t0 mtx_init 1 2", "expected `mtx_init [HANDLER]`"},
      {"t0 pc 0x100000000", "too wide"},
      {"t0 migrate", "expected `migrate CORE`"},
      {"t0 migrate 1 => abort", "always ok"},
      {"t0 migrate 4", "no core 4"},
      {"t0 switch_in 1", "t0 is not switched out"},
      {"let A = 2", "already defined"},
      {"init A+1 0", "misaligned"},
      {"protocol mesi", "unknown protocol"},
      {"set l1.sets 3", "power of two"},
      {"set l3.sets 4", "unknown setting"},
      {"wait 5..2", "is empty"},
      {"wait 0..100000", "more than 100000 runs"},
      {"expect state t0 A X", "unknown state"},
      {"expect versions A S-S(0,1)", "S-M, S-O or S-E"},
      {"expect peace", "after `expect`"},
      {"jion", "unknown statement"},
      {"wait 5 by 2", "through a range"},
      {"t0 wait 0..9 by 0", "a stride of 1"},
      {"t0 load A as 1st", "no name for a result"},
      {"t0 pc 4 as here", "no result to name"},
      {"expect never a=1", "no earlier step has `as a`"},
      {"expect never", "NAME=RESULT"},
      {"seed", "expected `seed NUMBER`"},
  };
  for (const auto& mistake : mistakes) {
    const auto read = [&] {
      const Scenario scenario = parse_scenario("let A = 0x1000\n" + mistake.first, "s.scn");
      scenario.check({.cores = 4});
      return scenario.sweep();
    };
    EXPECT_THAT(read, testing::ThrowsMessage<InputError>(
                          testing::AllOf(HasSubstr("s.scn:2: "), HasSubstr(mistake.second))))
        << mistake.first;
  }
  EXPECT_THROW(parse_scenario("# nothing", "s"), InputError);
  EXPECT_THROW(parse_scenario("join\ninit 0 0", "s"), InputError);
}

TEST(ScenarioLanguage, ACoreServesOneThread) {
  const auto seating = [](const std::string& text) {
    return [text] { parse_scenario(text, "s").check({.cores = 4}); };
  };
  const auto refused = [](const std::string& message) {
    return testing::ThrowsMessage<InputError>(HasSubstr(message));
  };
  EXPECT_THAT(seating("t1 load 0\nt0 migrate 1"), refused("s:2: thread t0 cannot run on core 1"));
  EXPECT_THAT(seating("t0 migrate 1\nt1 load 0"), refused("s:2: thread t1 cannot run on core 1"));
  EXPECT_THAT(seating("t0 switch_out\nexpect running t0"),
              refused("s:2: thread t0 is switched out"));
  play_text("t0 store 0 1\nt0 migrate 3 =>ok|abort &\nt0 store 0 2\nexpect state t0 0 M",
            Protocol::kMoesi);
}

TEST(ScenarioLanguage, EachExpectationCanFail) {
  const std::vector<std::pair<std::string, std::string>> wrong = {
      {"t0 load 0 => 1 | 2", "load8 0x0: expected 0x1 or 0x2, saw 0x7"},
      {"t0 load 0 => 1 &\nwait 9\njoin", "expected 0x1, saw 0x7"},
      {"t0 load 0 => abort", "expected abort, saw 0x7"},
      {"t1 mtx_commit", "expected ok, saw error"},
      {"t0 mtx_abort => abort conflict", "expected abort conflict, saw abort explicit"},
      {"expect aborted t0", "expected abort, saw none"},
      {"expect versions 0 S-O(0,1)|none", "saw S-"},
      {"expect state t1 0 M|E", "expected M or E, saw I"},
      {"expect versions 0 none", "expected none, saw S-"},
      {"expect versions 0 S-M(1,1)", "expected S-M(1,1), saw S-"},
      {"expect versions 0 S-O(0,1) S-M(1,2)", "saw S-"},
  };
  const TempFolder folder;
  const std::string start = "protocol hmtx\nt0 mtx_init\nt0 mtx_begin 1\nt0 store 0 7\n";
  for (const auto& [statement, message] : wrong) {
    const ProcessResult run = txsim({"run", folder.write("s.scn", start + statement)});
    EXPECT_EQ(run.status, 1) << statement;
    EXPECT_THAT(run.err, testing::AllOf(HasSubstr("s.scn:5: cycle "), HasSubstr(message)));
  }
  const std::string aborted = start + "t1 store 0 1\n";
  EXPECT_THAT(
      txsim({"run", folder.write("s.scn", aborted + "t0 load 0 => abort &\nexpect aborted t0")})
          .err,
      HasSubstr("saw none"));
  for (const char* check : {"expect running t0", "expect aborted t0 capacity"}) {
    EXPECT_THAT(txsim({"run", folder.write("s.scn", aborted + check)}).err,
                HasSubstr("saw abort conflict"));
  }
}

}  // namespace
}  // namespace txc
