// What txsim offers to explain a run: waveform windows, minimizing, a line's story, the timeline
// and the blame.
#include <map>
#include <nlohmann/json.hpp>
#include <regex>

#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

std::pair<Cycle, Cycle> cycles_in(const std::string& waveform) {
  const std::string vcd = run_process({"fst2vcd", waveform}).out;
  std::vector<Cycle> cycles;
  for (const std::string_view line : split(vcd, '\n')) {
    if (line.starts_with('#'))
      cycles.push_back(parse_number(line.substr(1)).value_or(0) / kCycleTime);
  }
  return {cycles.at(0), cycles.back()};
}

Cycle failing_cycle(const std::string& complaint) {
  std::smatch found;
  EXPECT_TRUE(std::regex_search(complaint, found, std::regex(R"(cycle (\d+))"))) << complaint;
  return std::stoull(found[1]);
}

TEST_F(Broken, FailureLeavesAWaveformOfItsLastCyclesWithTheFailingOneMarked) {
  const std::string scenario = folder.write("late.scn", "wait 5000\nt0 store 0 1");
  const ProcessResult run = txsim_broken({"run", scenario, "--failure-wave", folder.path("f.fst")});
  EXPECT_EQ(run.status, 1);
  const Cycle failed = failing_cycle(run.err);
  EXPECT_EQ(cycles_in(folder.path("f.fst")),
            std::pair(failed - 1000, failed + 1 + 100));  // a margin
  EXPECT_THAT(read_file(folder.path("f.gtkw")),
              HasSubstr("*-6.0 " + std::to_string(failed * kCycleTime) + "\n"));
  EXPECT_THAT(run.err, HasSubstr("gtkwave " + shell_quote(folder.path("f.gtkw"))));
}

