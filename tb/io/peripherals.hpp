// What stands outside txc_top's optional ports: the cores' fetch units, the devices and a DMA
// engine. Each stalls at random under the `stalls` setting, and drives noise on an idle channel.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/memory.hpp"
#include "tb/model/pins.hpp"
#include "tb/support/rng.hpp"

namespace txc {

// Each core's fetch unit offers its requests in order.
class FetchUnit {
 public:
  void fetch(Addr addr) { queued_.emplace_back(addr); }
  void invalidate() { queued_.emplace_back(); }

  // Takes one cycle's pins, and sets the inputs for the next.
  void step(const FetchRsp& out, FetchReq& in, Rng& rng);

  [[nodiscard]] bool is_idle() const { return queued_.empty() && !offers_ && !awaits_; }
  [[nodiscard]] std::size_t queued() const { return queued_.size(); }
  // The last word fetched, or nothing after an error.
  [[nodiscard]] std::optional<std::uint64_t> result() const { return result_; }

 private:
  std::deque<std::optional<Addr>> queued_;  // an invalidate has no address
  bool offers_ = false;
  bool awaits_ = false;
  std::optional<std::uint64_t> result_;
};

// Each device is a bank of registers that hold what is written to them.
class Devices {
 public:
  void step(const DeviceReq& out, DeviceRsp& in, Rng& rng, int stalls);

 private:
  Memory registers_;
  std::optional<Addr> read_;
  std::optional<Addr> write_;
  std::optional<DeviceReq> write_data_;
};

struct DmaBurst {
  enum Kind : std::uint8_t { kFixed, kIncrementing, kWrapping };

  struct Beat {
    std::uint64_t data = 0;
    std::uint8_t strobes = 0;
  };

  Addr addr = 0;
  int beats = 1;
  int size = 8;  // the bytes of a beat
  Kind kind = kIncrementing;
  std::vector<Beat> written{};  // empty for a read

  [[nodiscard]] Addr address_of(int beat) const;
};

// An AXI4 manager. It sends addresses and write data ahead, as far as the port takes them.
class DmaEngine {
 public:
  void start(const DmaBurst& burst);
  void resume() { resumes_ = true; }

  void step(const IoOutputs& out, IoInputs& in, Rng& rng, int stalls);

  [[nodiscard]] int unfinished() const { return unfinished_; }
  // Nothing more will happen until software acts.
  [[nodiscard]] bool is_settled() const { return !resumes_ && (unfinished_ == 0 || is_trapped_); }
  // The last beat read, or zero after a write; or nothing after an error.
  [[nodiscard]] std::optional<std::uint64_t> result() const { return result_; }

 private:
  std::deque<DmaBurst> reads_;
  std::deque<DmaBurst> writes_;
  std::deque<std::pair<DmaBurst::Beat, bool>> beats_;  // each with its WLAST
  int unfinished_ = 0;
  bool resumes_ = false;
  bool is_trapped_ = false;
  std::optional<std::uint64_t> result_;
};

class Peripherals {
 public:
  Peripherals(const Config& config, std::uint64_t seed);

  void step(const IoOutputs& out, IoInputs& in);
  [[nodiscard]] bool settled() const;

  FetchUnit& fetch_unit(int core) { return fetch_units_.at(core); }
  DmaEngine& dma() { return dma_; }

 private:
  IoSettings settings_;
  int stalls_;
  Rng rng_;
  std::vector<FetchUnit> fetch_units_;
  Devices devices_;
  DmaEngine dma_;
};

}  // namespace txc
