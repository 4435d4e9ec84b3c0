#include "tb/support/elf_file.hpp"

#include <fmt/format.h>

#include "tb/support/error.hpp"
#include "tb/support/files.hpp"

namespace txc {
namespace {

std::string architecture_of(Elf32_Half machine) {
  if (machine == EM_X86_64) return "x86-64";
  return machine == EM_AARCH64 ? "AArch64" : fmt::format("ELF machine {}", machine);
}

}  // namespace

ElfFile::ElfFile(const std::filesystem::path& path, std::string compiler)
    : path_(path), compiler_(std::move(compiler)), bytes_(read_file(path)) {
  if (!bytes_.starts_with(ELFMAG)) ask_for_rebuild("this is no ELF file");
  if (start().e_ident[EI_DATA] != ELFDATA2LSB)
    ask_for_rebuild("it is for a big-endian architecture, and not RISC-V");
  if (start().e_machine != EM_RISCV) {
    ask_for_rebuild(fmt::format("it is for another architecture, {}, and not RISC-V",
                                architecture_of(start().e_machine)));
  }
}

void ElfFile::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}: {}", path_.string(), reason));
}

void ElfFile::ask_for_rebuild(std::string_view reason) const {
  refuse(fmt::format("{}; build it with {}", reason, compiler_));
}

std::string_view ElfFile::part(std::uint64_t offset, std::uint64_t size,
                               std::string_view what) const {
  if (size == 0) return {};
  if (offset > bytes_.size() || size > bytes_.size() - offset)
    refuse(fmt::format("it is truncated: its {} bytes do not hold {}", bytes_.size(), what));
  return std::string_view(bytes_).substr(offset, size);
}

}  // namespace txc
