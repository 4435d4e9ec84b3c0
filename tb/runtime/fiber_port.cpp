#include "tb/runtime/fiber_port.hpp"

namespace txc {

void FiberPort::issue(const Request& request, std::uint64_t label) {
  if (request.op == Op::kRetire) peeked_ = owes_sla_ = false;
  ports_.issue(number_, request, label);
}

template <typename Condition>
void FiberPort::wait_until(Condition condition) {
  while (!condition()) {
    fiber_.pause();
    if (is_interrupted_ || !ports_.runs_handler(number_) || condition()) continue;
    is_interrupted_ = true;
    interrupt_();
    is_interrupted_ = false;
  }
}

void FiberPort::post(const Request& request, std::uint64_t label) {
  issue(request, label);
  wait_until([this] { return ports_.has_taken_all(number_); });
}

Operation FiberPort::execute(const Request& request, std::uint64_t label) {
  std::optional<Operation>& answer = answers_.at(is_interrupted_ ? 1 : 0);
  answer.reset();
  issue(request, label | kAwaited | (is_interrupted_ ? kInInterrupt : 0));
  wait_until([&] { return answer.has_value(); });
  return *answer;
}

void FiberPort::fence() {
  wait_until([this] { return unanswered() == 0; });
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
  answers_.at((operation.label & kInInterrupt) != 0 ? 1 : 0) = operation;
  if (operation.status != Status::kOk) return;

  const Op op = operation.request.op;
  peeked_ = peeked_ || op == Op::kPeek;
  owes_sla_ = owes_sla_ || operation.needs_sla;
  if (op == Op::kAbortAck || op == Op::kSave || op == Op::kMtxBegin || op == Op::kMtxCommit)
    peeked_ = owes_sla_ = false;
}

}  // namespace txc
