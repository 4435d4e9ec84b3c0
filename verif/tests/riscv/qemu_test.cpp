// txsim exec against qemu-riscv64, on what the stock Linux compiler builds: random instructions,
// and verif/programs/linux/. TXC_QEMU_SEEDS=N runs N times as many seeds.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "tb/support/data_folder.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/riscv/instruction_generator.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

class CompiledAgainstQemu : public testing::Test {
 public:
  static std::filesystem::path linux_folder() { return data_folder() / "verif/programs/linux"; }

  static Words linux_programs() {
    Words names;
    for (const auto& file : std::filesystem::directory_iterator(linux_folder()))
      if (file.path().extension() != ".h") names.push_back(file.path().stem());
    std::ranges::sort(names);
    return names;
  }

 protected:
  enum class Mode : std::uint8_t { kRtl, kFastForward };

  struct Outcome {
    int status = -1;  // 128 + N after signal N
    std::string printed;
    std::string messages;
  };

  static std::uint64_t seeds(std::uint64_t usual) {
    const char* factor = std::getenv("TXC_QEMU_SEEDS");
    return usual *
           std::max<std::uint64_t>(1, parse_number(factor == nullptr ? "1" : factor).value());
  }

  static std::string first_different_line(std::string_view expected, std::string_view actual) {
    if (expected == actual) return "";
    const std::string_view same(expected.begin(), std::ranges::mismatch(expected, actual).in1);
    const std::size_t start = same.rfind('\n') + 1;  // 0 in the first line
    const auto line = [&](std::string_view text) {
      return start == text.size() ? "the output's end"
                                  : text.substr(start, text.find('\n', start) - start);
    };
    return fmt::format("line {}:\n  expected {}\n  but got  {}", std::ranges::count(same, '\n') + 1,
                       line(expected), line(actual));
  }

  void build(Words command) const {
    command.insert(command.end(), {"-static", "-o", folder_.path("program")});
    const ProcessResult built = run_process(command);
    ASSERT_EQ(built.status, 0) << built.err;
  }

  void assemble(const std::string& assembly) const {
    build({"riscv64-linux-gnu-gcc", "-nostdlib", "-march=rv64gc",
           folder_.write("program.s", assembly)});
  }

  void compile(const std::filesystem::path& source) const {
    build({source.extension() == ".c" ? "riscv64-linux-gnu-gcc" : "riscv64-linux-gnu-g++", "-O2",
           "-pthread", "-Wall", "-Wextra", "-Werror", "-D_GNU_SOURCE", source, "-lm", "-latomic",
           source.stem() == "openmp" ? "-fopenmp" : "-fno-openmp"});
  }

  // A program that dies by a signal must leave no core file, and one that hangs must fail.
  Outcome on_qemu() {
    const ProcessResult run = run_process(
        {"sh", "-c",
         R"sh(ulimit -c 0; timeout 120 env -i "$(command -v qemu-riscv64)" ../program)sh"},
        fresh_folder());
    return {run.status, run.out, run.err};
  }

  Outcome on_txsim(Mode mode) {
    const std::string printed = folder_.write("printed", "");
    Words command = {TXSIM_PATH, "exec",           "../program", "--protocol",
                     "moesi",    "--allow-write",  "--json",     "--stdout",
                     printed,    "--failure-wave", "none"};
    if (mode == Mode::kFastForward) command.emplace_back("--fast-forward");
    const ProcessResult run = run_process(command, fresh_folder());
    const nlohmann::json result = nlohmann::json::parse(run.out, nullptr, false);
    const bool has_exited = result.contains("exit_status") && result["exit_status"].is_number();
    const int status = has_exited ? result["exit_status"].get<int>() : -1;
    // A checker of the RTL can fail a run whose program ends well.
    EXPECT_EQ(run.status == 0, status == 0) << run.err;
    return {status, read_file(printed), run.err};
  }

  // Builds the program, and gives QEMU's output.
  std::string reference_output(const GeneratedProgram& program) {
    assemble(program.assembly);
    const Outcome reference = on_qemu();
    EXPECT_EQ(reference.status, 0) << reference.messages;
    EXPECT_EQ(reference.printed.size(), program.records.size() * GeneratedProgram::kRecordBytes);
    return reference.printed;
  }

