// A flat, little-endian memory that starts as zeros and stores only the lines that were written.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace txc {

using Addr = std::uint32_t;

// [[[cog cpp.constant("OffsetBits") ]]]
inline constexpr int kOffsetBits = 6;
// [[[end]]]
inline constexpr Addr kLineBytes = 1 << kOffsetBits;

// From here up, memory belongs to the runtime; its top part is the overflow region, or the
// token table.
inline constexpr Addr kRuntimeBase = 0xf0000000;
inline constexpr Addr kOverflowBase = 0xf4000000;
// [[[cog cpp.parameter_default("Addr kTokenTableBase", "TokenTableBase") ]]]
inline constexpr Addr kTokenTableBase = 0xf8000000;
// [[[end]]]

constexpr Addr line_of(Addr addr) { return addr - addr % kLineBytes; }

// The low `size` bytes of a value.
constexpr std::uint64_t truncate(std::uint64_t value, int size) {
  return size == 8 ? value : value & ((std::uint64_t{1} << (8 * size)) - 1);
}

constexpr std::int64_t sign_extend(std::uint64_t value, int size) {
  const int spare = 64 - 8 * size;
  return static_cast<std::int64_t>(value << spare) >> spare;
}

struct LineData {
  std::array<std::uint8_t, kLineBytes> bytes{};
  std::uint16_t user = 0;  // what AXI's user signals carry with the line: its tokens

  [[nodiscard]] std::uint64_t read(Addr addr, int size) const {
    std::uint64_t value = 0;
    for (int i = size - 1; i >= 0; --i) value = value << 8 | bytes[(addr + i) % kLineBytes];
    return value;
  }

  void write(Addr addr, int size, std::uint64_t value) {
    for (int i = 0; i < size; ++i) {
      bytes[(addr + i) % kLineBytes] = static_cast<std::uint8_t>(value >> (8 * i));
    }
  }
};

class Memory {
 public:
  [[nodiscard]] LineData line(Addr addr) const {
    const auto found = lines_.find(line_of(addr));
    return found == lines_.end() ? LineData{} : found->second;
  }
  void set_line(Addr addr, const LineData& data) { lines_[line_of(addr)] = data; }

  [[nodiscard]] std::uint64_t read(Addr addr, int size) const {
    return line(addr).read(addr, size);
  }
  void write(Addr addr, int size, std::uint64_t value) {
    lines_[line_of(addr)].write(addr, size, value);
  }

  [[nodiscard]] const std::unordered_map<Addr, LineData>& lines() const { return lines_; }
  // The addresses of those lines, in order.
  [[nodiscard]] std::vector<Addr> addresses() const {
    std::vector<Addr> sorted;
    sorted.reserve(lines_.size());
    for (const auto& [addr, data] : lines_) sorted.push_back(addr);
    std::ranges::sort(sorted);
    return sorted;
  }

 private:
  std::unordered_map<Addr, LineData> lines_;
};

}  // namespace txc
