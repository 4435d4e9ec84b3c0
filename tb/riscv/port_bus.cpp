#include "tb/riscv/port_bus.hpp"

#include <utility>

#include "tb/riscv/isa/fault.hpp"

namespace txc::riscv {
namespace {

Fault refusal_of(const Request& request) {
  return {writes(request.op) ? Fault::Reason::kStore : Fault::Reason::kLoad, request.addr,
          "the cache refuses " + describe(request)};
}

}  // namespace

PortBus::PortBus(Machine& machine, Fiber& fiber, PhysicalMemory& memory,
                 FiberPort::Interrupt interrupt)
    : machine_(machine),
      memory_(memory),
      port_(machine, FiberPort::kNoPort, fiber, std::bind_front(&PortBus::follow, this),
            std::move(interrupt)) {}

void PortBus::post(const Request& request, std::uint64_t label) {
  memory_.note_sent(request);
  port_.post(request, label);
}

void PortBus::spend(int cycles) {
  for (; cycles > 0; --cycles) port_.work();
}

void PortBus::poll() {
  if (port_.pending_abort()) throw Aborted{};
  if (const std::optional<Request> refused = std::exchange(refused_, std::nullopt))
    throw refusal_of(*refused);
}

Bus::AbortNotice PortBus::acknowledge_abort() {
  fence();
  const AbortNotice notice{port_.pending_abort().value_or(Cause::kOther), port_.retry_may_succeed(),
                           machine_.abort_handler(port_.number()), aborted_pc_};
  execute({.op = Op::kAbortAck});
  return notice;
}

void PortBus::resolve(const std::optional<Request>& wrong_path_load) {
  if (port_.must_retire(wrong_path_load.has_value())) post({.op = Op::kRetire}, 0);
  if (!wrong_path_load) return;
  post(*wrong_path_load, Operation::kWrongPath);
  if (wrong_path_load->op == Op::kPeek) post({.op = Op::kSquash}, 0);
}

Operation PortBus::await(const Request& request, std::uint64_t label) {
  memory_.note_sent(request);
  const Operation done = port_.execute(request, label);
  if (done.status == Status::kAbort) throw Aborted{};
  if (done.status == Status::kError && is_access(request.op)) throw refusal_of(request);
  return done;
}

void PortBus::follow(const Operation& response, bool awaited) {
  const Op op = response.request.op;
  if (response.status == Status::kError && op == Op::kStore && !awaited)
    refused_ = response.request;
  if (response.status == Status::kAbort && is_access(op) && !aborted_pc_)
    aborted_pc_ = response.request.pc;
  if (response.status != Status::kOk) return;

  if (op == Op::kAbortAck) refused_.reset();
  if (op == Op::kAbortAck || op == Op::kSave) aborted_pc_.reset();
}

}  // namespace txc::riscv
