#include "tb/protocols/software.hpp"

#include <fmt/format.h>

#include "tb/protocols/hmtx/traffic.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {
namespace {

class HmtxSoftware final : public Software {
 public:
  [[nodiscard]] Dimensions dimensions(const Config& config) const override {
    const HmtxSettings& hmtx = config.hmtx;
    return {.last_vid = (1 << hmtx.vid_bits) - 1,
            .overflow_lines = hmtx.overflow == Overflow::kMemory ? hmtx.overflow_lines : 0};
  }

  [[nodiscard]] std::string_view prerequisite(std::string_view key,
                                              const Config& config) const override {
    const bool sizes_overflow = key == "hmtx.overflow_lines" || key == "hmtx.overflow_engines";
    return sizes_overflow && !config.overflows() ? "hmtx.overflow=memory" : "";
  }

  void check(const Config& config) const override {
    const int least = 8 * config.home.banks;  // a bucket for each bank
    if (!config.overflows() || config.hmtx.overflow_lines >= least) return;
    throw Clash("hmtx.overflow_lines",
                fmt::format("with {} banks, hmtx.overflow_lines must be at least {}",
                            config.home.banks, least));
  }

  [[nodiscard]] std::vector<std::string_view> varied_settings() const override {
    return {"hmtx.overflow"};
  }

  [[nodiscard]] std::unique_ptr<Traffic> make_traffic(Machine& machine, TrafficMix& mix,
                                                      Rng& rng) const override {
    return std::make_unique<HmtxTraffic>(machine, mix, rng);
  }

  void show_globals(WaveLayout& layout) const override {
    layout.decimal("LCVID", "u_dut.broadcast.lcvid", 8);
    layout.named("ordering", "u_dut.u_threads.g_hmtx.u_plug.u_order.state_q", 2);
  }

  void show_core(WaveLayout& layout, int core) const override {
    const std::string thread =
        fmt::format("u_dut.u_threads.g_hmtx.u_plug.g_thread[{}].u_thread.", core);
    layout.decimal("VID", thread + "vid", 8);
    layout.bit("abort pending", thread + "pending.valid");
    layout.bit("needs SLA", WaveLayout::core_unit(core) + "rsp_o.needs_sla");
    layout.bit("SLA sent", thread + "u_slas.sent_i");
  }

  void show_home(WaveLayout& layout, const Config& config, int bank) const override {
    if (!config.overflows()) return;
    for (int e = 0; e < std::min(config.hmtx.overflow_engines, config.home.trackers); ++e) {
      const std::string engine = fmt::format(
          "{}u_policy.g_hmtx.u_plug.u_overflow.g_engine[{}].u_engine.", WaveLayout::bank(bank), e);
      layout.named(fmt::format("engine {} job", e), engine + "job_q.kind", 2);
      layout.named(fmt::format("engine {} state", e), engine + "state_q", 4);
    }
  }

  void show_way(WaveLayout& layout, const Config& /*config*/, const Way& way) const override {
    layout.decimal(way.label + "modVID", way.path + "named_i.mod", 8);
    layout.decimal(way.label + "highVID", way.path + "named_i.high", 8);
  }
};

}  // namespace

const Software& hmtx_software() {
  static const HmtxSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc
