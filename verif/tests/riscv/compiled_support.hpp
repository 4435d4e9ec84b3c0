// What the tests of compiled programs share.
#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/support/data_folder.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {

class Compiled : public testing::Test {
 protected:
  struct Run : ProcessResult {
    nlohmann::json result;
    std::string printed;

    [[nodiscard]] std::uint64_t counter(const std::string& name) const {
      return result.at("counters").at(name);
    }
  };

  // `source` is relative to the top of the tree.
  void build(const std::string& source, Words command) const {
    command.insert(command.end(), {data_folder() / source, "-o", folder.path("program.elf")});
    const ProcessResult built = run_process(command);
    EXPECT_EQ(built.status, 0) << built.err;
  }

  // With txcc; or assembly as a bare program.
  void compile(const std::string& source, const Words& flags = {}) const {
    Words command = {data_folder() / "sdk/txcc", "-Wall", "-Wextra", "-Werror", "-pthread"};
    if (source.ends_with(".S"))
      command = {"riscv64-linux-gnu-gcc", "-nostdlib", "-static",
                 "-Wl,-Ttext=0x80000000,--build-id=none"};
    command.insert(command.end(), flags.begin(), flags.end());
    build(source, command);
  }

  // In the folder `work`, with `input` on standard input.
  [[nodiscard]] Run exec(const std::string& flags, const Words& arguments = {}) const {
    std::filesystem::create_directories(folder.path("work"));
    Words command = {"sh",
                     "-c",
                     R"(exec "$@" <"$0")",
                     folder.write("input", input),
                     TXSIM_PATH,
                     "exec",
                     "../program.elf",
                     "--json",
                     "--stdout",
                     "../printed",
                     "--max-cycles",
                     "5000000",
                     "--failure-wave",
                     "none"};
    for (const std::string_view flag : words(flags)) command.emplace_back(flag);
    command.emplace_back("--");
    command.insert(command.end(), arguments.begin(), arguments.end());
    const ProcessResult run = run_process(command, folder.path("work"));
    return {run, nlohmann::json::parse(run.out, nullptr, false), read_file(folder.path("printed"))};
  }

  // NOLINTNEXTLINE(modernize-use-nodiscard)
  Run expect_pass(const std::string& flags, const Words& arguments = {}) const {
    Run run = exec(flags, arguments);
    EXPECT_EQ(run.status, 0) << flags << '\n' << run.printed << run.err;
    return run;
  }

  void expect_failure(const std::string& flags, const Words& arguments,
                      const std::string& pattern) const {
    const Run run = exec(flags, arguments);
    EXPECT_EQ(run.status, 1) << run.err;
    EXPECT_THAT(run.err, testing::ContainsRegex(pattern));
  }

  TempFolder folder;
  std::string input;
};

class CompiledOn : public Compiled, public testing::WithParamInterface<Protocol> {
 protected:
  [[nodiscard]] static std::string on(const std::string& flags = "") {
    return fmt::format("--protocol {} {}", name_of(GetParam()), flags);
  }
};

}  // namespace txc
