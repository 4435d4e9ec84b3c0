#include "tb/runtime/fiber_port.hpp"

namespace txc {

void FiberPort::post(const Request& request, std::uint64_t label) {
  if (request.op == Op::kRetire) peeked_ = owes_sla_ = false;
  ports_.issue(number_, request, label);
  while (!ports_.has_taken_all(number_)) fiber_.pause();
}

Operation FiberPort::execute(const Request& request, std::uint64_t label) {
  answer_.reset();
  post(request, label | kAwaited);
  while (!answer_) fiber_.pause();
  return *answer_;
}

void FiberPort::fence() {
  while (unanswered() != 0) fiber_.pause();
}

void FiberPort::work() {
  machine_.note_work(number_ % machine_.config().cores);
  fiber_.pause();
}

void FiberPort::on_response(const Operation& operation) {
  if (operation.core != number_) return;
  const bool awaited = (operation.label & kAwaited) != 0;
  listener_(operation, awaited);
  if (!awaited) return;
  answer_ = operation;
  if (operation.status != Status::kOk) return;

  const Op op = operation.request.op;
  peeked_ = peeked_ || op == Op::kPeek;
  owes_sla_ = owes_sla_ || operation.needs_sla;
  if (op == Op::kAbortAck || op == Op::kSave || op == Op::kMtxBegin || op == Op::kMtxCommit)
    peeked_ = owes_sla_ = false;
}

}  // namespace txc
