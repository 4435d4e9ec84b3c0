#include "tb/linux/executable.hpp"

#include <elf.h>
#include <fmt/format.h>

#include <algorithm>

#include "tb/linux/address_space.hpp"
#include "tb/support/elf_file.hpp"

namespace txc::riscv {
namespace {

// Where a position-independent executable goes.
constexpr std::uint64_t kLoadBase = 0x1'0000;

Elf64_Ehdr checked_header(const ElfFile& file) {
  if (file.start().e_ident[EI_CLASS] != ELFCLASS64)
    file.ask_for_rebuild("it is for the 32-bit architecture, and not RV64");

  const Elf64_Ehdr header = file.table<Elf64_Ehdr>(0, 1, "its header").front();
  if ((header.e_flags & EF_RISCV_FLOAT_ABI) == EF_RISCV_FLOAT_ABI_QUAD)
    file.ask_for_rebuild("it needs quad-precision hardware, which RV64GC lacks");
  if (header.e_type == ET_REL) file.refuse("it is an object file; link it first");
  if (header.e_type != ET_EXEC && header.e_type != ET_DYN)
    file.ask_for_rebuild("it is no static executable");
  if (header.e_phentsize != sizeof(Elf64_Phdr) ||
      (header.e_shnum != 0 && header.e_shentsize != sizeof(Elf64_Shdr)))
    file.refuse("its header is damaged");
  return header;
}

void read_symbols(const ElfFile& file, const Elf64_Shdr& table, std::string_view names,
                  std::uint64_t base, Executable& into) {
  for (const auto& symbol :
       file.table<Elf64_Sym>(table.sh_offset, table.sh_size / sizeof(Elf64_Sym), "its symbols")) {
    if (symbol.st_name >= names.size()) file.refuse("its symbols are damaged");
    std::string_view name = names.substr(symbol.st_name);
    name = name.substr(0, name.find('\0'));
    if (name == "tohost" && symbol.st_shndx != SHN_UNDEF) into.tohost = base + symbol.st_value;
    if (name == "fromhost" && symbol.st_shndx != SHN_UNDEF) into.fromhost = base + symbol.st_value;
    const bool is_assemblers = name.empty() || name.starts_with('$') || name.starts_with(".L");
    if (is_assemblers || ELF64_ST_TYPE(symbol.st_info) > STT_FUNC || symbol.st_shndx == SHN_UNDEF ||
        symbol.st_shndx >= SHN_LORESERVE)
      continue;
    Symbol& known = into.symbols[base + symbol.st_value];
    if (symbol.st_size >= known.size) known = {std::string(name), symbol.st_size};
  }
}

std::uint64_t base_of(const Elf64_Ehdr& header) { return header.e_type == ET_DYN ? kLoadBase : 0; }

void read_sections(const ElfFile& file, const Elf64_Ehdr& header, Executable& into) {
  const auto sections =
      file.table<Elf64_Shdr>(header.e_shoff, header.e_shnum, "its section headers");
  for (const Elf64_Shdr& section : sections) {
    if (section.sh_type != SHT_SYMTAB) continue;
    if (section.sh_link >= sections.size()) file.refuse("its symbols are damaged");
    const Elf64_Shdr& names = sections[section.sh_link];
    read_symbols(file, section, file.part(names.sh_offset, names.sh_size, "its symbols"),
                 base_of(header), into);
  }
}

// This flag tells a position-independent executable from a shared library.
bool is_marked_executable(const ElfFile& file, const Elf64_Phdr& dynamic) {
  return std::ranges::any_of(
      file.table<Elf64_Dyn>(dynamic.p_offset, dynamic.p_filesz / sizeof(Elf64_Dyn),
                            "its dynamic section"),
      [](const Elf64_Dyn& entry) {
        return entry.d_tag == DT_FLAGS_1 && (entry.d_un.d_val & DF_1_PIE) != 0;
      });
}

void read_segment(const ElfFile& file, const Elf64_Ehdr& header, const Elf64_Phdr& segment,
                  Executable& into) {
  const std::uint64_t addr = base_of(header) + (into.is_bare() ? segment.p_paddr : segment.p_vaddr);
  const std::uint64_t end = into.is_bare() ? kProgramMemoryEnd - kStackBytes : kSignalReturn;
  if (segment.p_filesz > segment.p_memsz) file.refuse("its program headers are damaged");
  if (addr > end || segment.p_memsz > end - addr) {
    file.refuse(fmt::format("it has {} bytes at {:#x}, but a program's memory ends at {:#x}",
                            segment.p_memsz, addr, end));
  }
  const int rights = kRead | ((segment.p_flags & PF_W) != 0 ? kWrite : 0) |
                     ((segment.p_flags & PF_X) != 0 ? kExecute : 0);
  into.segments.push_back(
      {addr, segment.p_memsz,
       std::string(file.part(segment.p_offset, segment.p_filesz, "its segments")), rights});
  if (header.e_phoff - segment.p_offset < segment.p_filesz)
    into.headers = addr + header.e_phoff - segment.p_offset;
}

void read_segments(const ElfFile& file, const Elf64_Ehdr& header, Executable& into) {
  bool is_executable = header.e_type == ET_EXEC;
  into.header_count = header.e_phnum;
  for (const auto& segment :
       file.table<Elf64_Phdr>(header.e_phoff, header.e_phnum, "its program headers")) {
    if (segment.p_type == PT_INTERP) file.ask_for_rebuild("it is linked dynamically");
    if (segment.p_type == PT_DYNAMIC)
      is_executable = is_executable || is_marked_executable(file, segment);
    if (segment.p_type == PT_GNU_STACK) into.runs_stack = (segment.p_flags & PF_X) != 0;
    if (segment.p_type == PT_LOAD && segment.p_memsz != 0)
      read_segment(file, header, segment, into);
  }
  if (!is_executable) file.ask_for_rebuild("it is no static executable");
}

}  // namespace

Executable Executable::load(const std::filesystem::path& path) {
  const ElfFile file(path, "txcc, or with riscv64-linux-gnu-gcc -static");
  const Elf64_Ehdr header = checked_header(file);
  Executable executable;
  executable.entry = base_of(header) + header.e_entry;
  read_sections(file, header, executable);
  read_segments(file, header, executable);
  const auto has_entry = [&](const Segment& segment) { return segment.has(executable.entry); };
  if (header.e_entry % 2 != 0 || std::ranges::none_of(executable.segments, has_entry))
    file.refuse(fmt::format("it has no instruction at its entry point, {:#x}", header.e_entry));
  return executable;
}

std::string Executable::symbol_at(std::uint64_t addr) const {
  auto found = symbols.upper_bound(addr);
  if (found == symbols.begin()) return "";
  const auto& [start, symbol] = *--found;
  const auto has_both = [&, start = start](const Segment& segment) {
    return segment.has(start) && segment.has(addr);
  };
  if (symbol.size != 0 ? addr - start >= symbol.size : std::ranges::none_of(segments, has_both))
    return "";
  return addr == start ? symbol.name : fmt::format("{}+{:#x}", symbol.name, addr - start);
}

std::string Executable::describe(std::uint64_t addr) const {
  const std::string symbol = symbol_at(addr);
  return symbol.empty() ? fmt::format("{:#x}", addr) : fmt::format("{:#x} ({})", addr, symbol);
}

}  // namespace txc::riscv
