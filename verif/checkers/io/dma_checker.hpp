// Checks the DMA port. Each beat of a burst must be one plain access of the I/O L1, in order, and
// AXI must return what those accesses gave. The golden model checks the accesses themselves.
#pragma once

#include <deque>

#include "tb/machine/machine.hpp"
#include "verif/checkers/io/handshake.hpp"

namespace txc {

class DmaChecker final : public Observer {
 public:
  explicit DmaChecker(const Machine& machine) : machine_(machine) {}

  void on_response(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  struct Burst : DmaBurst {
    std::uint64_t id = 0;
    int done = 0;  // beats
    bool failed = false;

    [[nodiscard]] Addr word() const { return address_of(done) / 8 * 8; }
  };

  static Burst burst_of(std::uint64_t id, std::uint64_t addr, std::uint64_t len, std::uint64_t size,
                        std::uint64_t kind);
  void check_load(const Operation& load);
  void check_store(const Operation& store);
  void check_read_beat(Cycle cycle, const DmaRsp& out);
  void check_write_response(Cycle cycle, const DmaRsp& out);
  void skip_empty_beats();

  const Machine& machine_;
  Handshake read_data_{"the DMA port's R"};
  Handshake write_response_{"the DMA port's B"};
  std::deque<Burst> reads_;
  std::deque<Burst> writes_;
  std::deque<DmaBurst::Beat> beats_;  // taken, and yet to be stored
  std::optional<Operation> loaded_;   // and yet to be returned
  Cycle last_progress_ = 0;
};

}  // namespace txc
