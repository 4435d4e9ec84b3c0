// Every file of verif/scenarios, on each protocol that it names, from several power-up states.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

class Scenarios : public testing::TestWithParam<std::string> {};

TEST_P(Scenarios, Pass) {
  const Scenario scenario = load_scenario(scenario_path(GetParam()));
  ASSERT_FALSE(scenario.protocols.empty());
  for (const Protocol protocol : scenario.protocols) {
    for (const std::uint64_t seed : {1, 2, 3})
      EXPECT_GT(play(scenario, protocol, seed).totals.accesses, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(, Scenarios, testing::ValuesIn(scenario_names()), name_of_test);

}  // namespace
}  // namespace txc
