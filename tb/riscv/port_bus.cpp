#include "tb/riscv/port_bus.hpp"

#include <utility>

#include "tb/riscv/fault.hpp"

namespace txc::riscv {
namespace {

constexpr std::uint64_t kHartWaits = 1;  // in a label

Fault refusal_of(const Request& request) {
  return {writes(request.op) ? Fault::Reason::kStore : Fault::Reason::kLoad, request.addr,
          "the cache refuses " + describe(request)};
}

}  // namespace

std::uint64_t PortBus::load(const Request& request, std::uint64_t label) {
  const Operation load = await(request, label);
  peeked_ = peeked_ || request.op == Op::kPeek;
  owes_sla_ = owes_sla_ || load.needs_sla;
  return load.data;
}

void PortBus::post(const Request& request, std::uint64_t label) {
  ports_.issue(port_, request, label);
  while (!ports_.has_taken_all(port_)) fiber_.pause();
}

void PortBus::fence() {
  while (ports_.unanswered(port_) != 0) fiber_.pause();
}

void PortBus::spend(int cycles) {
  for (; cycles > 0; --cycles) {
    machine_.note_work(port_ % machine_.config().cores);
    fiber_.pause();
  }
}

void PortBus::poll() {
  if (ports_.pending_abort(port_)) throw Aborted{};
  if (const std::optional<Request> refused = std::exchange(refused_, std::nullopt))
    throw refusal_of(*refused);
}

Bus::Notice PortBus::acknowledge_abort() {
  fence();
  const Notice notice{ports_.pending_abort(port_).value_or(Cause::kOther),
                      ports_.retry_may_succeed(port_), machine_.abort_handler(port_), aborted_pc_};
  execute({.op = Op::kAbortAck});
  return notice;
}

void PortBus::resolve(const std::optional<Request>& astray) {
  // A squash takes every unretired peek, so those that owe nothing must then retire too.
  if (owes_sla_ || (peeked_ && astray)) {
    peeked_ = owes_sla_ = false;
    post({.op = Op::kRetire}, 0);
  }
  if (!astray) return;
  post(*astray, Operation::kWrongPath);
  if (astray->op == Op::kPeek) post({.op = Op::kSquash}, 0);
}

Operation PortBus::await(const Request& request, std::uint64_t label) {
  answer_.reset();
  post(request, label | kHartWaits);
  while (!answer_) fiber_.pause();
  if (answer_->status == Status::kAbort) throw Aborted{};
  if (answer_->status == Status::kError && is_access(request.op)) throw refusal_of(request);
  return *answer_;
}

void PortBus::on_response(const Operation& operation) {
  if (operation.core != port_) return;
  const Op op = operation.request.op;
  if ((operation.label & kHartWaits) != 0) {
    answer_ = operation;
  } else if (operation.status == Status::kError && op == Op::kStore) {
    refused_ = operation.request;
  }
  if (operation.status == Status::kAbort && is_access(op) && !aborted_pc_)
    aborted_pc_ = operation.request.pc;
  if (operation.status != Status::kOk) return;

  if (op == Op::kAbortAck) refused_.reset();
  if (op == Op::kAbortAck || op == Op::kSave) aborted_pc_.reset();
  if (op == Op::kAbortAck || op == Op::kSave || op == Op::kMtxBegin || op == Op::kMtxCommit)
    peeked_ = owes_sla_ = false;
}

}  // namespace txc::riscv
