// Skipping, profiles, and the guard on simulated cycles. Nothing here is timed.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/model/idle_detector.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

nlohmann::json result_of_line(const std::string& command, Words all = {}) {
  const std::vector<std::string_view> arguments = words(command);
  all.insert(all.begin(), arguments.begin(), arguments.end());
  all.emplace_back("--json");
  const ProcessResult run = txsim(all);
  EXPECT_EQ(run.status, 0) << run.err;
  return nlohmann::json::parse(run.out);
}

class Skipping : public EachProtocol {
 protected:
  // Returns how many cycles were skipped.
  static std::uint64_t expect_no_difference(const std::string& command) {
    const TempFolder folder;
    const std::string path = folder.path("history");
    const std::string whole =
        fmt::format("{} --protocol {} --machine small --profile", command, name_of(GetParam()));
    nlohmann::json skipping = result_of_line(whole, {"--history", path});
    const std::string history = read_file(path);
    nlohmann::json plodding = result_of_line(whole, {"--history", path, "--no-skip"});
    EXPECT_TRUE(history == read_file(path));
    EXPECT_EQ(plodding["profile"]["skipped_cycles"], 0);
    EXPECT_EQ(plodding["profile"]["cycles"], skipping["profile"]["cycles"]);

    const std::uint64_t skipped = skipping["profile"]["skipped_cycles"];
    for (nlohmann::json* result : {&skipping, &plodding}) {
      result->erase("seconds");
      result->erase("profile");
    }
    EXPECT_EQ(skipping, plodding);
    return skipped;
  }
};
TXC_ON_EACH_PROTOCOL(Skipping);

TEST_P(Skipping, ChangesNothingInRandomTraffic) {
  EXPECT_GT(expect_no_difference("random --accesses 1000 --set memory.latency=300"), 1000);
}

TEST_P(Skipping, ChangesNothingInAWorkload) {
  const std::string name = GetParam() == Protocol::kHmtx ? "spell" : "hash";
  EXPECT_GT(
      expect_no_difference("bench " + name + " --set bench.iterations=10 --set memory.latency=300"),
      1000);
}

class StillBytes : public testing::Test {
 protected:
  StillBytes() { detector.watch(std::as_bytes(std::span(state)), {cells(6), cells(2)}); }

  IdleDetector::Bytes cells(std::size_t first) {
    return std::as_bytes(std::span(state).subspan(first, 2));
  }

  bool rests_while_counting_in(std::size_t byte) {
    detector.disturb();
    for (int cycle = 0; cycle < 100 && !detector.is_at_rest(); ++cycle) {
      ++state.at(byte);
      detector.note_cycle();
    }
    return detector.is_at_rest();
  }

  std::array<std::uint8_t, 9> state{};
  IdleDetector detector;
};

TEST_F(StillBytes, AnyByteButACellKeepsTheModelAwake) {
  for (const std::size_t flop : {0, 1, 4, 5, 8})
    EXPECT_FALSE(rests_while_counting_in(flop)) << flop;
  for (const std::size_t cell : {2, 3, 6, 7}) EXPECT_TRUE(rests_while_counting_in(cell)) << cell;
}

// A read in the second cycle may be the first to see the write of the first.
TEST_F(StillBytes, OneCycleWithNoChangeIsNotRest) {
  for (int cycle = 0; cycle < 200; ++cycle) {
    state[0] += cycle % 2;
    detector.note_cycle();
    ASSERT_FALSE(detector.is_at_rest()) << cycle;
  }
}

TEST_F(StillBytes, SnapshotsInVainDelayTheNextUntilTheModelRests) {
  const auto cycles_to_rest = [this] {
    int cycles = 0;
    for (detector.disturb(); !detector.is_at_rest(); ++cycles) detector.note_cycle();
    return cycles;
  };
  const int soonest = cycles_to_rest();
  ASSERT_FALSE(rests_while_counting_in(0));
  EXPECT_GT(cycles_to_rest(), 4 * soonest);
  EXPECT_EQ(cycles_to_rest(), soonest);
}

TEST(Profile, ReplaysEveryCycleOfTheRun) {
  const nlohmann::json result = result_of_line("random --accesses 1000 --profile");
  EXPECT_GT(result["profile"]["cycles"], result["cycles"]);
  EXPECT_GT(result["profile"]["model_seconds"], 0);
  EXPECT_GT(result["seconds"], 0);
}

TEST(Profile, ObjectsIfTheReplayGoesAnotherWay) {
  ModelBuilder builder({});
  const Config config = machine("tiny", Protocol::kMoesi);
  Replay replay({builder.load(config, {}), config, 1, {}});
  const auto claim_an_error = [&] {
    Outputs other;
    other.write_error = true;
    for (int cycle = 0; cycle < 1000; ++cycle) replay.note({}, other);
  };
  EXPECT_THROW(claim_an_error(), Failure);
}

struct Reference {
  Cycle cycles;
  std::string command;

  [[nodiscard]] testing::AssertionResult is_kept(const std::string& more_flags = "") const {
    const Cycle now = result_of_line(command + more_flags)["cycles"];
    if (100 * now <= 102 * cycles) return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << fmt::format("txsim {} takes {} cycles, and {} are recorded", command, now, cycles);
  }
};

std::vector<Reference> references() {
  const std::string text = read_text(data_folder() / "verif" / "reference_cycles.txt");
  std::vector<Reference> all;
  for (const std::string_view line : split(text, '\n')) {
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t gap = line.find(' ');
    all.push_back(
        {std::stoull(std::string(line.substr(0, gap))), std::string(trim(line.substr(gap)))});
  }
  return all;
}

TEST(ReferenceCycles, AreWithinTwoPercentOfTheRecord) {
  ASSERT_GE(references().size(), kProtocols.size());
  for (const Reference& reference : references()) EXPECT_TRUE(reference.is_kept());
}

TEST(ReferenceCycles, NoticeASlowerMemory) {
  EXPECT_FALSE(references().front().is_kept(" --set memory.latency=50"));
}

}  // namespace
}  // namespace txc
