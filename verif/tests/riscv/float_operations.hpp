// Every computing instruction of the F and D extensions, with the operands that it needs.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "verif/tests/riscv/corner_operands.hpp"

namespace txc::generator {

constexpr std::array kRoundingModes = {"rne", "rtz", "rdn", "rup", "rmm", "", "", "dyn"};
constexpr int kDynamic = 7;

struct FloatOperation {
  std::string name;
  std::string files;  // 'x' or 'f' for the destination, then for each source
  Shape shape;
  bool reads_doubles;
  bool rounds;
  // Assemblers refuse a rounding mode on an exact conversion, so those are given by their fields.
  int funct7 = 0;
  int rs2 = 0;

  [[nodiscard]] int sources() const { return static_cast<int>(files.size()) - 1; }

  [[nodiscard]] std::string text(const std::array<int, 4>& registers, int mode) const {
    std::string list;
    for (std::size_t i = 0; i < files.size(); ++i)
      list += fmt::format("{}{}{}", i == 0 ? "" : ", ", files[i], registers.at(i));
    if (funct7 != 0)
      return fmt::format(".insn r 0x53, {}, {}, {}, x{} /* {} */", mode, funct7, list, rs2, name);
    return rounds ? fmt::format("{} {}, {}", name, list, kRoundingModes.at(mode))
                  : fmt::format("{} {}", name, list);
  }

  Operands operands(Rng& rng) const {
    return reads_doubles ? FloatOperands<double>(rng).draw(shape)
                         : FloatOperands<float>(rng).draw(shape);
  }

  Bits noise_mask(Rng& rng) const {
    return reads_doubles ? FloatOperands<double>(rng).noise_mask()
                         : FloatOperands<float>(rng).noise_mask();
  }
};

inline void add_float_operations(std::vector<FloatOperation>& all, bool is_double) {
  const char format = is_double ? 'd' : 's';
  const auto add = [&](std::initializer_list<const char*> stems, const char* files, Shape shape,
                       bool rounds) {
    for (const char* stem : stems)
      all.push_back({fmt::format("{}.{}", stem, format), files, shape, is_double, rounds});
  };
  add({"fadd", "fsub"}, "fff", Shape::kSum, true);
  add({"fmul"}, "fff", Shape::kProduct, true);
  add({"fdiv"}, "fff", Shape::kQuotient, true);
  add({"fsqrt"}, "ff", Shape::kRoot, true);
  add({"fmadd", "fmsub", "fnmadd", "fnmsub"}, "ffff", Shape::kFused, true);
  add({"fcvt.w", "fcvt.wu", "fcvt.l", "fcvt.lu"}, "xf", Shape::kToInteger, true);
  add({"fsgnj", "fsgnjn", "fsgnjx", "fmin", "fmax"}, "fff", Shape::kAny, false);
  add({"feq", "flt", "fle"}, "xff", Shape::kAny, false);
  add({"fclass"}, "xf", Shape::kAny, false);
  int rs2 = 0;
  for (const char* integer : {"w", "wu", "l", "lu"}) {
    all.push_back({fmt::format("fcvt.{}.{}", format, integer), "fx", Shape::kFromInteger, true,
                   true, is_double && rs2 < 2 ? 0x69 : 0, rs2});
    ++rs2;
  }
}

inline std::vector<FloatOperation> float_operations() {
  std::vector<FloatOperation> all = {{"fcvt.s.d", "ff", Shape::kToSingle, true, true},
                                     {"fcvt.d.s", "ff", Shape::kAny, false, true, 0x21},
                                     {"fmv.x.w", "xf", Shape::kAny, false, false},
                                     {"fmv.x.d", "xf", Shape::kAny, true, false},
                                     {"fmv.w.x", "fx", Shape::kFromInteger, true, false},
                                     {"fmv.d.x", "fx", Shape::kAny, true, false}};
  add_float_operations(all, false);
  add_float_operations(all, true);
  return all;
}

}  // namespace txc::generator
