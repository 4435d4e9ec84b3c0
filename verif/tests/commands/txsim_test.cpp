// txsim as a script sees it: flags, exit statuses and the result object.
#include <nlohmann/json.hpp>

#include "sim/machines.hpp"
#include "tb/support/files.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using nlohmann::json;
using testing::HasSubstr;

json result_of(Words command) {
  command.emplace_back("--json");
  const ProcessResult run = txsim(command);
  EXPECT_EQ(run.status, 0) << run.err;
  json result = json::parse(run.out);
  EXPECT_GT(result["seconds"], 0);
  result.erase("seconds");
  return result;
}

TEST(Txsim, ResultObjectHasItsFields) {
  json result = result_of({"run", scenario_path("hmtx/abort-after-commits"), "--seed", "7"});
  EXPECT_GT(result["cycles"], 0);
  EXPECT_EQ(result["counters"]["hmtx.versions"], 2);
  result.erase("cycles");
  result.erase("counters");
  EXPECT_EQ(result, json::parse(R"({"format": 1, "result": "pass", "name": "abort-after-commits",
      "protocol": "hmtx", "cores": 4, "seed": 7, "accesses": 8, "commits": 3, "fallbacks": 0,
      "aborts": {"conflict": 0, "capacity": 0, "explicit": 2, "other": 0}})"));
}

TEST(Txsim, RunIsAFunctionOfItsCommandLine) {
  const auto random = [](const std::string& seed) {
    return result_of({"random", "--protocol", "hmtx", "--accesses", "3000", "--seed", seed});
  };
  const json first = random("5");
  EXPECT_GE(first["accesses"], 3000);
  EXPECT_EQ(first, random("5"));
  EXPECT_NE(first["cycles"], random("6")["cycles"]);
}

TEST(Txsim, BenchCountsAndRecordsOnlyTheWorkloadsOwnAccesses) {
  const TempFolder folder;
  const auto bench = [&](const std::string& paradigm) {
    return result_of({"bench", "train", "--set", "bench.iterations=3", "--set",
                      "bench.paradigm=" + paradigm, "--history", folder.path("history")});
  };
  const json sequential = bench("sequential");
  const json parallel = bench("auto");
  EXPECT_EQ(parallel, bench("doall"));
  EXPECT_EQ(parallel["paradigm"], "doall");
  EXPECT_EQ(parallel["commits"], 3);
  EXPECT_EQ(parallel["accesses"], sequential["accesses"]);
  EXPECT_EQ(std::ranges::count_if(json_lines(read_file(folder.path("history"))),
                                  [](const json& line) {
                                    return line.value("op", "") == "load" ||
                                           line.value("op", "") == "store";
                                  }),
            parallel["accesses"]);
}

TEST(Txsim, FlagsOverrideScenarioWhichOverridesMachine) {
  const TempFolder folder;
  const std::string file =
      folder.write("m.toml",
                   "cores = 1 # caf\xe9\nl2.sets = 4\nl2.ways = 4\nhome.trackers = "
                   "4\n[l1]\nsets = 2\nways = 2\nmshrs = 2\n");
  const std::string plain = folder.write("plain.scn", "machine m.toml\nt0 load 0");
  const std::string set =
      folder.write("set.scn", "protocol hmtx\nset cores 2\nmachine m.toml\nt0 load 0");
  EXPECT_EQ(result_of({"run", plain})["cores"], 1);
  EXPECT_EQ(result_of({"run", plain, "--machine", "tiny"})["cores"], 4);
  EXPECT_EQ(result_of({"run", set, "--machine", file})["cores"], 2);
  const json overridden =
      result_of({"run", set, "--set", "cores=1", "--cores", "3", "--protocol", "moesi"});
  EXPECT_EQ(overridden["cores"], 3);
  EXPECT_EQ(overridden["protocol"], "moesi");
}