TEST_F(Broken, WaveformHasJustTheWindowThatIsAskedFor) {
  const std::string scenario = folder.write("s.scn", "t0 load 0\nwait 900");
  const ProcessResult run = txsim_broken(
      {"run", scenario, "--wave", folder.path("w.fst"), "--wave-from", "300", "--wave-to", "340"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(cycles_in(folder.path("w.fst")), (std::pair<Cycle, Cycle>{300, 340}));
}

TEST_F(Broken, MinimizedRunIsShortAndFailsOnlyTheBrokenDesign) {
  const std::string path = folder.path("short.scn");
  ASSERT_EQ(txsim_broken({"random", "--minimize", path}).status, 1);
  EXPECT_LE(load_scenario(path).statements.size(), 4);
  EXPECT_EQ(txsim_broken({"run", path}).status, 1);
  EXPECT_EQ(txsim({"run", path, "--cores", "4"}).status, 0);
}

TEST(Minimize, WritesNothingIfTheRunPasses) {
  const TempFolder folder;
  EXPECT_EQ(txsim({"random", "--accesses", "100", "--minimize", folder.path("m.scn")}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(folder.path("m.scn")));
}

ProcessResult run_text(const std::string& protocol, const std::string& text, Words flags) {
  const TempFolder folder;
  flags.insert(flags.begin(),
               {"run", folder.write("s.scn", text), "--protocol", protocol, "--machine", "tiny"});
  ProcessResult run = txsim(flags);
  EXPECT_EQ(run.status, 0) << run.err;
  return run;
}

std::string story(const std::string& protocol, const std::string& text) {
  return run_text(protocol, text, {"--log-line", "0x1008"}).out;
}

TEST(LineLog, TellsEachMessageAndStateOfOneLineInOrder) {
  const std::string told = story("moesi", "t0 store 0x1000 7\nt2 load 0x2040\nt1 load 0x1010");
  EXPECT_THAT(told, ContainsRegex("[0-9]+  0x1000  core 0 +store8 0x1000 0x7\n.*"
                                  "home +serves GetM from L1 0\n.*memory +is asked to read\n.*"
                                  "L1 0 +I -> E\n.*core 1 +load8 0x1010\n.*"
                                  "L1 0 +M -> O\n.*L1 0 +is probed to read: supplies S.*"
                                  "L1 1 +I -> S\n"));
  EXPECT_THAT(told, testing::Not(HasSubstr("0x2040")));
}

TEST(LineLog, TellsOfVersionsAndTokens) {
  EXPECT_THAT(story("hmtx", "t0 mtx_begin 1\nt0 store 0x1000 1\nt0 mtx_commit"),
              ContainsRegex(R"(-> S-M\(1,1\); S-O\(0,1\).*LCVID is 1)"));
  EXPECT_THAT(story("tokentm", "t1 begin\nt1 store 0x1000 1\nt1 evict 0x1000\nt1 commit"),
              ContainsRegex("L2 +[^\n]*-> [^\n]*with [^\n]*writ"));
}

// t1's plain stores abort t0: twice on the word that it has read, and once on another.
constexpr const char* kThreeConflicts = R"(
    t0 begin
    t0 load 0x1000
    t1 store 0x1000 1
    expect aborted t0
    t0 begin
    t0 load 0x1000
    t1 store 0x1000 2
    expect aborted t0
    t0 begin
    t0 load 0x1040
    t1 store 0x1048 3
    expect aborted t0
    t0 begin
    t0 load 0x1040
    t0 commit)";

TEST(Blame, RanksLinesAndTellsTrueSharingFromFalse) {
  EXPECT_EQ(
      json::parse(run_text("besteffort", kThreeConflicts, {"--blame", "--json"}).out)["blame"],
      json::parse(R"([
      {"line": "0x1000", "aborts": 2, "true_sharing": 2, "false_sharing": 0,
       "threads": [{"loser": 0, "winner": 1, "aborts": 2}]},
      {"line": "0x1040", "aborts": 1, "true_sharing": 0, "false_sharing": 1,
       "threads": [{"loser": 0, "winner": 1, "aborts": 1}]}])"));
  EXPECT_THAT(run_text("besteffort", kThreeConflicts, {"--blame"}).out,
              ContainsRegex("0x1000 +2 +2 +0 +t0 to t1 \\(2\\)\n +0x1040 +1 +0 +1 "));
}

TEST(Blame, NamesTheLineOfAConflictUnderTokensAndVids) {
  const auto blame = [](const std::string& protocol, const std::string& begin) {
    const std::string text =
        begin + "\nt0 load 0x1000\nt1 store 0x1008 1 => any\nexpect aborted t0";
    const json line =
        json::parse(run_text(protocol, text, {"--blame", "--json"}).out)["blame"].at(0);
    EXPECT_EQ(line["line"], "0x1000") << protocol;
    EXPECT_EQ(line["false_sharing"], 1) << protocol;
  };
  blame("litetm", "t0 begin");
  blame("hmtx", "t0 mtx_begin 2\nt1 mtx_begin 1");
}

class Timelines : public EachProtocol {};
TXC_ON_PROTOCOLS(Timelines, Protocol::kDptm, Protocol::kTokenTm, Protocol::kHmtx);

TEST_P(Timelines, HaveASliceForEachTransactionAndNoneOverlap) {
  const TempFolder folder;
  const json result =
      json::parse(txsim({"random", "--protocol", std::string(name_of(GetParam())), "--accesses",
                         "3000", "--timeline", folder.path("t.json"), "--json"})
                      .out);
  const json timeline = json::parse(read_file(folder.path("t.json")));
  ASSERT_TRUE(timeline.is_array());  // Perfetto refuses an object that a kill has cut short
  std::map<std::string, int> slices;
  std::map<int, Cycle> track_ends;
  for (const json& event : timeline) {
    if (event["ph"] != "X") continue;
    ++slices[event["pid"] == 1 ? event["name"].get<std::string>() : "stall"];
    const Cycle start = event["ts"];
    EXPECT_LE(std::exchange(track_ends[event["tid"]], start + event["dur"].get<Cycle>()), start);
  }
  EXPECT_EQ(slices["commit"], result["commits"]);
  EXPECT_EQ(slices["abort conflict"], result["aborts"]["conflict"]);
  EXPECT_GT(slices["abort conflict"], 0);
  EXPECT_GT(slices["stall"], 0);
}

}  // namespace
}  // namespace txc
