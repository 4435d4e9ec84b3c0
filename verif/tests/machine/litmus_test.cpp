// Every file of verif/litmus passes, and its sweep comes close to each outcome that it forbids.
#include "tb/scenario/driver.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

// An outcome with only this result different is one step from the forbidden one.
void expect_near_misses(const Scenario::ExpectNever& never, const std::vector<NamedResults>& seen) {
  for (const auto& forbidden : never.results) {
    if (!forbidden.second.value) continue;
    const std::string& spared = forbidden.first;
    const auto is_near = [&](const NamedResults& results) {
      return std::ranges::all_of(never.results, [&](const auto& part) {
        return part.first == spared || part.second.allows(results.at(part.first));
      });
    };
    EXPECT_TRUE(std::ranges::any_of(seen, is_near)) << "no run differs only in " << spared;
  }
}

class Litmus : public testing::TestWithParam<std::string> {};

TEST_P(Litmus, ForbiddenOutcomeNeverShowsButItsNeighboursDo) {
  const Scenario scenario = load_scenario(scenario_path(GetParam(), "litmus"));
  ASSERT_FALSE(scenario.protocols.empty());
  for (const Protocol protocol : scenario.protocols) {
    SCOPED_TRACE(name_of(protocol));
    std::vector<NamedResults> seen;
    play(scenario, protocol, 1, &seen);
    for (const Scenario::Statement& statement : scenario.statements) {
      if (const auto* never = std::get_if<Scenario::ExpectNever>(&statement.action))
        expect_near_misses(*never, seen);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Litmus, testing::ValuesIn(scenario_names("litmus")), name_of_test);

// The port lets a hit pass a miss, so a thread that wants order must wait for its responses.
TEST(LitmusWithoutWaiting, BothLoadsPassTheirStores) {
  const TempFolder folder;
  const std::string text =
      replaced(read_text(scenario_path("sb", "litmus")), " wait 0\n", " pc 0\n");
  const ProcessResult run = txsim({"run", folder.write("sb.scn", text), "--protocol", "moesi"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, testing::HasSubstr("expected any others, saw a=0x0 b=0x0"));
}

}  // namespace
}  // namespace txc