TEST(Txsim, FolderRunsEveryProtocolAndSweepPointAndFailsIfAnyDoes) {
  const TempFolder folder;
  std::filesystem::create_directory(folder.path("below"));
  const std::string sweep =
      folder.write("below/a.scn", "protocol moesi hmtx\nt0 store 0 1 &\nwait 0..1\nt1 load 0");
  const std::string wrong = folder.write("wrong.scn", "t0 store 0 1 &\nwait 3..3\nt0 load 0 => 2");
  const ProcessResult run = txsim({"run", folder.path(), "--json"});
  EXPECT_EQ(run.status, 1);
  std::string summary;
  for (const json& result : json_lines(run.out)) {
    summary += result["protocol"].get<std::string>() + result["waits"].dump() +
               result["result"].get<std::string>() + " ";
  }
  EXPECT_EQ(summary, "moesi[0]pass moesi[1]pass hmtx[0]pass hmtx[1]pass moesi[3]fail ");
  EXPECT_THAT(run.err, HasSubstr("run '" + wrong + "' --waits 3 --protocol moesi --seed 1"));
  EXPECT_EQ(result_of({"run", sweep, "--waits", "1", "--protocol", "hmtx"})["waits"],
            json::array({1}));
}

TEST(Txsim, BadInputExitsWithTwoAndTheCause) {
  const TempFolder folder;
  const std::string fine = scenario_path("moesi-states");
  const std::vector<std::pair<Words, std::string>> mistakes = {
      {{}, "Subcommands"},
      {{"walk"}, "unknown command 'walk'"},
      {{"run"}, "FILE"},
      {{"run", folder.path("absent.scn")}, "absent.scn: cannot read"},
      {{"run", data_folder() / "rtl"}, "no .scn file"},
      {{"run", folder.write("bad.scn", "\nt0 lod 0")}, "bad.scn:2: unknown step"},
      {{"run", folder.write("lost.scn", "machine huge\njoin")}, "lost.scn:1: no machine 'huge'"},
      {{"run", fine, "--cores", "2"}, "thread t2 has no core"},
      {{"run", fine, "--waits", "1"}, "--waits"},
      {{"random", "--cores", "65"}, "cores must be 1 to 64"},
      {{"random", "--machine", "tiny", "--set", "home.banks=8"},
       "home.banks must be at most l2.sets, 4"},
      {{"random", "--machine", "small", "--set", "home.banks=16", "--set", "home.trackers=9"},
       "must be at most 128"},
      {{"random", "--protocol", "hmtx", "--set", "home.banks=2", "--set", "hmtx.overflow=memory",
        "--set", "hmtx.overflow_lines=8"},
       "hmtx.overflow_lines must be at least 16"},
      {{"random", "--protocol", "mesi"}, "unknown protocol"},
      {{"random", "--accesses", "-5"}, "--accesses"},
      {{"random", "--seed", "x"}, "--seed"},
      {{"random", "--set", "cores"}, "KEY=VALUE"},
      {{"random", "--set", "hmtx.vid_bits=3"}, "no protocol in this run"},
      {{"random", "--machine", "huge"}, "txsim: no machine 'huge'"},
      {{"random", "--machine", folder.write("a.toml", "\n[l1]\nsets = 3")},
       "a.toml:3: l1.sets must be a power of two"},
      {{"random", "--machine", folder.write("b.toml", "cores = = 1")}, "b.toml:1: "},
      {{"random", "--machine", folder.write("c.toml", "cores = 2.5")}, "c.toml:1: cores must be"},
      {{"random", "--protocol", "hmtx", "--set", "hmtx.sla=1"}, "must be false or true"},
      {{"random", "--set", "bench.paradigm=doall"}, "only `txsim bench`"},
      {{"bench"}, "NAME"},
      {{"bench", "gzip"}, "unknown workload 'gzip'; there are listwalk, "},
      {{"bench", "listwalk", "--set", "bench.paradigm=doall"},
       "not independent; each finds its node"},
      {{"bench", "compress", "--set", "bench.paradigm=doall"}, "not independent"},
      {{"bench", "spell", "--set", "bench.paradigm=doall"}, "not independent"},
      {{"bench", "spell", "--set", "bench.paradigm=dswp", "--cores", "1"}, "two cores"},
      {{"bench", "spell", "--set", "bench.paradigm=psdswp", "--protocol", "moesi"},
       "moesi has no multithreaded"},
      {{"bench", "spell", "--set", "bench.misspeculation=5"}, "spell has no such setting"},
      {{"bench", "list", "--protocol", "hmtx"}, "single-thread transactions, which hmtx lacks"},
      {{"bench", "list", "--set", "bench.timer=5"}, "list has no such setting"},
      {{"bench", "true-all", "--set", "bench.padded=true"}, "true-all has no such setting"},
      {{"bench", folder.path("absent.cpp")}, "absent.cpp: cannot read"},
      {{"bench", "list", "--set", "dptm.granularity=12"}, "a power of two from 4 to 64"},
      {{"bench", "list", "--protocol", "besteffort", "--set", "dptm.getx=true"},
       "no protocol in this run"},
      {{"run", folder.write("again.scn", "t0 begin again")},
       "again.scn:1: expected `begin [retry]`"},
      {{"random", "--wave", "a.vcd"}, ".fst"},
      {{"random", "--history", ""}, "--history"},
      {{"run", folder.write("in.scn", "join"), "--history", folder.path("in.scn")}, "overwrite"},
      {{"random", "--wave", folder.path("absent/a.fst")}, "cannot write"},
      {{"random", "--history", "/dev/full"}, "cannot write"},
      {{"random", "--rtl", folder.path()}, "not a copy of rtl/"},
      {{"random", "--rtl",
        broken_rtl(folder, {"common/txc_priority_encoder.sv", "always_comb", "always_comb ="})},
       "txc_priority_encoder.sv:10:"},
  };
  for (const auto& [command, message] : mistakes) {
    const ProcessResult run = txsim(command);
    EXPECT_EQ(run.status, 2) << testing::PrintToString(command);
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.out, "");
  }
}

