// Random RV64GC programs for Linux. They check nothing themselves: they write their results to
// standard output, to be compared with what another implementation writes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace txc {

struct GeneratedProgram {
  // The output is a series of records, each of two 64-bit words.
  static constexpr std::size_t kRecordBytes = 16;

  std::string assembly;              // for -nostdlib -static
  std::vector<std::string> records;  // what makes each record, in the order of the output

  // Describes the first record in which two outputs differ. Empty if they are equal.
  [[nodiscard]] std::string first_difference(std::string_view expected,
                                             std::string_view actual) const;
};

// One record for each of `count` instructions, then the registers and the memory. A record costs
// about eight instructions, and 400 records hold every instruction but the two breakpoints.
GeneratedProgram random_instructions(std::uint64_t seed, int count);

// One record of checksums for each floating-point operation and rounding mode, over `count` sets
// of operands. A set costs about 30 instructions.
GeneratedProgram float_checksums(std::uint64_t seed, int count);

}  // namespace txc
