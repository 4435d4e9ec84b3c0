// A static RV64GC program, as its ELF file has it.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace txc::riscv {

struct Segment {
  std::uint64_t addr = 0;
  std::uint64_t size = 0;  // in memory
  std::string bytes;       // the rest is zeros
  int rights = 0;

  [[nodiscard]] bool has(std::uint64_t place) const { return place - addr < size; }
};

struct Symbol {
  std::string name;
  std::uint64_t size = 0;  // or 0 for a label
};

struct Executable {
  // Throws InputError with the reason if the harts cannot run it.
  static Executable load(const std::filesystem::path& path);

  // A test program that expects a whole machine, and no operating system.
  [[nodiscard]] bool is_bare() const { return tohost.has_value(); }
  // Like "main+0x1c"; or empty.
  [[nodiscard]] std::string symbol_at(std::uint64_t addr) const;
  // Like "0x1021c (main+0x1c)".
  [[nodiscard]] std::string describe(std::uint64_t addr) const;

  std::uint64_t entry = 0;
  std::vector<Segment> segments;
  std::uint64_t headers = 0;  // where the program headers lie in memory
  std::uint64_t header_count = 0;
  bool runs_stack = false;  // as a nested function's trampoline does
  std::map<std::uint64_t, Symbol> symbols;
  std::optional<std::uint64_t> tohost;
  std::optional<std::uint64_t> fromhost;
};

}  // namespace txc::riscv
