#include "tb/soc/image.hpp"

#include <fmt/format.h>

#include "tb/soc/memory_map.hpp"
#include "tb/support/elf_file.hpp"

namespace txc::soc {
namespace {

// As sdk/soc/ lays them out: a mark, their count, and their text.
constexpr Addr kArgumentBlock = kRamBase + 0x80;
constexpr std::uint64_t kArgumentMark = 0x76677261;  // "argv"
constexpr std::size_t kArgumentBytes = 504;

void write_bytes(Memory& image, Addr addr, std::string_view bytes) {
  for (const char byte : bytes) image.write(addr++, 1, static_cast<std::uint8_t>(byte));
}

Elf32_Ehdr header_for_ibex(const ElfFile& file) {
  const Elf32_Ehdr header = file.start();
  if (header.e_ident[EI_CLASS] != ELFCLASS32)
    file.ask_for_rebuild("it is for the 64-bit architecture, and the SoC's cores are RV32");
  if (header.e_type == ET_REL) file.refuse("it is an object file; link it first");
  if (header.e_type != ET_EXEC) file.ask_for_rebuild("it is no static executable");
  if ((header.e_flags & EF_RISCV_FLOAT_ABI) != EF_RISCV_FLOAT_ABI_SOFT)
    file.ask_for_rebuild("it needs floating-point hardware, which the SoC's cores lack");
  if (header.e_phentsize != sizeof(Elf32_Phdr)) file.refuse("its header is damaged");
  if (header.e_entry != kRamBase) {
    file.ask_for_rebuild(fmt::format("it starts at {:#x}, but the boot ROM jumps to {:#x}",
                                     header.e_entry, kRamBase));
  }
  return header;
}

void pass_arguments(const ElfFile& file, const std::vector<std::string>& arguments, Memory& image) {
  if (image.read(kArgumentBlock, 4) != kArgumentMark) {
    if (arguments.size() > 1) file.ask_for_rebuild("it has no place for arguments");
    return;
  }
  std::string text;
  for (const std::string& argument : arguments) text.append(argument).push_back('\0');
  if (text.size() > kArgumentBytes) {
    file.refuse(fmt::format("its name and arguments take {} bytes, and it has room for {}",
                            text.size(), kArgumentBytes));
  }
  image.write(kArgumentBlock + 4, 4, arguments.size());
  write_bytes(image, kArgumentBlock + 8, text);
}

}  // namespace

Memory load_image(const std::filesystem::path& path, const std::vector<std::string>& arguments,
                  Addr ram_bytes) {
  const ElfFile file(path, "txcc --soc");
  const Elf32_Ehdr header = header_for_ibex(file);
  Memory image;
  for (const Elf32_Phdr& segment :
       file.table<Elf32_Phdr>(header.e_phoff, header.e_phnum, "its program headers")) {
    if (segment.p_type != PT_LOAD || segment.p_memsz == 0) continue;
    if (segment.p_filesz > segment.p_memsz) file.refuse("its program headers are damaged");
    const Addr offset = segment.p_paddr - kRamBase;
    if (offset > ram_bytes || segment.p_memsz > ram_bytes - offset) {
      file.refuse(fmt::format("it has {} bytes at {:#x}, but RAM is the {} kB from {:#x}",
                              segment.p_memsz, segment.p_paddr, ram_bytes >> 10, kRamBase));
    }
    write_bytes(image, segment.p_paddr,
                file.part(segment.p_offset, segment.p_filesz, "its segments"));
  }
  pass_arguments(file, arguments, image);
  return image;
}

}  // namespace txc::soc
