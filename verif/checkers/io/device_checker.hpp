// Checks the AXI4-Lite port. An access to a device makes just its own transfers, with no other's in
// between, and an access that is refused makes none.
#pragma once

#include <deque>

#include "tb/machine/machine.hpp"
#include "verif/checkers/io/handshake.hpp"

namespace txc {

class DeviceChecker final : public Observer {
 public:
  explicit DeviceChecker(const Machine& machine) : machine_(machine) {}

  void on_response(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  struct Transfer {
    bool writes = false;
    Addr addr = 0;
    std::uint64_t data = 0;  // of a write, just the strobed bytes
    std::uint64_t strobes = 0;
    bool failed = false;

    [[nodiscard]] std::string describe() const;
  };

  // What an access must put on the bus, for one half of its word.
  static Transfer transfer_for(const Request& request, Addr addr);
  static void check_transfers(const Operation& access, std::deque<Transfer> made);

  const Machine& machine_;
  Handshake read_address_{"the device port's AR"};
  Handshake write_address_{"the device port's AW"};
  Handshake write_data_{"the device port's W"};
  std::optional<Transfer> current_;  // its address has been sent
  Transfer last_write_data_;
  std::deque<Transfer> done_;  // since the last response to a core
};

}  // namespace txc
