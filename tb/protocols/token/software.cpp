#include "tb/protocols/token/software.hpp"

#include <fmt/format.h>

#include "tb/protocols/token/token_ports.hpp"
#include "tb/traffic/tx_traffic.hpp"
#include "tb/waves/wave_layout.hpp"

namespace txc {

int TokenSoftware::slowdown(const Config& config) const {
  return config.tokens.handlers == TokenHandlers::kRiscv ? 16 : 1;
}

void TokenSoftware::check(const Config& config) const {
  if (config.harts() <= kMaxCores) return;
  const std::string key = fmt::format("{}.harts", name_of(config.protocol));
  throw Clash(
      key, fmt::format("{}=2 allows {} cores at most, not {}", key, kMaxCores / 2, config.cores));
}

void TokenSoftware::adapt_to_exec(Config& config) const {
  if (config.tokens.handlers == TokenHandlers::kAuto)
    config.tokens.handlers = TokenHandlers::kRiscv;
}

std::unique_ptr<Handlers> TokenSoftware::install_handlers(Machine& machine) const {
  return std::make_unique<TokenPorts>(machine);
}

// No size is too large here, so the transactions are as large as the best-effort baseline's.
std::unique_ptr<Traffic> TokenSoftware::make_traffic(Machine& machine, TrafficMix& mix,
                                                     Rng& rng) const {
  return std::make_unique<TxTraffic>(machine, mix, rng, machine.config().besteffort.write_buffer);
}

// The lines that any program which has run for a while would have in the L2.
std::vector<Addr> TokenSoftware::warm_lines(const Config& config) const {
  const txc_token_machine facts = token_machine(config);
  const Addr fair_share = config.l2.sets * config.l2.ways / 12 / facts.threads;
  std::vector<Addr> lines(1, txc_shared(&facts, TXC_EXCESS_CLEARINGS));
  for (int hart = 0; hart < facts.harts; ++hart)
    lines.push_back(txc_running_thread_of(&facts, hart));
  for (Addr lock = 0; lock < TXC_LINE_LOCKS; ++lock)
    lines.push_back(txc_shared(&facts, TXC_FIRST_LINE_LOCK + lock));
  for (Addr byte = 0; byte < 8 * TXC_HINTS; byte += kLineBytes)
    lines.push_back(txc_shared(&facts, TXC_FIRST_HINT) + byte);
  for (int thread = 0; thread < facts.threads; ++thread) {
    const Addr origin = txc_log_origin_of(&facts, thread);
    lines.push_back(txc_descriptor_of(&facts, thread));
    for (Addr i = 0; i < std::min<Addr>(fair_share, 32); ++i) {
      lines.insert(lines.end(), {origin + i * kLineBytes, origin - (2 * i + 1) * kLineBytes,
                                 origin - (2 * i + 2) * kLineBytes});
    }
  }
  for (Addr byte = 0; facts.is_hybrid && byte < 8 * TXC_HYBRID_TABLE_WORDS; byte += kLineBytes)
    lines.push_back(txc_hybrid_table(&facts) + byte);
  return lines;
}

// Log-walks skip the threads that a program has yet to create.
void TokenSoftware::prepare_process(Machine& machine) const {
  const txc_token_machine facts = token_machine(machine.config());
  for (int thread = facts.harts; thread < facts.threads; ++thread)
    machine.init(txc_descriptor_of(&facts, thread), TXC_ATTEMPT_UNUSED);
}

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
