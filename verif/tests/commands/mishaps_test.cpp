// Full disks, Ctrl-C, and names that look like code.
#include <csignal>
#include <nlohmann/json.hpp>

#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

using testing::HasSubstr;

class Mishap : public testing::Test {
 protected:
  // Runs a script in the folder, with "$@" for txsim and its arguments.
  [[nodiscard]] ProcessResult in_bash(const std::string& script, Words arguments) const {
    arguments.insert(arguments.begin(), {"bash", "-c", script, "bash", "env", "--default-signal",
                                         "TXSIM_OPTIMIZE=-O0", TXSIM_PATH});
    return run_process(arguments, folder.path());
  }

  // On the model with waveforms that `Waves` builds.
  static Words traced(const std::string& accesses, const Words& outputs = {}) {
    Words command = {"random",     "--protocol", "hmtx",   "--cores", "1",
                     "--accesses", accesses,     "--wave", "w.fst"};
    command.insert(command.end(), outputs.begin(), outputs.end());
    return command;
  }

  TempFolder folder;
};

TEST_F(Mishap, InterruptedRunLeavesWholeFiles) {
  for (const int signal : {SIGINT, SIGTERM}) {
    // Twice, as `timeout` does.
    const ProcessResult run =
        in_bash("rm -f h; \"$@\" & until [ -s h ] || ! kill -0 $!; do sleep 0.05; done; kill -" +
                    std::to_string(signal) + " $! $!; wait $!",
                traced("1000000000", {"--history", "h", "--timeline", "t"}));
    ASSERT_EQ(run.status, 128 + signal) << run.err;
    EXPECT_THAT(run.out, testing::EndsWith("FAIL, partial\n"));

    const std::vector<nlohmann::json> history = json_lines(read_file(folder.path("h")));
    ASSERT_GT(history.size(), 10);
    EXPECT_GT(nlohmann::json::parse(read_file(folder.path("t"))).size(), 3);
    const Cycle last = history.back()["end"];
    EXPECT_THAT(run_process({"fst2vcd", folder.path("w.fst")}).out,
                HasSubstr("\n#" + std::to_string(last * kCycleTime) + "\n"));
  }
}

TEST_F(Mishap, FullDiskIsAnErrorForAWaveform) {
  ASSERT_EQ(in_bash("\"$@\"", traced("300")).status, 0);
  const std::uintmax_t size = std::filesystem::file_size(folder.path("w.fst"));
  for (const std::uintmax_t room : {size / 8, size / 2, size - 100}) {
    const ProcessResult run =
        in_bash("prlimit --fsize=" + std::to_string(room) + " \"$@\"", traced("300"));
    EXPECT_EQ(run.status, 2) << room;
    EXPECT_THAT(run.err, HasSubstr("w.fst: cannot write"));
    EXPECT_FALSE(std::filesystem::exists(folder.path("w.fst")));
  }
}

TEST_F(Mishap, FullDiskIsAnErrorForEveryOtherOutput) {
  ASSERT_EQ(txsim({"bench", "hash"}).status, 0);  // the model must not be built on it
  for (const char* flag : {"--history", "--timeline", "--coverage", "--csv"}) {
    const ProcessResult run = run_process(
        {"prlimit", "--fsize=500", TXSIM_PATH, "bench", "hash", flag, folder.path("file")});
    EXPECT_EQ(run.status, 2) << flag;
    EXPECT_THAT(run.err, HasSubstr("file: cannot write"));
  }
  for (const Words& command :
       std::vector<Words>{{"list"}, {"parameters"}, {"--help"}, {"bench", "hash"}}) {
    Words full = {"sh", "-c", "\"$@\" >/dev/full", "sh", TXSIM_PATH};
    full.insert(full.end(), command.begin(), command.end());
    EXPECT_EQ(run_process(full).status, 2) << command[0];
  }
}

// Not UTF-8, and with something for a shell, for JSON and for XML.
constexpr std::string_view kOddName = "caf\xe9 $(touch ran); `touch ran` '\"\\<a>&amp;\n";

TEST_F(Mishap, OddNameStaysTextInJsonAndInTheReplay) {
  const std::string scenario = folder.write(std::string(kOddName) + ".scn", "t0 load 0 => 1");
  const ProcessResult run = run_process({TXSIM_PATH, "run", scenario, "--json"}, folder.path());
  EXPECT_EQ(json_lines(run.out).at(0)["name"], replaced(kOddName, "\xe9", "\ufffd"));

  const std::string replay = run.err.substr(run.err.find("replay: ") + 8);
  EXPECT_THAT(run_process({"sh", "-c", replay}, folder.path()).err, HasSubstr("expected 0x1"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("ran")));
}

TEST_F(Mishap, NameIsNoFormulaInACsvAndALinkStaysOne) {
  write_file(folder.path("+1"), "");
  std::filesystem::create_symlink(folder.write("target.csv", ""), folder.path("link.csv"));
  run_process({TXSIM_PATH, "bench", "hash", "--sweep", "machine=+1,small", "--csv", "link.csv"},
              folder.path());
  EXPECT_THAT(read_file(folder.path("target.csv")), HasSubstr("\n'+1,pass,"));
}

TEST_F(Mishap, OddNameStaysTextInARegressionAndItsJunit) {
  const std::string machine = std::string(kOddName) + ".toml";
  std::filesystem::copy_file(data_folder() / "sim/machines/tiny.toml", folder.path(machine));
  for (const Words& command :
       std::vector<Words>{{TXSIM_PATH, "regress", "--protocol", "moesi", "--machine", machine,
                           "--accesses", "100"},
                          {TXSIM_PATH, "merge", "txsim-regress", "--junit", "j.xml"}}) {
    const ProcessResult run = run_process(command, folder.path());
    ASSERT_EQ(run.status, 0) << run.err;
  }
  const char* reader =
      "import xml.etree.ElementTree as x; print(x.parse('j.xml').find('*/*').get('classname'), "
      "end='')";
  EXPECT_EQ(run_process({"python3", "-X", "utf8", "-c", reader}, folder.path()).out,
            "moesi." + replaced(kOddName, "\xe9", "\u00e9"));
  EXPECT_FALSE(std::filesystem::exists(folder.path("ran")));
}

}  // namespace
}  // namespace txc
