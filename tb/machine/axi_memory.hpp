// The memory behind the AXI port.
//
// It is as awkward as AXI allows. A read returns what memory held when its address arrived, and a
// write lands only with its response. With `stalls` set, it also delays every handshake, answers
// out of order, interleaves read bursts, and lets either write channel wait for the other.
// Like a real DRAM controller it drops the user bits, unless the tokens are to be kept in those.
#pragma once

#include <deque>
#include <set>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/memory.hpp"
#include "tb/model/pins.hpp"
#include "tb/support/error.hpp"
#include "tb/support/rng.hpp"

namespace txc {

class AxiMemory {
 public:
  AxiMemory(const Config& config, std::uint64_t seed);

  // Completes this cycle's handshakes, and turns `in` into the next cycle's inputs.
  void step(Cycle cycle, const AxiOutputs& out, AxiInputs& in);

  // The next read of the line has an error and garbage in one of its beats.
  void fail_next_read(Addr addr) { failing_reads_.insert(line_of(addr)); }
  // Every read of the line fails from now on.
  void fail_every_read(Addr addr) { unreadable_.insert(line_of(addr)); }
  // The next write of the line is answered with an error. It lands all the same.
  void fail_next_write(Addr addr) { failing_writes_.insert(line_of(addr)); }
  [[nodiscard]] bool will_fail(bool write, Addr addr) const {
    return (write ? failing_writes_ : failing_reads_).contains(line_of(addr));
  }

  Memory& contents() { return contents_; }
  [[nodiscard]] const Memory& contents() const { return contents_; }

 private:
  struct Read {
    AxiAddress address;
    Cycle due = 0;
    LineData data{};
    int next_beat = 0;
    int failing_beat = -1;
  };
  struct Write {
    AxiAddress address;
    Cycle due = 0;
    std::vector<AxiWriteData> beats;
  };
  enum class WriteOrder : std::uint8_t { kAny, kDataFirst, kAddressFirst };

  bool stalls() { return stall_percent_ != 0 && rng_.percent(stall_percent_); }
  Cycle due_after(Cycle cycle);
  template <typename Burst>
  typename std::vector<Burst>::iterator pick_due(std::vector<Burst>& bursts, Cycle cycle);
  void take_read(Cycle cycle, const AxiAddress& address);
  void take_write(Cycle cycle, const AxiOutputs& out, const AxiInputs& in);
  [[nodiscard]] int offset_of(const AxiAddress& address, int beat) const;
  void offer_beat(Cycle cycle, AxiReadData& beat);
  void offer_response(Cycle cycle, AxiWriteResponse& response);

  int latency_;
  int stall_percent_;
  int beat_bytes_;
  bool keeps_user_bits_;
  Rng rng_;
  Memory contents_;
  std::vector<Read> reads_;
  std::vector<Write> writes_;
  std::deque<AxiAddress> write_addresses_;
  std::deque<AxiWriteData> write_beats_;
  WriteOrder write_order_ = WriteOrder::kAny;
  std::set<Addr> failing_reads_;
  std::set<Addr> unreadable_;
  std::set<Addr> failing_writes_;
};

}  // namespace txc
