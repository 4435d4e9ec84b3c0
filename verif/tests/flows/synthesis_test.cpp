// Yosys elaborates each protocol, and its checks can fail. $YOSYS names the program.
#include <regex>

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
  // A small machine has all the logic. `make elaborate` takes the default one.
  Words parameters = {"Cores=2",   "Trackers=2",
                      "L1Sets=4",  "L1Ways=2",
                      "L1Mshrs=2", "L2Sets=4",
                      "L2Ways=2",  "Protocol=" + std::to_string(static_cast<int>(GetParam()))};
  if (GetParam() == Protocol::kBestEffort || GetParam() == Protocol::kTokenTm)
    parameters.insert(parameters.end(),
                      {"SchedThreads=3", "SchedFilterBits=64", "SchedReads=4", "SchedWrites=4"});
  const ProcessResult run = elaborate(tested_rtl(), parameters);
  EXPECT_EQ(run.status, 0) << run.out << run.err;
}

TEST(SynthesisCheck, FindsLatch) {
  EXPECT_THAT(objection_to({"coherence/l1/txc_l1_data.sv", "assign mask = size_mask(req_i.size);",
                            "always_latch if (!fill_i) mask = size_mask(req_i.size);"}),
              HasSubstr("$dlatch"));
}

TEST(SynthesisCheck, FindsCombinationalLoop) {
  EXPECT_THAT(
      objection_to({"coherence/l1/txc_core_unit.sv", "&& !admission_i.deferred", "&& !accepted"}),
      HasSubstr("logic loop"));
}

TEST(SynthesisCheck, FindsArrayThatIsNoSram) {
  const Edit flash_clear = {"common/txc_sram.sv", "<= write_data_i;",
                            "<= write_data_i; else if (!read_i) cells <= '{default: '0};"};
  EXPECT_THAT(objection_to(flash_clear), HasSubstr("w:*.cells"));
}

// The sum of the widths of a machine's kinds of SRAM, of which one is the L1's tags and one the
// L2's. The tokens are in user bits, as in the paper, so there is no filter.
int sram_widths(const std::string& protocol, const std::string& variant = "0") {
  const TempFolder folder;
  const std::string probe = folder.write("probe.sv", R"(
      module probe #(int Width = 0); $info("width %0d", Width); endmodule
      bind txc_sram probe #(Width) u_probe ();)");
  const ProcessResult run =
      run_process({"verilator", "--lint-only", "-Wno-fatal", "-F",
                   data_folder() / "rtl" / "files.f", probe, "--top-module", "txc_top", "-GCores=1",
                   "-GTokenMemory=1", "-GProtocol=" + protocol, "-GVariant=" + variant});
  const std::string said = run.out + run.err;
  const std::regex width(R"(Info: .* width (\d+))");
  int sum = 0;
  for (std::sregex_iterator at(said.begin(), said.end(), width), end; at != end; ++at)
    sum += std::stoi((*at)[1]);
  return sum;
}

TEST(Storage, TokensAddThePapersBitsToALineOfTheL1AndOfTheL2) {
  const int moesi = sram_widths("0");
  EXPECT_EQ(sram_widths("4") - moesi, 19 + 16);
  EXPECT_EQ(sram_widths("5") - moesi, 2 + 2);
  EXPECT_EQ(sram_widths("5", "1") - moesi, 2 + 1);
  EXPECT_EQ(sram_widths("5", "2") - moesi, 4 + 2);
}

}  // namespace
}  // namespace txc
