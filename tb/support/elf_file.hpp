// An ELF file for RISC-V, of either class. Whatever is wrong with it is an InputError.
#pragma once

#include <elf.h>

#include <cstring>
#include <filesystem>
#include <string>
#include <vector>

namespace txc {

class ElfFile {
 public:
  // `compiler` is the command that makes such a file as the caller needs.
  ElfFile(const std::filesystem::path& path, std::string compiler);

  [[noreturn]] void refuse(std::string_view reason) const;
  [[noreturn]] void ask_for_rebuild(std::string_view reason) const;

  [[nodiscard]] std::string_view part(std::uint64_t offset, std::uint64_t size,
                                      std::string_view what) const;

  template <typename Entry>
  [[nodiscard]] std::vector<Entry> table(std::uint64_t offset, std::uint64_t count,
                                         std::string_view what) const {
    const std::string_view raw = part(offset, count * sizeof(Entry), what);
    std::vector<Entry> entries(count);
    if (count != 0) std::memcpy(entries.data(), raw.data(), raw.size());
    return entries;
  }

  // The start of a header is alike in both classes.
  [[nodiscard]] Elf32_Ehdr start() const { return table<Elf32_Ehdr>(0, 1, "its header").front(); }

 private:
  std::filesystem::path path_;
  std::string compiler_;
  std::string bytes_;
};

}  // namespace txc
