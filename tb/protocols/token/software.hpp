// The software that TokenTM and LiteTM share: their trap handlers, above all.
#pragma once

#include "tb/protocols/software.hpp"

namespace txc {

class TokenSoftware : public Software {
 public:
  [[nodiscard]] int slowdown(const Config& config) const override;
  void check(const Config& config) const override;
  void adapt_to_exec(Config& config) const override;
  [[nodiscard]] std::unique_ptr<Handlers> install_handlers(Machine& machine) const override;
  [[nodiscard]] std::unique_ptr<Traffic> make_traffic(Machine& machine, TrafficMix& mix,
                                                      Rng& rng) const override;
  [[nodiscard]] std::vector<Addr> warm_lines(const Config& config) const override;
  void prepare_process(Machine& machine) const override;
  void show_core(WaveLayout& layout, int core) const override;
  void show_way(WaveLayout& layout, const Config& config, const Way& way) const override;

 protected:
  static bool has_table(const Config& config) {
    return config.tokens.memory == TokenMemory::kTable;
  }
};

}  // namespace txc
