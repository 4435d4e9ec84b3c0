#include "tb/protocols/besteffort/software.hpp"

#include "tb/traffic/tx_traffic.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {

std::unique_ptr<Traffic> BestEffortSoftware::make_traffic(Machine& machine, TrafficMix& mix,
                                                          Rng& rng) const {
  return std::make_unique<TxTraffic>(machine, mix, rng, machine.config().besteffort.write_buffer);
}

void BestEffortSoftware::show_core(WaveLayout& layout, int core) const {
  const std::string l1 = WaveLayout::l1(core);
  layout.named("phase", l1 + "thread_i.phase", 2);
  layout.decimal("timestamp", l1 + "thread_i.timestamp.began", 32);
  layout.bit("abort pending", l1 + "thread_i.aborted");
  layout.bit("denies", l1 + "decision.reply.denied");
  layout.bit("holds a probe", l1 + "issue_control.holds_probe");
}

void BestEffortSoftware::show_way(WaveLayout& layout, const Config& /*config*/,
                                  const Way& way) const {
  if (!way.in_l1) return;
  layout.hex(way.label + "read marks", way.path + "u_besteffort.line_i.read", 16);
  layout.bit(way.label + "written", way.path + "u_besteffort.line_i.written");
}

const Software& besteffort_software() {
  static const BestEffortSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc
