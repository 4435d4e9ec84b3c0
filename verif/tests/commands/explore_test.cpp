// txsim explore makes every short sequence, and finds a bug by the shortest.
#include <nlohmann/json.hpp>
#include <set>

#include "tb/support/text.hpp"
#include "verif/debug/explorer.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

// After t0's load or store: a load or store by either thread, or t0's evict or flush.
TEST(Explorer, MakesEachSequenceOnceUpToTheNamesOfThreads) {
  std::multiset<std::string> sequences;
  each_sequence({.depth = 2, .threads = 2, .lines = 1}, machine("tiny", Protocol::kMoesi),
                [&](const std::string& scenario) {
                  sequences.insert(replaced(scenario, " & => any\nsettle", ""));
                  return true;
                });
  EXPECT_EQ(sequences.size(), 2 + 2 * 6);
  for (const char* first : {"t0 load A\n", "t0 store A 1\n"}) {
    for (const char* second : {"", "t0 load A\n", "t0 store A 2\n", "t1 load A\n", "t1 store A 2\n",
                               "t0 evict A\n", "t0 flush A\n"})
      EXPECT_EQ(sequences.count(std::string("let A = 0x1000\n") + first + second), 1) << second;
  }
}

class Explore : public EachProtocol {};
TXC_ON_EACH_PROTOCOL(Explore);

TEST_P(Explore, ShortSequencesPass) {
  const ProcessResult run =
      txsim({"explore", "--protocol", std::string(name_of(GetParam())), "--machine", "tiny",
             "--depth", GetParam() == Protocol::kHmtx ? "2" : "3", "--json"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_GT(json_lines(run.out).at(0)["counters"]["explore.sequences"], 50);
}

TEST_F(Broken, ExploreStopsAtTheShortestSequenceThatFails) {
  const ProcessResult run = txsim_broken({"explore"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("sequence 2: let A = 0x1000; t0 store A 1\n"));
  EXPECT_THAT(run.err, HasSubstr("--sequence 2"));
  EXPECT_EQ(txsim_broken({"explore", "--sequence", "1"}).status, 0);
  EXPECT_EQ(txsim_broken({"explore", "--sequence", "2"}).status, 1);
}

}  // namespace
}  // namespace txc
