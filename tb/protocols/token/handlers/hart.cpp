#include "tb/protocols/token/handlers/hart.hpp"

#include <algorithm>
#include <utility>

#include "tb/protocols/token/handlers/layout.hpp"

namespace txc {
namespace {

Request escape(Op op, Addr addr, std::uint64_t data = 0, std::uint64_t expected = 0) {
  return {.op = op, .addr = addr, .data = data, .expected = expected, .intent = Intent::kEscape};
}

}  // namespace

Hart::Hart(Machine& machine, int number, std::function<void()> work, Listener listener)
    : machine_(machine),
      number_(number),
      listener_(std::move(listener)),
      attached_(machine, *this),
      fiber_(std::move(work)) {}

Operation Hart::execute(const Request& request, std::uint64_t flags) {
  await_page(request);
  answer_.reset();
  offer(request, kExecuted | flags);
  while (!answer_) fiber_.pause();
  return *answer_;
}

void Hart::post(const Request& request, std::uint64_t label) {
  await_page(request);
  offer(request, label);
}

// Accesses in flight may be to the moving page, so they must finish before this hart acknowledges.
void Hart::take_interrupt() {
  if (!std::exchange(interrupted_, false)) return;
  moving_page_ = load(kMovingPage);
  wait_until([this] { return unanswered_ == 0; });
  add(kShootdownsLeft, -1);
}

void Hart::await_page(const Request& request) {
  take_interrupt();
  const std::uint64_t wanted = page_of(request.addr) + 1;
  if (has_address(request.op) && moving_page_ == wanted)
    spin([&] { return (moving_page_ = load(kMovingPage)) != wanted; });
}

void Hart::offer(const Request& request, std::uint64_t label) {
  const bool is_program_access =
      request.intent == Intent::kFresh || request.intent == Intent::kRepeat;
  runs_handler_ = !is_program_access || (request.op >= Op::kRelease && request.op <= Op::kStop);
  Request own = request;
  own.hart = number_ / config().cores;
  machine_.issue(number_ % config().cores, own, label | kHandlers);
  ++unanswered_;
  for (offering_ = true; offering_;) fiber_.pause();
}

void Hart::fence() {
  wait_until([this] { return unanswered_ == 0; });
  for (const Request& request : std::exchange(failed_, {})) execute_with_retries(request);
}

void Hart::compute(int instructions) {
  runs_handler_ = true;
  for (const Cycle end = now() + instructions; now() < end; take_interrupt()) fiber_.pause();
}

void Hart::wait_until(const std::function<bool()>& condition) {
  for (; !condition(); take_interrupt()) fiber_.pause();
}

Operation Hart::execute_with_retries(const Request& request) {
  constexpr int kTries = 8;
  for (int tries = 1;; ++tries) {
    const Operation done = execute(request);
    if (done.status != Status::kError) return done;
    if (tries == kTries) {
      throw Failure(done.place(done.end), "a handler's " + describe(request), "memory to answer",
                    "an error each of " + std::to_string(kTries) + " times");
    }
  }
}

std::uint64_t Hart::load(Addr addr) {
  const Operation done = execute_with_retries(escape(Op::kLoad, addr));
  last_load_cycles_ = done.end - done.start;
  return done.data;
}

void Hart::store(Addr addr, std::uint64_t value) { post(escape(Op::kStore, addr, value)); }

bool Hart::compare_and_swap(Addr addr, std::uint64_t expected, std::uint64_t value) {
  return execute_with_retries(escape(Op::kCas, addr, value, expected)).data == expected;
}

void Hart::add(Addr addr, std::uint64_t value) { post(escape(Op::kAdd, addr, value)); }

// A poll that keeps missing backs off. In a very small L2, each miss would evict the line that the
// awaited handler has just touched.
void Hart::spin(const std::function<bool()>& poll) {
  constexpr int kShortestPause = 4;
  constexpr int kLongestPause = 4096;
  for (int pause = kShortestPause;;) {
    if (poll()) return;
    const bool missed = last_load_cycles_ > 2 * Cycle{kShortestPause};
    pause = missed ? std::min(2 * pause, kLongestPause) : kShortestPause;
    compute(pause);
  }
}

void Hart::await_zero(Addr addr) {
  spin([&] { return load(addr) == 0; });
}

void Hart::lock(Addr addr) {
  while (!compare_and_swap(addr, 0, 1)) await_zero(addr);
}

void Hart::unlock(Addr addr) {
  fence();
  store(addr, 0);
}

void Hart::shoot_down(Addr page, const std::function<void()>& interrupt_others) {
  moving_page_ = 0;  // else it would wait for itself, if this page was the last to move
  store(kMovingPage, page + 1);
  store(kShootdownsLeft, config().harts() - 1);
  fence();
  interrupt_others();
  await_zero(kShootdownsLeft);
}

bool Hart::is_own(const Operation& operation) const {
  return (operation.label & kHandlers) != 0 &&
         config().hart_of(operation.core, operation.request.hart) == number_;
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
