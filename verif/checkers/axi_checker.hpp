// The rules of AXI4 for a manager, the ordering that AXI leaves to it, and its reports of errors.
#pragma once

#include <climits>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/memory.hpp"
#include "tb/machine/token_table.hpp"
#include "tb/observer.hpp"

namespace txc {

class AxiChecker final : public Observer {
 public:
  struct Traffic {
    std::uint64_t bursts = 0;
    std::uint64_t entries = 0;  // those among them for the token table
    std::uint64_t most_outstanding = 0;
    std::vector<AxiAddress> outstanding;
  };

  explicit AxiChecker(const Config& config)
      : beat_bytes_(config.axi_beat_bytes()),
        first_region_id_(config.overflows() ? config.home.banks * config.home.trackers : INT_MAX),
        table_(config) {}

  void on_region(Boundary boundary) override {
    if (boundary != Boundary::kEnd) reads_.most_outstanding = writes_.most_outstanding = 0;
  }
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  [[nodiscard]] const Traffic& reads() const { return reads_; }
  [[nodiscard]] const Traffic& writes() const { return writes_; }

 private:
  struct RegionRead {
    bool fails = false;
    int failures = 0;  // in a row
  };

  void check_address(Cycle cycle, const char* channel, const AxiAddress& address, bool ready,
                     AxiAddress& stalled, Traffic& traffic);
  void follow_read_data(const AxiReadData& beat);
  void check_write_data(Cycle cycle, const AxiWriteData& beat, bool ready);
  void check_beat(Cycle cycle, const AxiWriteData& beat, const AxiAddress& burst);
  [[nodiscard]] int beats_per_line() const { return static_cast<int>(kLineBytes) / beat_bytes_; }

  int beat_bytes_;
  int first_region_id_;  // the overflow region uses the AXI IDs from here on
  TokenTable table_;
  Traffic reads_;
  Traffic writes_;
  AxiAddress stalled_ar_;
  AxiAddress stalled_aw_;
  AxiWriteData stalled_w_;
  std::deque<AxiWriteData> early_beats_;  // offered, and not yet checked against their address
  std::deque<AxiAddress> unwritten_;      // the bursts whose last beat is still to be checked
  int beat_ = 0;
  std::map<int, RegionRead> region_reads_;  // by ID
  std::optional<Addr> write_error_;         // the first of each kind
  std::optional<Addr> read_error_;
};

}  // namespace txc
