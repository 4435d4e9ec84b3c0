// The token handlers, compiled for RV64 with the platform of sdk/exec/.
#pragma once

#include <map>
#include <vector>

#include "tb/linux/executable.hpp"
#include "tb/riscv/isa/instruction.hpp"

namespace txc {

class FirmwareImage {
 public:
  // Compiles them, unless the cache of models has them. Throws InputError if it cannot.
  static const FirmwareImage& get();

  // Where the function lies whose twin on the host is `entry_point`.
  [[nodiscard]] riscv::Word address_of(const void* entry_point) const {
    return entry_points_.at(entry_point);
  }
  [[nodiscard]] const riscv::Instruction& instruction_at(riscv::Word pc) const {
    return code_.at((pc - segment().addr) / 2);
  }
  // Its code and its constants. It has no variables.
  [[nodiscard]] const riscv::Segment& segment() const { return executable_.segments.front(); }
  [[nodiscard]] std::string describe(riscv::Word pc) const { return executable_.describe(pc); }

 private:
  explicit FirmwareImage(const std::filesystem::path& file);

  riscv::Executable executable_;
  std::map<const void*, riscv::Word> entry_points_;
  std::vector<riscv::Instruction> code_;  // one for every two bytes
};

}  // namespace txc
