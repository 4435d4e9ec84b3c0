// Each checker catches a real fault: txsim runs on a copy of the RTL with one thing broken.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

ProcessResult run_mutants(const std::string& script, const Words& arguments) {
  Words command = {data_folder() / "verif" / "mutants" / script, TXSIM_PATH};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run_process(command);
}

class Mutants : public testing::TestWithParam<std::string> {};

TEST_P(Mutants, AreCaught) {
  const ProcessResult run = run_mutants("deliberate.py", {"--quick", GetParam()});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, testing::HasSubstr("1 of 1 killed"));
}

// Each is a model to build, so here is one for each checker. `make mutants` has all.
INSTANTIATE_TEST_SUITE_P(, Mutants,
                         testing::Values("LostDirtyData", "OwnerStaysWritable",
                                         "ReservationSurvivesRefill", "LoadPassesOlderStore",
                                         "RefillTakesReservedWay", "DeadlockOnLostWakeUp",
                                         "AxiPayloadChangesWhileStalled", "AbortsNeedlesslyOnLoad",
                                         "DptmAbortsOnFalseSharing", "DeniedAccessStarves",
                                         "CommitClaimsALineTwice", "NoBusyBuffersOrCounter",
                                         "StoreHitPassesAToken", "ShrinkAsPrintedNeverPredicts",
                                         "FetchIgnoresInvalidate", "DmaBurstDoesNotWrap",
                                         "DeviceGetsAllStrobes"),
                         name_of_test);

// Its shortest failing scenario ends with a step that the real design would deny for ever.
TEST(MinimizedMutant, PassesOnceTheFaultIsMended) {
  const ProcessResult run = run_mutants("deliberate.py", {"YoungerTransactionWins"});
  EXPECT_EQ(run.status, 0) << run.out << run.err;
  EXPECT_THAT(run.out, testing::HasSubstr("1 of 1 minimized"));
}

TEST(MechanicalMutants, TheFirstOfTheSampleIsKilled) {
  const ProcessResult run = run_mutants("mechanical.py", {"--count", "1"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, testing::HasSubstr("1 of 1 killed"));
}

}  // namespace
}  // namespace txc
