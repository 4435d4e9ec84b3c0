// Fetch, devices, DMA and wide addresses. verif/scenarios/io/ has the directed cases.
#include <nlohmann/json.hpp>

#include "tb/random_driver.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

using IoPorts = EachProtocol;

TEST_P(IoPorts, PassRandomTraffic) {
  const RunResult result =
      drive(machine("tiny-io", GetParam()), [](Machine& machine, const CacheView&) {
        drive_random(machine, 2, machine.config().traits().has_tokens ? 1'500 : 8'000);
      });
  EXPECT_GT(result.totals.accesses, 1'500);
}

TXC_ON_EACH_PROTOCOL(IoPorts);

TEST(Io, TrafficReachesEveryBinOfThePorts) {
  const TempFolder folder;
  const ProcessResult run = txsim({"random", "--machine", "tiny-io", "--protocol", "besteffort",
                                   "--accesses", "20000", "--coverage", folder.path("c.dat")});
  ASSERT_EQ(run.status, 0) << run.err;
  const std::string text = read_file(folder.path("c.dat"));
  int bins = 0;
  for (const std::string_view line : split(text, '\n')) {
    if (line.find("Ports") == std::string_view::npos) continue;
    ++bins;
    EXPECT_FALSE(line.ends_with(" 0")) << line;
  }
  EXPECT_GT(bins, 20);
}

TEST(Io, FetchHitsComeOneACycle) {
  drive(machine("tiny-io", kPlainProtocol), [](Machine& machine, const CacheView&) {
    FetchUnit& unit = machine.peripherals().fetch_unit(0);
    const auto cycles_for = [&](int words) {
      const Cycle start = machine.cycle();
      for (int word = 0; word < words; ++word) unit.fetch(0x1000 + 4 * word);
      while (!unit.is_idle()) machine.tick();
      return machine.cycle() - start;
    };
    machine.settle();
    EXPECT_GT(cycles_for(1), 20);
    EXPECT_EQ(cycles_for(16), cycles_for(1) + 15);
  });
}

TEST(Io, LongestDmaBurstCrossesLines) {
  drive(machine("tiny-io", kPlainProtocol), [](Machine& machine, const CacheView&) {
    DmaBurst burst{.addr = 0x1800, .beats = 256};
    for (std::uint64_t beat = 0; beat < 256; ++beat) burst.written.push_back({beat, 0xff});
    machine.peripherals().dma().start(burst);
    machine.settle();
    EXPECT_EQ(perform(machine, 1, {.addr = 0x1ff8}).data, 255);
  });
}

TEST(Io, HistoryHasAStoreForEachByteThatHasAStrobe) {
  const TempFolder folder;
  const std::string scenario = folder.write("s.scn", "t0 store_bytes4 0x1000 0x6 0xaabbccdd");
  ASSERT_EQ(txsim({"run", scenario, "--machine", "tiny", "--history", folder.path("h")}).status, 0);
  const std::vector<nlohmann::json> lines = json_lines(read_file(folder.path("h")));
  ASSERT_EQ(lines.size(), 3);
  const auto store = [](const nlohmann::json& line) {
    return nlohmann::json::array({line["addr"], line["size"], line["value"], line["order"]}).dump();
  };
  EXPECT_EQ(store(lines[1]), R"(["0x1001",1,"0xcc",0])");
  EXPECT_EQ(store(lines[2]), R"(["0x1002",1,"0xbb",1])");
}

TEST(Io, MistakesAreNamed) {
  const TempFolder folder;
  for (const auto& [text, message] :
       Assignments{{"dma load 0", "`dma` needs io.dma=1"},
                   {"t0 fetch 0", "no fetch ports"},
                   {"t0 load 0xf0030000", "no device at 0xf0030000"},
                   {"t0 load 0xf0031000", "out of range"},
                   {"t0 escape begin", "`begin` cannot be an escape"},
                   {"t0 store_bytes2 0 4 1", "strobes beyond the 2 bytes"},
                   {"t0 store_bytes 0 0 1", "no strobe is set"},
                   {"set io.dma 1\ndma add 0 1", "expected `load`, `store`"},
                   {"set io.dma 1\ndma load 0 & => 0", "takes `=> any`"},
                   {"set io.fetch_lines 3\njoin", "a power of two"},
                   {"set cores 64\nset io.dma 1\njoin", "63 cores at most"}}) {
    const ProcessResult run = txsim({"run", folder.write("s.scn", text)});
    EXPECT_EQ(run.status, 2) << text;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

TEST(Io, ParametersNameTheMacroOfAWideAddress) {
  EXPECT_THAT(txsim({"parameters", "--machine", "tiny-io"}).out,
              HasSubstr("+define+TXC_ADDR_BITS=48"));
  EXPECT_THAT(txsim({"parameters"}).out, testing::Not(HasSubstr("TXC_ADDR_BITS")));
}

}  // namespace
}  // namespace txc
