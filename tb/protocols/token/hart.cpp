#include "tb/protocols/token/hart.hpp"

#include <utility>

namespace txc {

Hart::Hart(Platform& platform, Listener listener)
    : platform_(platform),
      machine_(platform.machine),
      number_(static_cast<int>(platform.harts.size())),
      listener_(std::move(listener)),
      attached_(machine_, *this) {
  platform.harts.push_back(this);
  txc_token_init(&kernel_, &platform.facts, number_, this);
}

Operation Hart::execute(const Request& request, std::uint64_t flags) {
  await_page(request);
  answer_.reset();
  offer(request, kExecuted | flags);
  while (!answer_) fiber_->pause();
  return *answer_;
}

Operation Hart::execute_with_retries(const Request& request) {
  for (int tries = 1; execute(request).status == Status::kError; ++tries) {
    if (tries == TXC_MEMORY_TRIES) fail_for_memory();
  }
  return *answer_;
}

void Hart::post(const Request& request, std::uint64_t label) {
  await_page(request);
  offer(request, label);
}

void Hart::interrupt_others() {
  moving_page_ = 0;  // else it would wait for itself, if this page was the last to move
  for (Hart* other : platform_.harts) {
    if (other != this) other->interrupted_ = true;
  }
}

void Hart::take_interrupt() {
  if (!std::exchange(interrupted_, false)) return;
  moving_page_ = 0;  // the last move is over, and the handler must not wait for this one
  moving_page_ = call(txc_token_take_shootdown, &kernel_);
}

void Hart::await_page(const Request& request) {
  take_interrupt();
  const Addr page = page_of(request.addr);
  if (has_address(request.op) && moving_page_ == page + 1)
    moving_page_ = call(txc_token_await_page, &kernel_, page);
}

void Hart::offer(const Request& request, std::uint64_t label) {
  const bool is_program_access =
      request.intent == Intent::kFresh || request.intent == Intent::kRepeat;
  runs_handler_ = !is_program_access || is_token_op(request.op) || is_handler_barrier(request.op);
  Request own = request;
  own.hart = number_ / machine_.config().cores;
  machine_.issue(number_ % machine_.config().cores, own, label | kHandlers);
  ++unanswered_;
  for (offering_ = true; offering_;) fiber_->pause();
}

void Hart::fence() {
  wait_until([this] { return unanswered_ == 0; });
  for (const Request& request : std::exchange(failed_, {})) execute_with_retries(request);
}

void Hart::compute(int instructions) {
  runs_handler_ = true;
  for (const Cycle end = now() + instructions; now() < end; take_interrupt()) fiber_->pause();
}

void Hart::wait_until(const std::function<bool()>& condition) {
  for (; !condition(); take_interrupt()) fiber_->pause();
}

void Hart::fail_for_memory() const {
  throw Failure(answer_->place(answer_->end), "a handler's " + describe(answer_->request),
                "memory to answer",
                "an error each of " + std::to_string(TXC_MEMORY_TRIES) + " times");
}

bool Hart::is_own(const Operation& operation) const {
  return (operation.label & kHandlers) != 0 &&
         machine_.config().hart_of(operation.core, operation.request.hart) == number_;
}

void Hart::on_request(const Operation& operation) {
  if (is_own(operation)) offering_ = false;
}

void Hart::on_response(const Operation& operation) {
  if (!is_own(operation)) return;
  --unanswered_;
  Operation answered = operation;
  answered.label &= ~(kHandlers | Operation::kWrongPath);
  if (answered.label == kExecuted) {
    answer_ = answered;
  } else if (answered.label != kPosted) {
    listener_(answered);
  } else if (answered.request.intent == Intent::kRollback) {
    undo_has_failed_ |= answered.status != Status::kOk;
  } else if (answered.status == Status::kError) {
    // A store is not retried, as it would then pass the stores after it.
    if (writes(answered.request.op)) {
      throw Failure(answered.place(answered.end), "a handler's " + describe(answered.request),
                    "its own data to be sound", "an error from memory");
    }
    failed_.push_back(answered.request);
  }
}

}  // namespace txc
