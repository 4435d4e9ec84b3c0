#include "tb/io/peripherals.hpp"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

#include "tb/io/device_map.hpp"

namespace txc {
namespace {

constexpr std::uint64_t kOkay = 0;

std::uint64_t pin(bool level) { return level ? 1 : 0; }

// Both SLVERR and DECERR.
std::uint64_t response_for(Addr addr, Rng& rng) {
  return addr % kDeviceBytes < kDeviceFaults ? kOkay : rng.between(2, 3);
}

void drive_noise(Rng& rng, auto&... pins) { ((pins = rng.bits()), ...); }

// One cycle of AW or AR.
void offer_burst(std::deque<DmaBurst>& bursts, bool is_taken, bool may_start, Rng& rng, auto pins) {
  auto& [valid, id, addr, len, size, kind] = pins;
  if (valid != 0 && !is_taken) return;
  valid = pin(!bursts.empty() && may_start);
  drive_noise(rng, id, addr, len, size, kind);
  if (valid == 0) return;
  const DmaBurst& burst = bursts.front();
  id %= 256;
  addr = burst.addr;
  len = burst.beats - 1;
  size = std::countr_zero(static_cast<unsigned>(burst.size));
  kind = burst.kind;
  bursts.pop_front();
}

}  // namespace

void FetchUnit::step(const FetchRsp& out, FetchReq& in, Rng& rng) {
  if (out.valid != 0) {
    awaits_ = false;
    result_ = out.error == 0 ? std::optional(out.data) : std::nullopt;
  }
  in.invalidate = 0;
  if (in.valid != 0 && out.ready == 0) return;
  awaits_ = awaits_ || in.valid != 0;

  in = {.addr = rng.bits()};
  for (; !queued_.empty() && in.valid == 0; queued_.pop_front()) {
    (queued_.front() ? in.valid : in.invalidate) = 1;
    in.addr = queued_.front().value_or(in.addr);
  }
  offers_ = in.valid != 0 || in.invalidate != 0;
}

void Devices::step(const DeviceReq& out, DeviceRsp& in, Rng& rng, int stalls) {
  if (out.arvalid != 0 && in.arready != 0) read_ = out.araddr;
  if (out.awvalid != 0 && in.awready != 0) write_ = out.awaddr;
  if (out.wvalid != 0 && in.wready != 0) write_data_ = out;
  if (out.rready != 0) in.rvalid = 0;
  if (out.bready != 0) in.bvalid = 0;
  if (in.rvalid == 0) drive_noise(rng, in.rdata, in.rresp);
  if (in.bvalid == 0) drive_noise(rng, in.bresp);

  if (read_ && in.rvalid == 0 && !rng.percent(stalls)) {
    in.rvalid = 1;
    in.rresp = response_for(*read_, rng);
    in.rdata = registers_.read(*read_ / 4 * 4, 4);
    read_.reset();
  }
  if (write_ && write_data_ && in.bvalid == 0 && !rng.percent(stalls)) {
    in.bvalid = 1;
    in.bresp = response_for(*write_, rng);
    for (int byte = 0; byte < 4; ++byte) {
      if ((write_data_->wstrb >> byte & 1) != 0)
        registers_.write(*write_ / 4 * 4 + byte, 1, write_data_->wdata >> 8 * byte);
    }
    write_.reset();
    write_data_.reset();
  }
  in.arready = pin(!read_ && !rng.percent(stalls));
  in.awready = pin(!write_ && !rng.percent(stalls));
  in.wready = pin(!write_data_ && !rng.percent(stalls));
}

// Section A3.4.1 of the AXI specification.
Addr DmaBurst::address_of(int beat) const {
  if (beat == 0 || kind == kFixed) return addr;
  const Addr next = addr / size * size + beat * size;
  const Addr span = beats * size;
  return kind == kWrapping ? addr / span * span + next % span : next;
}

void DmaEngine::start(const DmaBurst& burst) {
  ++unfinished_;
  (burst.written.empty() ? reads_ : writes_).push_back(burst);
  for (const DmaBurst::Beat& beat : burst.written)
    beats_.emplace_back(beat, &beat == &burst.written.back());
}

void DmaEngine::step(const IoOutputs& out, IoInputs& in, Rng& rng, int stalls) {
  const DmaRsp& port = out.dma;
  DmaReq& own = in.dma;
  if (port.rvalid != 0 && own.rready != 0) {
    result_ = port.rresp == kOkay ? std::optional(port.rdata) : std::nullopt;
    unfinished_ -= static_cast<int>(port.rlast);
  }
  if (port.bvalid != 0 && own.bready != 0) {
    result_ = port.bresp == kOkay ? std::optional<std::uint64_t>(0) : std::nullopt;
    --unfinished_;
  }
  is_trapped_ = out.dma_trap.valid != 0 && in.dma_resume == 0 && !resumes_;
  in.dma_resume = pin(std::exchange(resumes_, false));
  own.rready = pin(!rng.percent(stalls));
  own.bready = pin(!rng.percent(stalls));

  offer_burst(reads_, port.arready != 0, !rng.percent(stalls), rng,
              std::tie(own.arvalid, own.arid, own.araddr, own.arlen, own.arsize, own.arburst));
  offer_burst(writes_, port.awready != 0, !rng.percent(stalls), rng,
              std::tie(own.awvalid, own.awid, own.awaddr, own.awlen, own.awsize, own.awburst));

  if (own.wvalid != 0 && port.wready == 0) return;
  own.wvalid = pin(!beats_.empty() && !rng.percent(stalls));
  drive_noise(rng, own.wdata, own.wstrb, own.wlast);
  if (own.wvalid == 0) return;
  const auto [beat, is_last] = beats_.front();
  std::tie(own.wdata, own.wstrb, own.wlast) = std::tuple(beat.data, beat.strobes, pin(is_last));
  beats_.pop_front();
}

Peripherals::Peripherals(const Config& config, std::uint64_t seed)
    : settings_(config.io),
      stalls_(config.stalls),
      rng_(seed, Rng::Stream::kPeripherals),
      fetch_units_(config.io.fetch_lines == 0 ? 0 : config.cores) {}

void Peripherals::step(const IoOutputs& out, IoInputs& in) {
  for (std::size_t core = 0; core < fetch_units_.size(); ++core)
    fetch_units_[core].step(out.fetch.at(core), in.fetch.at(core), rng_);
  if (settings_.device_ranges != 0) devices_.step(out.device, in.device, rng_, stalls_);
  if (settings_.dma != 0) dma_.step(out, in, rng_, stalls_);
}

bool Peripherals::settled() const {
  return dma_.is_settled() && std::ranges::all_of(fetch_units_, &FetchUnit::is_idle);
}

}  // namespace txc
