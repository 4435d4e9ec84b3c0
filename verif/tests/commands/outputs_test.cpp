// The files that txsim writes, read as an outside tool would read them.
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using nlohmann::json;
using testing::HasSubstr;

std::uint64_t hex(const json& text) { return std::stoull(text.get<std::string>(), nullptr, 16); }

// Replays a history by its `order` fields, with nothing of the golden model.
class HistoryReplay {
 public:
  explicit HistoryReplay(const std::vector<json>& lines) {
    for (const json& line : std::span(lines).subspan(1)) take(line);
    EXPECT_TRUE(open_.empty());
    for (const auto& [order, accesses] : serial_) {
      for (const json& access : accesses) apply(access);
    }
  }

  std::map<std::string, std::uint64_t> counts;

 private:
  void take(const json& line) {
    const std::string op = line["op"];
    ++counts[op == "abort" ? line["cause"].get<std::string>() : op];
    if (op == "commit") {
      EXPECT_TRUE(serial_.emplace(line["order"], open_[line["tx"]]).second);
    }
    if (op == "commit" || op == "abort") {
      EXPECT_TRUE(ended_.insert(line["tx"].get<int>()).second);
      open_.erase(line["tx"].get<int>());
    } else if (line.contains("tx")) {
      expect_program_order(open_[line["tx"]].emplace_back(line));
    } else {
      EXPECT_TRUE(serial_.emplace(line["order"], std::vector{line}).second);
    }
  }

  void expect_program_order(const json& access) {
    Cycle& latest = latest_start_[{access["tx"], access["core"]}];
    EXPECT_LT(std::exchange(latest, access["start"]), access["start"]);
  }

  void apply(const json& access) {
    if (access.value("released", false)) return;
    const std::uint64_t addr = hex(access["addr"]);
    std::uint64_t held = 0;
    for (int i = 0; i < access["size"]; ++i) {
      held |= std::exchange(bytes_[addr + i], hex(access["value"]) >> 8 * i & 0xff) << 8 * i;
    }
    if (access["op"] != "store") {
      ASSERT_EQ(held, hex(access[access["op"] == "rmw" ? "read" : "value"])) << access;
    }
  }

  std::map<int, std::vector<json>> open_;
  std::set<int> ended_;
  std::map<std::pair<int, int>, Cycle> latest_start_;
  std::map<std::uint64_t, std::vector<json>> serial_;
  std::map<std::uint64_t, std::uint64_t> bytes_;
};

class Files : public EachProtocol {
 protected:
  TempFolder folder;
  std::string protocol{name_of(GetParam())};
};
TXC_ON_EACH_PROTOCOL(Files);

TEST_P(Files, HistoryReplaysAndAgreesWithTheResult) {
  const std::string path = folder.path("history.jsonl");
  const json result = json::parse(
      txsim({"random", "--protocol", protocol, "--accesses", "20000", "--history", path, "--json"})
          .out);
  const std::vector<json> lines = json_lines(read_file(path));
  EXPECT_EQ(lines.at(0), (json{{"format", 1}, {"protocol", protocol}, {"cores", 4}}));

  HistoryReplay replay(lines);
  EXPECT_EQ(replay.counts["load"] + replay.counts["store"] + replay.counts["rmw"],
            result["accesses"]);
  EXPECT_EQ(replay.counts["commit"], result["commits"]);
  for (const auto& [cause, count] : result["aborts"].items())
    EXPECT_EQ(replay.counts[cause], count) << cause;
}

TEST(History, EachRunOfACommandGetsItsOwnFile) {
  const TempFolder folder;
  ASSERT_EQ(
      txsim({"run", scenario_path("moesi-states"), "--history", folder.path("h.jsonl")}).status, 0);
  EXPECT_EQ(json_lines(read_file(folder.path("h.jsonl"))).at(0)["protocol"], "moesi");
  const std::vector<json> second = json_lines(read_file(folder.path("h-2.jsonl")));
  EXPECT_EQ(second.at(0)["protocol"], "hmtx");
  EXPECT_EQ(second.at(1),
            json::parse(R"({"op": "init", "addr": "0x1000", "size": 8, "value": "0x5"})"));
}

TEST(History, KeepsTheAccessesOfATransactionLeftOpen) {
  const TempFolder folder;
  for (const std::string last : {"t1 load 0 => 0", "t1 load 0 => 9"}) {
    const std::string scenario =
        folder.write("s.scn", "protocol hmtx\nt0 mtx_begin 1\nt0 store 0 1\n" + last);
    txsim({"run", scenario, "--history", folder.path("h.jsonl")});
    const std::vector<json> lines = json_lines(read_file(folder.path("h.jsonl")));
    ASSERT_EQ(lines.size(), 3) << last;
    EXPECT_EQ(lines.back()["op"], "store");
    EXPECT_EQ(lines.back()["tx"], 1);
  }
}

// Like TOP.a.b[7:0], as a save file spells them.
std::set<std::string> signals_of(const std::string& vcd) {
  std::set<std::string> signals;
  Words scopes = {""};
  for (const std::string_view line : split(vcd, '\n')) {
    const std::vector<std::string_view> parts = words(line);
    if (line.starts_with("$scope")) scopes.push_back(scopes.back() + std::string(parts[2]) + ".");
    if (line.starts_with("$upscope")) scopes.pop_back();
    if (line.starts_with("$var")) {
      signals.insert(scopes.back() + std::string(parts[4]) +
                     std::string(parts.size() > 6 ? parts[5] : ""));
    }
  }
  return signals;
}

// The layouts of moesi and the baseline are parts of these.
class Waves : public Files {};
TXC_ON_PROTOCOLS(Waves, Protocol::kHmtx, Protocol::kDptm, Protocol::kLiteTm);

TEST_P(Waves, WaveformNamesItsStatesAndHasEverySignalOfItsLayout) {
  // The run is short, so its models' builds are what takes the time.
  const Words command = {"env",    "TXSIM_OPTIMIZE=-O0", TXSIM_PATH, "random",  "--protocol",
                         protocol, "--accesses",         "100",      "--cores", "1",
                         "--json"};
  Words traced = command;
  traced.insert(traced.end(), {"--wave", folder.path("w.fst")});
  EXPECT_EQ(json::parse(run_process(traced).out)["cycles"],
            json::parse(run_process(command).out)["cycles"]);

  const std::string vcd = run_process({"fst2vcd", "--extensions", folder.path("w.fst")}).out;
  EXPECT_THAT(vcd, HasSubstr("I Stale S O E M S_S S_O S_E S_M"));
  EXPECT_THAT(vcd, HasSubstr("Idle Probe Resolve"));

  const std::set<std::string> signals = signals_of(vcd);
  const std::string layout = read_file(folder.path("w.gtkw"));
  int shown = 0;
  for (const std::string_view line : split(layout, '\n')) {
    if (!line.starts_with('+')) continue;
    EXPECT_TRUE(signals.contains(std::string(words(line).back()))) << line;
    ++shown;
  }
  EXPECT_GT(shown, 40);
}

}  // namespace
}  // namespace txc
