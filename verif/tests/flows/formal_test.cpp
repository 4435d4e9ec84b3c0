// The quickest of the proofs hold, and fail on a broken design. $YOSYS names the program.
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

ProcessResult prove(const std::string& name, const std::optional<Edit>& edit = std::nullopt) {
  const TempFolder folder;
  const std::string rtl = edit ? broken_rtl(folder, *edit) : (data_folder() / "rtl").string();
  return run_process(
      {data_folder() / "verif" / "formal" / "prove", rtl, folder.path("work"), name});
}

class Proofs : public testing::TestWithParam<std::string> {};

TEST_P(Proofs, Hold) {
  const ProcessResult run = prove(GetParam());
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, HasSubstr("proved for all time"));
}

INSTANTIATE_TEST_SUITE_P(, Proofs, testing::Values("comparator", "arbiter-5", "axi-256", "moesi"),
                         name_of_test);

TEST(ProofCheck, FindsAnOwnerThatStaysWritable) {
  const ProcessResult run = prove(
      "moesi",
      Edit{"protocols/moesi/txc_moesi_pkg.sv", "is_dirty(line) ? O : S", "is_dirty(line) ? M : S"});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("Assert failed"));
}

}  // namespace
}  // namespace txc
