#include "tb/protocols/token/software.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {
namespace {

class LiteTmSoftware final : public TokenSoftware {
 public:
  [[nodiscard]] Dimensions dimensions(const Config& config) const override {
    return {.harts_per_core = config.litetm.harts, .token_entry_bytes = has_table(config) ? 1 : 0};
  }

  [[nodiscard]] Tokens l1_tokens(std::uint64_t line) const override {
    return {.harts = static_cast<unsigned>(kT.of(line)),
            .written = kW.is_set_in(line),
            .readers = kTPrime.of(line),
            .writer = kWPrime.is_set_in(line)};
  }

  void show_way(WaveLayout& layout, const Config& config, const Way& way) const override {
    TokenSoftware::show_way(layout, config, way);
    if (!way.in_l1) return;
    const std::string line = way.path + "u_litetm.line_i.";
    layout.hex(way.label + "t", line + "t", 2);
    layout.bit(way.label + "t_prime", line + "t_prime");
    if (config.litetm.variant != Variant::kRw) return;
    layout.hex(way.label + "w", line + "w", 2);
    layout.bit(way.label + "w_prime", line + "w_prime");
  }

 private:
  // [[[cog cpp.bit_fields("txc_litetm_pkg::l1_line_t") ]]]
  static constexpr BitField kState{0, 3};
  static constexpr BitField kTPrime{3, 1};
  static constexpr BitField kT{4, 2};
  static constexpr BitField kWPrime{6, 1};
  static constexpr BitField kW{7, 2};
  // [[[end]]]
};

}  // namespace

const Software& litetm_software() {
  static const LiteTmSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc
