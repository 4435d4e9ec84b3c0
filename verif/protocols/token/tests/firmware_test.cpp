// The handlers as firmware for a real core.
#include "tb/support/data_folder.hpp"
#include "tb/support/text.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

TEST(TokenFirmware, CompilesForRv32AndRv64WithNoStateAndNoLibrary) {
  const TempFolder folder;
  const std::string object = folder.path("firmware.o");
  for (const auto& [arch, abi] :
       {std::pair("-march=rv32imc", "-mabi=ilp32"), std::pair("-march=rv64gc", "-mabi=lp64d")}) {
    Words command = {"riscv64-linux-gnu-gcc", arch, abi, "-o", object};
    for (const std::string_view flag : words(
             "-std=c11 -O1 -ffreestanding -fno-pie -nostdlib -r -Wall -Wextra -Wpedantic -Werror"))
      command.emplace_back(flag);
    for (const auto& file :
         std::filesystem::directory_iterator(data_folder() / "sdk/protocols/token")) {
      if (file.path().extension() == ".c") command.push_back(file.path());
    }
    const ProcessResult built = run_process(command);
    ASSERT_EQ(built.status, 0) << built.err;

    const std::string symbols = run_process({"riscv64-linux-gnu-nm", object}).out;
    EXPECT_THAT(symbols, testing::HasSubstr("T txc_token_begin"));
    for (const std::string_view symbol : split(trim(symbols), '\n')) {
      EXPECT_THAT(std::string(symbol),
                  testing::ContainsRegex(" [TtRr] |U (txc_platform_|memcpy$|memset$)"));
    }
  }
}

}  // namespace
}  // namespace txc