TEST(Txsim, ListShowsProtocolsMachinesAndSettings) {
  const ProcessResult run = txsim({"list"});
  EXPECT_EQ(run.status, 0);
  for (const char* pattern :
       {"moesi", "hmtx-paper +4 +128 x 8 +16384 x 32 +40 +200", "hmtx.vid_bits +6 +2 to 8",
        "hmtx.overflow +abort +abort or memory", "listwalk",
        "dptm.updates +none +none, send, seer or broadcast", "redblack"}) {
    EXPECT_THAT(run.out, testing::ContainsRegex(pattern));
  }
}

TEST(Txsim, ParametersAreThoseOfTheProtocolAndMachine) {
  const ProcessResult run = txsim({"parameters", "--protocol", "dptm", "--machine", "tiny", "--set",
                                   "dptm.granularity=16", "--set", "dptm.getx=true"});
  EXPECT_EQ(run.status, 0) << run.err;
  for (const char* text :
       {"Protocol = 3;", "L1Sets = 2;", "MarkBytes = 16;", "l2_latency: 2,", "getx: 1,"})
    EXPECT_THAT(run.out, testing::HasSubstr(text));
  EXPECT_THAT(run.out, testing::Not(testing::HasSubstr("VidBits")));
}

TEST(Presets, HaveThePapersSizes) {
  const auto sizes = [](const std::string& name) {
    const Config m = load_machine(name);
    return std::array{m.cores,         m.l1.sets * m.l1.ways / 16,
                      m.l1.ways,       m.l2.sets * m.l2.ways / 16,
                      m.l2.ways,       m.l2.latency,
                      m.memory.latency};
  };
  EXPECT_EQ(sizes("small"), (std::array{4, 8, 4, 128, 8, 8, 40}));
  EXPECT_EQ(sizes("dptm-paper"), (std::array{16, 128, 4, 2048, 8, 20, 450}));
  EXPECT_EQ(sizes("litetm-paper"), (std::array{8, 32, 4, 8192, 8, 34, 448}));
  EXPECT_EQ(sizes("hmtx-paper"), (std::array{4, 64, 8, 32768, 32, 40, 200}));
  EXPECT_EQ(sizes("large"), (std::array{64, 32, 4, 8192, 8, 20, 200}));
}

TEST(Presets, HmtxPaperRunsTheWorkedExample) {
  EXPECT_EQ(result_of({"run", scenario_path("hmtx/abort-after-commits"), "--machine",
                       "hmtx-paper"})["commits"],
            3);
}

}  // namespace
}  // namespace txc
