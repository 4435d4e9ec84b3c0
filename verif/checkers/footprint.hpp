// What one attempt at a single-thread transaction has read and written, byte by byte.
#pragma once

#include <cstdint>
#include <map>

#include "tb/machine/operation.hpp"

namespace txc {

// A bit for each byte of a line.
using ByteSet = std::uint64_t;

constexpr ByteSet bytes_of(Addr addr, int size) {
  return ~ByteSet{0} >> (64 - size) << (addr % kLineBytes);
}
constexpr ByteSet bytes_of(const Request& access) {
  return ByteSet{strobes_of(access)} << (access.addr % kLineBytes);
}

// The whole of each aligned granule that has one of these bytes.
ByteSet widen(ByteSet bytes, int granule);

class Footprint {
 public:
  struct Line {
    ByteSet read = 0;     // other than from the transaction's own stores
    ByteSet marked = 0;   // the granules of those
    ByteSet guessed = 0;  // marked from stale data that was wrong even then
    ByteSet written = 0;
    LineData seen{};  // in the marked bytes
    LineData stored{};

    // The marked bytes that now hold something else.
    [[nodiscard]] ByteSet changed(const LineData& current) const;
  };

  explicit Footprint(int granule) : granule_(granule) {}

  // The granules that this read would be the first to mark.
  [[nodiscard]] ByteSet newly_marked(const Request& request) const;
  // Returns the value that the read must give. New marks take their data from `source`.
  std::uint64_t read(const Request& request, const LineData& source, const LineData& current);
  void write(const Request& request, std::uint64_t value);
  void forget(Addr addr) { lines_.erase(line_of(addr)); }

  // All zeros if the attempt has not used the line.
  [[nodiscard]] Line line(Addr addr) const;
  [[nodiscard]] const std::map<Addr, Line>& lines() const { return lines_; }

 private:
  int granule_;
  std::map<Addr, Line> lines_;
};

}  // namespace txc
