#include "tb/tokens/hart.hpp"

#include <algorithm>
#include <utility>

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
  answer_.reset();
  post(request, kExecuted | flags);
  while (!answer_) fiber_.pause();
  return *answer_;
}

void Hart::post(const Request& request, std::uint64_t label) {
  while (has_address(request.op) && pages().is_moving(request.addr) && !moves_page_) fiber_.pause();
  const bool is_programs = request.intent == Intent::kFresh || request.intent == Intent::kRepeat;
  runs_handler_ = !is_programs || (request.op >= Op::kRelease && request.op <= Op::kStop);
  Request own = request;
  own.hart = number_ / config().cores;
  machine_.issue(number_ % config().cores, own, label | kHandlers);
  ++unanswered_;
  for (offering_ = true; offering_;) fiber_.pause();
}

void Hart::fence() {
  wait_until([this] { return unanswered_ == 0; });
  for (const Request& request : std::exchange(failed_, {})) insist(request);
}

void Hart::compute(int instructions) {
  runs_handler_ = true;
  for (const Cycle end = now() + instructions; now() < end;) fiber_.pause();
}

void Hart::wait_until(const std::function<bool()>& condition) {
  while (!condition()) fiber_.pause();
}

Operation Hart::insist(const Request& request) {
  for (;;) {
    const Operation done = execute(request);
    if (done.status != Status::kError) return done;
  }
}

std::uint64_t Hart::load(Addr addr) {
  const Operation done = insist(escape(Op::kLoad, addr));
  last_load_cycles_ = done.end - done.start;
  return done.data;
}

void Hart::store(Addr addr, std::uint64_t value) { post(escape(Op::kStore, addr, value)); }

bool Hart::compare_and_swap(Addr addr, std::uint64_t expected, std::uint64_t value) {
  return insist(escape(Op::kCas, addr, value, expected)).data == expected;
}

void Hart::add(Addr addr, std::uint64_t value) { post(escape(Op::kAdd, addr, value)); }

// Polls that keep missing back off. In a very small L2, each would recall the line that the handler
// which is awaited has just touched.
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

void Hart::seize(Addr page) {
  pages().set_moving(page);
  moves_page_ = true;
  const auto is_on_page = [page](const Operation& operation) {
    return has_address(operation.request.op) && page_of(operation.request.addr) == page;
  };
  for (int core = 0; core < config().cores; ++core) {
    wait_until([&] {
      return std::ranges::none_of(machine_.queued(core), is_on_page) &&
             std::ranges::none_of(machine_.outstanding(core), is_on_page);
    });
  }
}

void Hart::yield_page() {
  pages().set_moving(std::nullopt);
  moves_page_ = false;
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
    // A store that was done again would pass those after it.
    if (writes(answered.request.op)) {
      throw Failure(answered.place(answered.end), "a handler's " + describe(answered.request),
                    "its own data to be sound", "an error from memory");
    }
    failed_.push_back(answered.request);
  }
}

}  // namespace txc
