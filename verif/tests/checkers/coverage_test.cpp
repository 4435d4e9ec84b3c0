// Bins are counted from what the RTL did, an impossible one fails the run, and the report judges.
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

// The count in the one line of a coverage file that has this text.
std::uint64_t count_of(const std::string& file, const std::string& text) {
  const std::string lines = read_file(file);
  const std::size_t at = lines.find(text);
  EXPECT_EQ(at, lines.rfind(text)) << text;
  return std::stoull(lines.substr(lines.find("' ", at) + 2));
}

TEST(Coverage, CountsEachEventInTheStateThatItMet) {
  const TempFolder folder;
  const std::string file = folder.path("c.dat");
  const std::string steps = "machine tiny\nt0 store 0 1\nt1 load 0\nt2 load 0\nt3 load 0";
  ASSERT_EQ(txsim({"run", folder.write("s.scn", steps), "--coverage", file}).status, 0);
  EXPECT_EQ(count_of(file, "\2M: read probe'"), 1);
  EXPECT_EQ(count_of(file, "\2O: read probe'"), 2);
  EXPECT_EQ(count_of(file, "\2E: read probe'"), 0);
}

TEST_F(Broken, ReportShowsWhichLinesARunHasMissedAndFails) {
  const std::string file = folder.path("c.dat");
  ASSERT_EQ(txsim_broken(
                {"run", folder.write("s.scn", "t0 load 0"), "--line-coverage", "--coverage", file})
                .status,
            0);
  const auto report = [&] {
    return run_process(
        {data_folder() / "scripts" / "coverage_report.py", folder.path("html"), file});
  };
  EXPECT_EQ(report().status, 1);
  const std::string page = read_file(folder.path("html/txc_l1_lookup.html"));
  EXPECT_THAT(page, testing::ContainsRegex("class=\"hit\"[^\n]*decision_o.action += action;"));
  EXPECT_THAT(page, testing::ContainsRegex("class=\"missed\"[^\n]*decision_o.reply = reply;"));
  const std::string package = read_file(folder.path("html/txc_pkg.html"));
  EXPECT_THAT(package, testing::ContainsRegex("class=\"hit\"[^\n]*return"));
  EXPECT_THAT(package, testing::ContainsRegex("class=\"excluded\"[^\n]*index_bits"));
  EXPECT_THAT(read_file(folder.path("html/moesi.html")), HasSubstr("a cache asks for no line"));

  write_file(file, replaced(read_file(file), "' 0\n", "' 1\n"));
  EXPECT_EQ(report().status, 0);

  // The first release had this file, and its coverage still opens.
  write_file(file, replaced(read_file(file), "l1/txc_l1_action.sv", "txc_l1_fate.sv"));
  EXPECT_EQ(report().status, 0);
  EXPECT_THAT(read_file(folder.path("html/txc_l1_fate.html")), HasSubstr("class=\"hit\""));
}

}  // namespace
}  // namespace txc
