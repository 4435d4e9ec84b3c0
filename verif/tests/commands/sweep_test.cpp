// txsim bench --sweep, and its CSV.
#include <nlohmann/json.hpp>

#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

ProcessResult sweep_hash(Words flags) {
  flags.insert(flags.begin(), {"bench", "hash", "--set", "bench.iterations=5"});
  return txsim(flags);
}

TEST(BenchSweep, EachCombinationIsTheRunThatItsFlagsWouldMake) {
  const std::vector<nlohmann::json> runs = json_lines(
      sweep_hash({"--sweep", "protocol=moesi,dptm", "--sweep", "L2.latency=8, 30", "--json"}).out);
  ASSERT_EQ(runs.size(), 4);
  EXPECT_EQ(runs[1]["sweep"], nlohmann::json({{"protocol", "moesi"}, {"l2.latency", "30"}}));
  EXPECT_GT(runs[1]["cycles"], runs[0]["cycles"]);
  const ProcessResult alone =
      sweep_hash({"--protocol", "dptm", "--set", "l2.latency=30", "--json"});
  EXPECT_EQ(runs[3]["counters"], json_lines(alone.out).at(0)["counters"]);
}

TEST(BenchSweep, TheTableNamesTheValues) {
  EXPECT_THAT(sweep_hash({"--sweep", "seed=3,4"}).out,
              testing::ContainsRegex("hash seed=3 +dptm .*hash seed=4 +dptm .*2 runs, 0 failed"));
}

TEST(BenchSweep, CsvHasAColumnForWhatAnyRunHas) {
  const TempFolder folder;
  const std::string path = folder.path("sweep.csv");
  const std::vector<nlohmann::json> runs =
      json_lines(sweep_hash({"--sweep", "protocol=moesi,dptm", "--csv", path, "--json"}).out);
  const std::string text = read_file(path);
  const std::vector<std::string_view> lines = split(trim(text), '\n');
  ASSERT_EQ(lines.size(), 3);
  const auto cell = [&](int run, std::string_view column) {
    const std::vector<std::string_view> heading = split(lines[0], ',');
    return split(lines[run + 1], ',').at(std::ranges::find(heading, column) - heading.begin());
  };
  EXPECT_EQ(cell(0, "protocol"), "moesi");
  EXPECT_EQ(cell(0, "cycles"), runs.at(0)["cycles"].dump());
  EXPECT_EQ(cell(0, "counters.dptm.refetches"), "");
  EXPECT_EQ(cell(1, "counters.dptm.refetches"), runs.at(1)["counters"]["dptm.refetches"].dump());
}

TEST(BenchSweep, CsvQuotesWhatNeedsIt) {
  const TempFolder folder;
  const std::string path = folder.path("sweep.csv");
  ASSERT_EQ(sweep_hash({"--history", folder.path("a,\"b"), "--csv", path}).status, 0);
  EXPECT_THAT(read_file(path), testing::HasSubstr(",\"" + folder.path("a,\"\"b\"")));
}

TEST(BenchSweep, AMistakeInAnyValueIsFoundBeforeTheFirstRun) {
  const std::vector<std::pair<Words, std::string>> mistakes = {
      {{"--sweep", "cores"}, "takes KEY=V1,V2"},
      {{"--sweep", "cores=2,,4"}, "takes KEY=V1,V2"},
      {{"--sweep", "cores=4,99"}, "99"},
      {{"--sweep", "colour=1,2"}, "colour"},
      {{"--sweep", "seed=1,x"}, "whole numbers"},
      {{"--sweep", "machine=small,huge"}, "no machine 'huge'"},
      {{"--sweep", "protocol=dptm,hmtx"}, "hmtx lacks"},
      {{"--sweep", "hmtx.sla=true,false"}, "no protocol in this run"},
      {{"--sweep", "seed=1,2", "--seed", "3"}, "another flag"},
      {{"--sweep", "cores=1,2", "--sweep", "cores=4"}, "another flag"},
      {{"--csv", "/no/such/folder/a.csv"}, "a.csv"}};
  for (const auto& [flags, message] : mistakes) {
    const ProcessResult run = sweep_hash(flags);
    EXPECT_EQ(run.status, 2) << flags[1];
    EXPECT_EQ(run.out, "");
    EXPECT_THAT(run.err, testing::HasSubstr(message));
  }
}

}  // namespace
}  // namespace txc
