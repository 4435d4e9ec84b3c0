// A hart's bus on a core port. It turns aborts and refusals into exceptions.
#pragma once

#include "tb/riscv/physical_memory.hpp"
#include "tb/runtime/fiber_port.hpp"

namespace txc::riscv {

class PortBus final : public Bus {
 public:
  // It tells `memory` of each access, so that `memory` knows which of its frames are stale.
  PortBus(Machine& machine, Fiber& fiber, PhysicalMemory& memory, FiberPort::Interrupt interrupt);

  void move_to(int port) { port_.move_to(port); }

  std::uint64_t load(const Request& request, std::uint64_t label) override {
    return await(request, label).data;
  }
  Operation execute(const Request& request) override { return await(request, 0); }
  void post(const Request& request, std::uint64_t label) override;
  void fence() override { port_.fence(); }
  void spend(int cycles) override;
  void poll() override;
  AbortNotice acknowledge_abort() override;
  void resolve(const std::optional<Request>& wrong_path_load) override;

 private:
  Operation await(const Request& request, std::uint64_t label);
  void follow(const Operation& response, bool awaited);

  const Machine& machine_;
  PhysicalMemory& memory_;
  FiberPort port_;
  std::optional<Request> refused_;  // a posted store
  std::optional<Addr> aborted_pc_;
};

}  // namespace txc::riscv
