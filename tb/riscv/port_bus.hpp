// A core port, for a hart that runs on a fiber: each call returns once its cycles have passed.
#pragma once

#include "tb/fiber.hpp"
#include "tb/machine.hpp"
#include "tb/riscv/bus.hpp"

namespace txc::riscv {

class PortBus final : public Bus, private Observer {
 public:
  PortBus(Machine& machine, int port, Fiber& fiber)
      : machine_(machine),
        ports_(machine.ports()),
        port_(port),
        fiber_(fiber),
        attached_(ports_, *this) {}

  std::uint64_t load(const Request& request, std::uint64_t label) override;
  Operation execute(const Request& request) override { return await(request, 0); }
  void post(const Request& request, std::uint64_t label) override;
  void fence() override;
  void spend(int cycles) override;
  void poll() override;
  Notice acknowledge_abort() override;
  void resolve(const std::optional<Request>& astray) override;

 private:
  Operation await(const Request& request, std::uint64_t label);
  void on_response(const Operation& operation) override;

  Machine& machine_;
  Ports& ports_;
  int port_;
  Fiber& fiber_;
  Attachment attached_;
  std::optional<Operation> answer_;
  std::optional<Request> refused_;
  std::optional<Addr> aborted_pc_;
  bool peeked_ = false;  // since the last retirement
  bool owes_sla_ = false;
};

}  // namespace txc::riscv
