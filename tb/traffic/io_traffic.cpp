#include "tb/traffic/io_traffic.hpp"

#include <utility>

#include "tb/io/device_map.hpp"

namespace txc {

void IoTraffic::change() {
  fetch_permille_ = rng_.pick({0, 2, 20});
  dma_permille_ = rng_.pick({0, 5, 50});
}

void IoTraffic::step() {
  const Config& config = machine_.config();
  Peripherals& peripherals = machine_.peripherals();
  if (config.io.fetch_lines != 0 && rng_.permille(fetch_permille_))
    fetch(peripherals.fetch_unit(rng_.below(config.cores)));
  if (config.io.dma == 0) return;

  DmaEngine& dma = peripherals.dma();
  if (dma.unfinished() < 3 && rng_.permille(dma_permille_)) dma.start(any_burst());
  const DmaTrap& trap = machine_.outputs().io.dma_trap;
  if (!std::exchange(was_trapped_, trap.valid != 0) && was_trapped_) mix_.touch(trap.addr);
  if (rng_.one_in(was_trapped_ ? 300 : 3000)) dma.resume();
}

// As a driver does, once it has written the line.
void IoTraffic::on_response(const Operation& operation) {
  if (operation.request.op != Op::kAdd || operation.status != Status::kOk ||
      operation.request.addr != mix_.dma_trap())
    return;
  mix_.dma_trap().reset();
  machine_.peripherals().dma().resume();
}

// A few instructions in a row, and now and then a FENCE.I among them.
void IoTraffic::fetch(FetchUnit& unit) {
  if (unit.queued() != 0) return;
  Addr addr = any_address(mix_.unguarded(mix_.any_line()));
  for (int count = rng_.between(1, 6); count > 0; --count, addr += 4) {
    if (rng_.one_in(10)) unit.invalidate();
    unit.fetch(addr);
  }
  if (rng_.one_in(4)) unit.invalidate();
}

Addr IoTraffic::any_address(Addr line) {
  if (machine_.config().io.device_ranges != 0 && rng_.one_in(50)) line = device_base(0);
  return line + rng_.below(kLineBytes);
}

DmaBurst IoTraffic::any_burst() {
  DmaBurst burst{.addr = any_address(mix_.any_line()),
                 .beats = rng_.pick({1, 1, 2, 3, 8, 16}),
                 .size = rng_.pick({1, 2, 4, 8, 8, 8}),
                 .kind = rng_.pick({DmaBurst::kFixed, DmaBurst::kIncrementing,
                                    DmaBurst::kIncrementing, DmaBurst::kWrapping})};
  if (burst.kind == DmaBurst::kWrapping) {
    burst.beats = rng_.pick({2, 4, 8, 16});
    burst.addr -= burst.addr % burst.size;
  }
  while (page_of(burst.address_of(burst.beats - 1)) != page_of(burst.addr)) --burst.beats;
  if (rng_.one_in(2)) return burst;

  const bool has_holes = rng_.one_in(3);
  for (int beat = 0; beat < burst.beats; ++beat) {
    const Addr addr = burst.address_of(beat);
    const unsigned lanes = ((1U << (burst.size - addr % burst.size)) - 1) << addr % 8;
    burst.written.push_back(
        {rng_.bits(), static_cast<std::uint8_t>(has_holes ? lanes & rng_.bits() : lanes)});
  }
  return burst;
}

}  // namespace txc
