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

TokenPorts::Seat::Seat(TokenPorts& ports, int number)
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

// Before the cycle the handlers take new work, and after it they pass on its responses, so that an
// operation which needs none of them is no slower for them.
void TokenPorts::tick() {
  for (Seat& seat : harts_) seat.hart.step();
  machine_.tick();
  for (Seat& seat : harts_) seat.hart.step();
}

bool TokenPorts::settled() const {
  return machine_.settled() && std::ranges::all_of(harts_, [](const Seat& seat) {
           return seat.idle && seat.queued.empty();
         });
}

void TokenPorts::serve(Seat& seat) {
  Hart& hart = seat.hart;
  for (;;) {
    seat.idle = true;
    hart.wait_until([&] { return hart.pending_abort() || seat.trapped || !seat.queued.empty(); });
    seat.idle = false;
    if (hart.pending_abort()) {
      seat.thread->roll_back(hart);
    } else if (seat.trapped) {
      finish_plain(seat);
    } else if (Operation next = seat.queued.front();
               has_address(next.request.op) && next.request.op != Op::kMovePage &&
               !pending_abort(next.core) &&
               (seat.thread == nullptr || !seat.thread->in_transaction())) {
      next.start = hart.now();
      seat.plain.emplace(seat.next_label, Plain{next});
      hart.post(next.request, seat.next_label++ | (next.label & Operation::kWrongPath));
      seat.queued.pop_front();
    } else {
      finish_plain(seat);
      next.start = hart.now();
      const Operation response = perform(seat, next);
      if (response.status == Status::kAbort && hart.pending_abort()) seat.thread->roll_back(hart);
      seat.queued.pop_front();
      answer(seat, next, response);
    }
  }
}

void TokenPorts::on_plain(Seat& seat, const Operation& response) {
  if (response.status == Status::kTrap) {
    seat.plain.at(response.label).trap = response;
    seat.trapped = true;
  } else {
    answer(seat, seat.plain.extract(response.label).mapped().operation, response);
  }
}

void TokenPorts::finish_plain(Seat& seat) {
  seat.hart.wait_until([&] {
    return std::ranges::all_of(seat.plain,
                               [](const auto& entry) { return entry.second.trap.has_value(); });
  });
  seat.trapped = false;
  while (!seat.plain.empty()) {
    const auto [operation, trap] = seat.plain.begin()->second;
    const Operation response =
        TrapHandler(seat.hart, nullptr, operation, figures_).resume(trap.value_or(operation));
    seat.plain.erase(seat.plain.begin());
    answer(seat, operation, response);
  }
}

Operation TokenPorts::perform(Seat& seat, const Operation& operation) {
  const Request& request = operation.request;
  Hart& hart = seat.hart;
  if (request.op == Op::kSave || request.op == Op::kRestore) return switch_threads(seat, request);
  if (request.op == Op::kMovePage) {
    move_page(hart, page_of(request.addr), [&] {
      for (Seat& other : harts_) {
        if (&other != &seat) other.hart.interrupt();
      }
    });
    ++figures_.page_moves;
    return outcome_of(hart, Status::kOk);
  }
  if (is_schedulers(request.op)) return hart.execute(request);
  if (seat.thread == nullptr) return outcome_of(hart, Status::kError);

  TokenThread& thread = *seat.thread;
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
Operation TokenPorts::switch_threads(Seat& seat, const Request& request) {
  Hart& hart = seat.hart;
  const TokenThread* leaving = seat.thread;
  if (request.op == Op::kSave) {
    if (leaving == nullptr) return outcome_of(hart, Status::kError);
    seat.thread->switch_out(hart);
    seat.thread = nullptr;
    return outcome_of(hart, Status::kOk, leaving->descriptor().thread);
  }
  if (leaving != nullptr && (leaving->in_transaction() || leaving->pending_abort()))
    return outcome_of(hart, Status::kError);
  TokenThread& arriving = threads_.at(request.data);
  arriving.switch_in(hart);
  seat.thread = &arriving;
  return outcome_of(hart, Status::kOk);
}

void TokenPorts::answer(Seat& seat, Operation operation, const Operation& response) {
  operation.end = seat.hart.now();
  operation.status = response.status;
  operation.unreserved = response.unreserved;
  operation.cause = pending_abort(operation.core).value_or(Cause::kOther);
  if (returns_value(operation.request.op) || operation.request.op == Op::kSave)
    operation.data = response.data;
  for (Observer* observer : observers()) observer->on_response(operation);
}

}  // namespace txc
