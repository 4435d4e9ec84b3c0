#include "tb/protocols/token/firmware_image.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <cstring>

#include "tb/builder/build_cache.hpp"
#include "tb/builder/snapshot.hpp"
#include "tb/protocols/token/firmware.hpp"
#include "tb/support/data_folder.hpp"
#include "tb/support/process.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

template <auto kFunction>
const void* twin() {
  return reinterpret_cast<const void*>(kFunction);
}

std::map<std::string, const void*> entry_points_by_name() {
  return {{"txc_token_begin", twin<txc_token_begin>()},
          {"txc_token_commit", twin<txc_token_commit>()},
          {"txc_token_resume", twin<txc_token_resume>()},
          {"txc_token_release_early", twin<txc_token_release_early>()},
          {"txc_token_roll_back", twin<txc_token_roll_back>()},
          {"txc_token_switch_out", twin<txc_token_switch_out>()},
          {"txc_token_switch_in", twin<txc_token_switch_in>()},
          {"txc_token_move_page", twin<txc_token_move_page>()},
          {"txc_token_take_shootdown", twin<txc_token_take_shootdown>()},
          {"txc_token_await_page", twin<txc_token_await_page>()}};
}

std::string version_of(const std::string& compiler) {
  try {
    return run_process({compiler, "--version"}).out;
  } catch (const InputError&) {
    throw InputError(fmt::format(
        "the token handlers need {} to run on the harts. On Debian, g++-riscv64-linux-gnu has it. "
        "With --set tokens.handlers=host they need no compiler, and their instructions take no "
        "time",
        compiler));
  }
}

std::filesystem::path compile_firmware() {
  const char* chosen = std::getenv("TXCC_GCC");
  std::vector<std::string> command = {chosen != nullptr && *chosen != 0 ? chosen
                                                                        : "riscv64-linux-gnu-gcc"};
  const std::string version = version_of(command.front());
  // Inlining keeps requests and responses in registers.
  for (const std::string_view flag :
       words("-O2 -finline-limit=200 "
             "-flto -flto-partition=one -march=rv64imc -mabi=lp64 -ffreestanding -fno-pie "
             "-fno-stack-protector -nostdlib -static -I handlers -Wl,-e,txc_token_begin -o image"))
    command.emplace_back(flag);
  for (const auto& [name, twin] : entry_points_by_name()) command.push_back("-Wl,-u," + name);

  Snapshot sources;
  for (const auto& [folder, copy] : {std::pair("sdk/protocols/token", "handlers"),
                                     std::pair("sdk/exec/protocols/token", "platform")}) {
    for (const auto& [name, text] : Snapshot::of(data_folder() / folder).files) {
      sources.files[copy / name] = text;
      if (name.extension() == ".c") command.push_back(copy / name);
    }
  }
  const auto inputs = fmt::format("{} {} {}", version, fmt::join(command, " "), sources.contents());
  return BuildCache(BuildCache::default_folder())
      .get("token-handlers", inputs, [&](const std::filesystem::path& scratch) {
        sources.write(scratch / "sources");
        const ProcessResult built = run_process(command, scratch / "sources");
        if (built.status != 0) throw InputError("the token handlers do not compile:\n" + built.err);
        return scratch / "sources" / "image";
      });
}

}  // namespace

const FirmwareImage& FirmwareImage::get() {
  static const FirmwareImage kImage(compile_firmware());
  return kImage;
}

FirmwareImage::FirmwareImage(const std::filesystem::path& file)
    : executable_(riscv::Executable::load(file)) {
  const std::map<std::string, const void*> twins = entry_points_by_name();
  for (const auto& [addr, symbol] : executable_.symbols) {
    if (twins.contains(symbol.name)) entry_points_[twins.at(symbol.name)] = addr;
  }
  const std::string& bytes = segment().bytes;
  for (std::size_t offset = 0; offset < bytes.size(); offset += 2) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &bytes[offset], std::min(sizeof bits, bytes.size() - offset));
    code_.push_back(riscv::is_compressed(bits) ? riscv::decode_compressed(bits & 0xffff)
                                               : riscv::decode(bits));
  }
}

}  // namespace txc