  void expect_same_records(GeneratedProgram (*generate)(std::uint64_t, int), int count, Mode mode,
                           std::uint64_t seed_count) {
    for (std::uint64_t seed = 1; seed <= seed_count && !HasFailure(); ++seed) {
      SCOPED_TRACE(fmt::format("seed {}", seed));
      const GeneratedProgram program = generate(seed, count);
      const std::string expected = reference_output(program);
      const Outcome actual = on_txsim(mode);
      EXPECT_EQ(actual.status, 0) << actual.messages;
      EXPECT_TRUE(actual.printed == expected) << program.first_difference(expected, actual.printed);
    }
  }

  // What the comparison reports when txsim runs the program with every `from` changed.
  std::string difference_after_edit(const GeneratedProgram& program, std::string_view from,
                                    std::string_view to) {
    const std::string expected = reference_output(program);
    assemble(replaced(program.assembly, from, to));
    return program.first_difference(expected, on_txsim(Mode::kFastForward).printed);
  }

 private:
  std::string fresh_folder() {
    std::string path = folder_.path(fmt::format("run{}", ++runs_));
    std::filesystem::create_directory(path);
    return path;
  }

  TempFolder folder_;
  int runs_ = 0;
};

// ---- Instructions

TEST_F(CompiledAgainstQemu, RandomInstructionsOnTheRtl) {
  expect_same_records(random_instructions, 5000, Mode::kRtl, seeds(4));
}

TEST_F(CompiledAgainstQemu, RandomInstructionsFastForwarded) {
  expect_same_records(random_instructions, 10'000, Mode::kFastForward, seeds(30));
}

TEST_F(CompiledAgainstQemu, AMillionOperandsForEachOperationThatRounds) {
  expect_same_records(float_checksums, 200'000, Mode::kFastForward, seeds(1));
}

// ---- The comparison itself. Each edit of an instruction changes one bit of its encoding.

TEST_F(CompiledAgainstQemu, AWrongRoundingModeIsTracedToItsInstruction) {
  EXPECT_THAT(difference_after_edit(random_instructions(1, 2000), ", rup", ", rdn"),
              testing::HasSubstr(", rup; the record holds"));
}

TEST_F(CompiledAgainstQemu, AWrongOpcodeIsTracedToItsInstruction) {
  EXPECT_THAT(difference_after_edit(random_instructions(1, 10'000), "mulhsu ", "mulhu "),
              testing::HasSubstr("mulhsu x"));
}

TEST_F(CompiledAgainstQemu, AWrongFlagAloneChangesAChecksum) {
  // The two differ only in whether a quiet NaN is an invalid operand, once the result is dropped.
  GeneratedProgram program = float_checksums(1, 1000);
  program.assembly = replaced(program.assembly, "feq.d x10", "feq.d x0");
  EXPECT_THAT(difference_after_edit(program, "feq.d x0", "fle.d x0"),
              testing::HasSubstr(": feq.d x10"));
}

TEST_F(CompiledAgainstQemu, AWrongOrMissingLineIsNamed) {
  EXPECT_EQ(first_different_line("a\nb = 1\nc\n", "a\nb = 2\nc\n"),
            "line 2:\n  expected b = 1\n  but got  b = 2");
  EXPECT_EQ(first_different_line("a\n", ""), "line 1:\n  expected a\n  but got  the output's end");
}

// ---- Linux programs

class CompiledAgainstQemuProgram : public CompiledAgainstQemu,
                                   public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, CompiledAgainstQemuProgram,
                         testing::ValuesIn(CompiledAgainstQemu::linux_programs()), name_of_test);

TEST_P(CompiledAgainstQemuProgram, PrintsAndEndsTheSame) {
  std::filesystem::path source = linux_folder() / (GetParam() + ".c");
  if (!std::filesystem::exists(source)) source.replace_extension(".cpp");
  ASSERT_NO_FATAL_FAILURE(compile(source));

  // Its last line announces its status. So two runs that break in the same way do not pass.
  const Outcome expected = on_qemu();
  ASSERT_THAT(expected.printed, testing::EndsWith(fmt::format("ends with {}\n", expected.status)))
      << expected.messages;

  const bool is_heavy = read_file(source).find("// Too long for the RTL") != std::string::npos;
  for (const Mode mode : {Mode::kFastForward, Mode::kRtl}) {
    if (mode == Mode::kRtl && (is_heavy || HasFailure())) break;
    SCOPED_TRACE(mode == Mode::kRtl ? "on the RTL" : "fast-forwarded");
    const Outcome actual = on_txsim(mode);
    EXPECT_EQ(actual.status, expected.status) << actual.messages;
    EXPECT_TRUE(actual.printed == expected.printed)
        << first_different_line(expected.printed, actual.printed);
  }
}

}  // namespace
}  // namespace txc
