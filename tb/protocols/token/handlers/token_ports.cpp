#include "tb/protocols/token/handlers/token_ports.hpp"

#include <algorithm>

#include "tb/protocols/token/handlers/page_mover.hpp"
#include "tb/protocols/token/handlers/trap_handler.hpp"

namespace txc {
namespace {

// An instruction that the handlers answer by themselves.
Operation outcome_of(Hart& hart, Status status, std::uint64_t data = 0) {
  hart.compute(1);
  return {.request = {}, .status = status, .data = data};
}

}  // namespace

TokenPorts::HartPort::HartPort(TokenPorts& ports, int number)
    : thread(&ports.threads_.at(number)),
      hart(
          ports.machine_, number, [&] { ports.serve(*this); },
          [&](const Operation& response) { ports.on_plain(*this, response); }) {}

TokenPorts::TokenPorts(Machine& machine) : machine_(machine) {
  const Config& config = machine.config();
  for (int id = 0; id < config.software_threads(); ++id)
    threads_.emplace_back(config, id, figures_);
  for (int number = 0; number < config.harts(); ++number) harts_.emplace_back(*this, number);
  machine.set_ports(*this);
}

TokenPorts::~TokenPorts() { machine_.set_ports(machine_); }

int TokenPorts::unanswered(int port) const {
  return static_cast<int>(harts_.at(port).queued.size() + harts_.at(port).plain.size());
}

std::optional<Cause> TokenPorts::pending_abort(int port) const {
  const TokenThread* thread = harts_.at(port).thread;
  return thread == nullptr ? std::nullopt : thread->pending_abort();
}

std::vector<std::uint64_t> TokenPorts::open_contexts() const {
  std::vector<std::uint64_t> open;
  for (const TokenThread& thread : threads_) {
    if (thread.is_parked()) open.push_back(thread.descriptor().thread);
  }
  return open;
}

// The handlers run before the cycle, to take new operations, and after it, to pass its responses
// on. So they add no latency to an operation that does not trap.
void TokenPorts::tick() {
  for (HartPort& state : harts_) state.hart.step();
  machine_.tick();
  for (HartPort& state : harts_) state.hart.step();
}

bool TokenPorts::settled() const {
  return machine_.settled() && std::ranges::all_of(harts_, [](const HartPort& state) {
           return state.idle && state.queued.empty();
         });
}

void TokenPorts::serve(HartPort& state) {
  Hart& hart = state.hart;
  for (;;) {
    state.idle = true;
    hart.wait_until([&] { return hart.pending_abort() || state.trapped || !state.queued.empty(); });
    state.idle = false;
    if (hart.pending_abort()) {
      state.thread->roll_back(hart);
    } else if (state.trapped) {
      finish_plain(state);
    } else if (Operation next = state.queued.front();
               has_address(next.request.op) && next.request.op != Op::kMovePage &&
               !pending_abort(next.core) &&
               (state.thread == nullptr || !state.thread->in_transaction())) {
      next.start = hart.now();
      state.plain.emplace(state.next_label, Plain{next});
      hart.post(next.request, state.next_label++ | (next.label & Operation::kWrongPath));
      state.queued.pop_front();
    } else {
      finish_plain(state);
      next.start = hart.now();
      const Operation response = perform(state, next);
      if (response.status == Status::kAbort && hart.pending_abort()) state.thread->roll_back(hart);
      state.queued.pop_front();
      answer(state, next, response);
    }
  }
}

void TokenPorts::on_plain(HartPort& state, const Operation& response) {
  if (response.status == Status::kTrap) {
    state.plain.at(response.label).trap = response;
    state.trapped = true;
  } else {
    answer(state, state.plain.extract(response.label).mapped().operation, response);
  }
}

void TokenPorts::finish_plain(HartPort& state) {
  state.hart.wait_until([&] {
    return std::ranges::all_of(state.plain,
                               [](const auto& entry) { return entry.second.trap.has_value(); });
  });
  state.trapped = false;
  while (!state.plain.empty()) {
    const auto [operation, trap] = state.plain.begin()->second;
    const Operation response =
        TrapHandler(state.hart, nullptr, operation, figures_).resume(trap.value_or(operation));
    state.plain.erase(state.plain.begin());
    answer(state, operation, response);
  }
}

Operation TokenPorts::perform(HartPort& state, const Operation& operation) {
  const Request& request = operation.request;
  Hart& hart = state.hart;
  if (request.op == Op::kSave || request.op == Op::kRestore) return switch_threads(state, request);
  if (request.op == Op::kMovePage) {
    move_page(hart, page_of(request.addr), [&] {
      for (HartPort& other : harts_) {
        if (&other != &state) other.hart.interrupt();
      }
    });
    ++figures_.page_moves;
    return outcome_of(hart, Status::kOk);
  }
  if (is_scheduler_op(request.op)) return hart.execute(request);
  if (state.thread == nullptr) return outcome_of(hart, Status::kError);

  TokenThread& thread = *state.thread;
  if (request.op == Op::kAbortAck) {
    return outcome_of(hart,
                      std::exchange(thread.pending_abort(), {}) ? Status::kOk : Status::kError);
  }
  if (thread.pending_abort()) return outcome_of(hart, Status::kAbort);
  if (request.op == Op::kBegin) return thread.begin(hart, (request.data & kRetry) != 0);
  if (request.op == Op::kCommit) return thread.commit(hart);
  if (request.op == Op::kEarlyRelease) return thread.release_early(hart, request);
  return TrapHandler(hart, &thread, operation, figures_).run();
}

// A thread's context is its identifier.
Operation TokenPorts::switch_threads(HartPort& state, const Request& request) {
  Hart& hart = state.hart;
  const TokenThread* leaving = state.thread;
  if (request.op == Op::kSave) {
    if (leaving == nullptr) return outcome_of(hart, Status::kError);
    state.thread->switch_out(hart);
    state.thread = nullptr;
    return outcome_of(hart, Status::kOk, leaving->descriptor().thread);
  }
  if (leaving != nullptr && (leaving->in_transaction() || leaving->pending_abort()))
    return outcome_of(hart, Status::kError);
  TokenThread& arriving = threads_.at(request.data);
  arriving.switch_in(hart);
  state.thread = &arriving;
  return outcome_of(hart, Status::kOk);
}

void TokenPorts::answer(HartPort& state, Operation operation, const Operation& response) {
  operation.end = state.hart.now();
  operation.status = response.status;
  operation.unreserved = response.unreserved;
  operation.cause = pending_abort(operation.core).value_or(Cause::kOther);
  if (returns_value(operation.request.op) || operation.request.op == Op::kSave)
    operation.data = response.data;
  for (Observer* observer : observers()) observer->on_response(operation);
}

}  // namespace txc
