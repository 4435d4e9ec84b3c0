#include "tb/protocols/token/software.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {
namespace {

class TokenTmSoftware final : public TokenSoftware {
 public:
  [[nodiscard]] Dimensions dimensions(const Config& config) const override {
    return {.harts_per_core = config.tokentm.harts, .token_entry_bytes = has_table(config) ? 2 : 0};
  }

  [[nodiscard]] Tokens l1_tokens(std::uint64_t line) const override {
    const bool r_prime = kRPrime.is_set_in(line);
    const bool r_plus = kRPlus.is_set_in(line);
    return {.harts = static_cast<unsigned>(kR.of(line) | kW.of(line)),
            .written = kW.is_set_in(line),
            .readers = r_plus ? kAttribute.of(line) : static_cast<int>(r_prime),
            .writer = kWPrime.is_set_in(line),
            .uncounted = r_prime && r_plus};
  }

  void show_way(WaveLayout& layout, const Config& config, const Way& way) const override {
    TokenSoftware::show_way(layout, config, way);
    const std::string tokens = way.path + (way.in_l1 ? "u_tokentm.line_i." : "tokens_i.");
    if (way.in_l1) {
      for (const char* bits : {"r", "w"}) layout.hex(way.label + bits, tokens + bits, 2);
      for (const char* bit : {"r_prime", "w_prime", "r_plus"})
        layout.bit(way.label + bit, tokens + bit);
    }
    layout.decimal(way.label + "ID or count", tokens + "attribute", kThreadIdBits);
  }

 private:
  // [[[cog cpp.bit_fields("txc_tokentm_pkg::l1_line_t") ]]]
  static constexpr BitField kState{0, 3};
  static constexpr BitField kR{3, 2};
  static constexpr BitField kW{5, 2};
  static constexpr BitField kRPrime{7, 1};
  static constexpr BitField kWPrime{8, 1};
  static constexpr BitField kRPlus{9, 1};
  static constexpr BitField kAttribute{10, 14};
  // [[[end]]]
};

}  // namespace

const Software& tokentm_software() {
  static const TokenTmSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc
