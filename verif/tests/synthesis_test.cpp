// Yosys elaborates each protocol, and its checks can fail. $YOSYS names the program.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

ProcessResult elaborate(const std::string& rtl, Words parameters) {
  parameters.insert(parameters.begin(), {data_folder() / "syn" / "elaborate", rtl});
  return run_process(parameters);
}

// Returns what Yosys says against the smallest machine with this edit.
std::string objection_to(const Edit& edit) {
  const TempFolder folder;
  const ProcessResult run = elaborate(
      broken_rtl(folder, edit),
      {"Cores=1", "L1Sets=2", "L2Sets=2", "L1Ways=1", "L1Mshrs=1", "L2Ways=1", "Trackers=1"});
  EXPECT_NE(run.status, 0);
  return run.out + run.err;
}

class Synthesizable : public EachProtocol {};
TXC_ON_EACH_PROTOCOL(Synthesizable);

TEST_P(Synthesizable, WithNoLatchLoopOrStrayArray) {
  const ProcessResult run = elaborate(
      data_folder() / "rtl",
      {"Cores=2", "Trackers=3", "Protocol=" + std::to_string(static_cast<int>(GetParam()))});
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

TEST(SynthesisCheck, FindsLatch) {
  EXPECT_THAT(objection_to({"coherence/txc_l1_data.sv", "assign mask = size_mask(req_i.size);",
                            "always_latch if (!fill_i) mask = size_mask(req_i.size);"}),
              HasSubstr("$dlatch"));
}

TEST(SynthesisCheck, FindsCombinationalLoop) {
  EXPECT_THAT(
      objection_to({"coherence/txc_core_unit.sv", "!held_o && !shut_i", "!held_o && !accepted"}),
      HasSubstr("logic loop"));
}

TEST(SynthesisCheck, FindsArrayThatIsNoSram) {
  const Edit flash_clear = {"common/txc_sram.sv", "<= write_data_i;",
                            "<= write_data_i; else if (!read_i) cells <= '{default: '0};"};
  EXPECT_THAT(objection_to(flash_clear), HasSubstr("w:*.cells"));
}

TEST(Parameters, IllegalOneIsNamed) {
  const ProcessResult run =
      run_process({"verilator", "--lint-only", "-F", data_folder() / "rtl" / "files.f",
                   "--top-module", "txc_top", "-GL2Sets=48"});
  EXPECT_NE(run.status, 0);
  EXPECT_THAT(run.err, HasSubstr("L2Sets must be a power of two"));
}

}  // namespace
}  // namespace txc
