#include "tb/protocols/token/software.hpp"

#include "tb/protocols/token/handlers/token_ports.hpp"
#include "tb/traffic/tx_traffic.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {

std::unique_ptr<Handlers> TokenSoftware::install_handlers(Machine& machine) const {
  return std::make_unique<TokenPorts>(machine);
}

// No size is too large here, so the transactions are as large as the best-effort baseline's.
std::unique_ptr<Traffic> TokenSoftware::make_traffic(Machine& machine, TrafficMix& mix,
                                                     Rng& rng) const {
  return std::make_unique<TxTraffic>(machine, mix, rng, machine.config().besteffort.write_buffer);
}

std::vector<Addr> TokenSoftware::warm_lines(const Config& config) const {
  return warm_handler_lines(config);
}

void TokenSoftware::prepare_process(Machine& machine) const { Descriptor::preset_unused(machine); }

void TokenSoftware::show_core(WaveLayout& layout, int core) const {
  layout.named("intent", WaveLayout::core_unit(core) + "req_i.intent", 2);
  layout.named("trap", WaveLayout::l1(core) + "result.token.trap", 3);
}

void TokenSoftware::show_way(WaveLayout& layout, const Config& /*config*/, const Way& way) const {
  if (!way.in_l1) layout.named(way.label + "tokens", way.path + "tokens_i.kind", 2);
}

const Software& token_software() {
  static const TokenSoftware kSoftware;
  return kSoftware;
}

}  // namespace txc
