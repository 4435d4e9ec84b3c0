// Random fetches and DMA bursts, on the lines that the cores use.
#pragma once

#include "tb/machine/machine.hpp"
#include "tb/traffic/traffic_mix.hpp"

namespace txc {

class IoTraffic final : public Traffic {
 public:
  IoTraffic(Machine& machine, TrafficMix& mix, Rng& rng)
      : machine_(machine), mix_(mix), rng_(rng) {}

  void change() override;
  void step() override;
  void on_response(const Operation& operation) override;

 private:
  void fetch(FetchUnit& unit);
  DmaBurst any_burst();
  Addr any_address(Addr line);

  Machine& machine_;
  TrafficMix& mix_;
  Rng& rng_;
  Attachment attached_{machine_.ports(), *this};
  int fetch_permille_ = 0;
  int dma_permille_ = 0;
  bool was_trapped_ = false;
};

}  // namespace txc
