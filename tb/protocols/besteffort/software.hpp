// The software of the best-effort baseline, for the protocols that extend it too.
#pragma once

#include "tb/protocols/software.hpp"

namespace txc {

class BestEffortSoftware : public Software {
 public:
  [[nodiscard]] Dimensions dimensions(const Config& config) const override {
    return {.retry_delay = config.besteffort.retry_delay};
  }
  [[nodiscard]] std::unique_ptr<Traffic> make_traffic(Machine& machine, TrafficMix& mix,
                                                      Rng& rng) const override;
  void show_core(WaveLayout& layout, int core) const override;
  void show_way(WaveLayout& layout, const Config& config, const Way& way) const override;
};

}  // namespace txc
