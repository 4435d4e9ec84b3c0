// The version, and completion. manual_test.py runs the examples of the help.
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

// What bash offers at the end of the line. It replaces `word`, or what follows the last space or =.
std::string offered(const std::string& line, const std::string& word = "") {
  const char* script = R"(source "$1"; COMP_LINE="txsim $2"; COMP_POINT=${#COMP_LINE}
      PATH=$(dirname "$3"):$PATH; _txsim txsim "${4:-${COMP_LINE##*[ =]}}"; echo "${COMPREPLY[*]}")";
  return std::string(
      trim(run_process({"bash", "-c", script, "bash", data_folder() / "sim/completions/txsim.bash",
                        line, TXSIM_PATH, word})
               .out));
}

TEST(Help, VersionIsThatOfTheFuseSocCore) {
  const ProcessResult run = txsim({"--version"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out, testing::MatchesRegex("txsim [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  EXPECT_THAT(read_file(data_folder() / "txcache.core"),
              testing::HasSubstr("txc_top:" + std::string(words(run.out).back()) + "\n"));
}

TEST(Help, BashCompletesCommandsFlagsAndValues) {
  EXPECT_EQ(offered("r"), "run random regress");
  EXPECT_EQ(offered("s"), "soc suite");
  EXPECT_EQ(offered("suite a.toml --s"), "--shard --state");
  EXPECT_EQ(offered("random --mi"), "--minimize");
  EXPECT_THAT(offered("run --protocol "), testing::StartsWith("moesi hmtx besteffort "));
  EXPECT_EQ(words(offered("run --protocol ")).size(), kProtocols.size());
  EXPECT_EQ(offered("run --machine t"), "tiny tiny-io");
  EXPECT_EQ(offered("regress --machine t"), "tiny tiny-io two_cores three_cores two_banks");
  EXPECT_EQ(offered("run --set l2.s"), "l2.sets=");
  EXPECT_EQ(offered("run --set scheduler=s"), "shrink serializer");
  EXPECT_EQ(offered("run --protocol=h"), "hmtx");
  EXPECT_EQ(offered("bench --sweep prot"), "protocol=");
  EXPECT_EQ(offered("bench --json red"), "redblack");
  for (const char* wants_a_file :
       {"run ", "suite ", "bench --csv ", "exec a.elf -- --p", "nonsense --p"})
    EXPECT_EQ(offered(wants_a_file), "") << wants_a_file;
}

TEST(Help, BashCompletesQuotedWords) {
  EXPECT_EQ(offered("'run' --prot"), "--protocol");
  EXPECT_EQ(offered("run --set 'scheduler=shr", "scheduler=shr"), "scheduler=shrink");
  EXPECT_EQ(offered(R"(run --set scheduler\=shr)", R"(scheduler\=shr)"), "scheduler=shrink");
  EXPECT_EQ(offered(R"(bench my\ )", R"(my\ )"), "");
}

}  // namespace
}  // namespace txc
