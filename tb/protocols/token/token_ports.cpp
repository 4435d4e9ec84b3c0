#include "tb/protocols/token/token_ports.hpp"

#include <algorithm>
#include <utility>

#include "tb/io/device_map.hpp"
#include "tb/machine/counter_names.hpp"
#include "tb/protocols/token/platform.hpp"

namespace txc {
namespace {

// By txc_counter.
constexpr std::array kFirmwareCounters = {
    // [[[cog cpp.firmware_counter_names() ]]]
    counter::kTokensConflicts,
    counter::kTokensSharedConflicts,
    counter::kTokensSelfWalks,
    counter::kTokensSelfWalkSteps,
    counter::kTokensSelfWalkHits,
    counter::kTokensAllWalks,
    counter::kTokensAllWalkSteps,
    counter::kTokensTrapCycles,
    counter::kTokensAllWalkCycles,
    counter::kTokensContestCycles,
    counter::kTokensEndingCycles,
    counter::kTokensEarlyReleases,
    counter::kTokensReleaseCycles,
    counter::kTokensSlowCommits,
    counter::kTokensStops,
    counter::kTokensGuardTraps,
    counter::kTokensHinted,
    counter::kTokensHandovers,
    counter::kTokensSwitches,
    counter::kTokensPreemptions,
    counter::kTokensAdoptions,
    counter::kTokensPageMoves,
    counter::kTokentmHybridTransactions,
    counter::kLitetmBusyWalks,
    counter::kLitetmLazyClearings,
    counter::kLitetmExcessClearings,
    counter::kLitetmBusyTraps,
    counter::kLitetmBusyCycles,
    counter::kLitetmNarrowings,
    // [[[end]]]
};

txc_response response_of(txc_status status) {
  return firmware_response({.request = {}, .status = static_cast<Status>(status)});
}

// An instruction that the handlers answer by themselves.
txc_response outcome_of(Hart& hart, Status status, std::uint64_t data = 0) {
  hart.compute(1);
  return firmware_response({.request = {}, .status = status, .data = data});
}

// The first save that does not wait for a handler to end, or else the queue's end.
auto find_preemption(std::deque<Operation>& queued) {
  return std::ranges::find_if(queued, [](const Operation& operation) {
    return operation.request.op == Op::kSave && operation.request.data == kPreempts;
  });
}

}  // namespace

TokenPorts::Server::Server(TokenPorts& ports, HartPort& first)
    : port(&first), fiber([&] { ports.serve(*this); }) {}

TokenPorts::HartPort::HartPort(TokenPorts& ports, int number)
    : thread(&ports.threads_.at(number)),
      hart(ports.platform_, [&](const Operation& response) { ports.on_posted(*server, response); }),
      server(std::make_unique<Server>(ports, *this)) {}

TokenPorts::TokenPorts(Machine& machine)
    : machine_(machine),
      platform_{machine},
      thread_facts_(platform_.facts),
      threads_(platform_.facts.threads),
      preempted_(platform_.facts.threads) {
  thread_facts_.preempts = true;
  platform_.counts.resize(kFirmwareCounters.size());
  platform_.switch_is_due = [this](int hart) {
    std::deque<Operation>& queued = harts_[hart].server->queued;
    return find_preemption(queued) != queued.end();
  };
  platform_.yield = [this](int hart) { preempt(harts_[hart]); };
  for (int id = 0; id < platform_.facts.threads; ++id) {
    Hart* hart = id < platform_.facts.harts ? &harts_.emplace_back(*this, id).hart : nullptr;
    txc_token_init(&threads_[id], &thread_facts_, id, hart);
  }
  machine.set_ports(*this);
}

TokenPorts::~TokenPorts() { machine_.set_ports(machine_); }

int TokenPorts::unanswered(int port) const {
  const Server& server = *harts_.at(port).server;
  return static_cast<int>(server.queued.size() + server.posted.size());
}

std::optional<Cause> TokenPorts::pending_abort(int port) const {
  const txc_thread* thread = harts_.at(port).thread;
  if (thread == nullptr || !thread->aborted) return std::nullopt;
  return static_cast<Cause>(thread->cause);
}

std::vector<std::uint64_t> TokenPorts::open_contexts() const {
  std::vector<std::uint64_t> open;
  for (std::size_t id = 0; id < threads_.size(); ++id) {
    if (threads_[id].is_parked || preempted_[id]) open.push_back(id);
  }
  return open;
}

std::map<std::string, std::uint64_t> TokenPorts::counters() const {
  std::map<std::string, std::uint64_t> named;
  for (std::size_t i = 0; i < kFirmwareCounters.size(); ++i)
    named[kFirmwareCounters.at(i)] = platform_.counts[i];
  named[counter::kTokensInstructions] = platform_.instructions;
  return named;
}

// The handlers run before the cycle, to take new operations, and after it, to pass its responses
// on. So they add no latency to an operation that does not trap.
void TokenPorts::tick() {
  for (HartPort& port : harts_) step(port);
  machine_.tick();
  for (HartPort& port : harts_) step(port);
}

bool TokenPorts::settled() const {
  return machine_.settled() && std::ranges::all_of(harts_, [](const HartPort& port) {
           return port.server->idle && port.server->queued.empty();
         });
}

void TokenPorts::step(HartPort& port) {
  port.hart.run(port.server->fiber);
  if (!port.has_restored || !port.server->idle) return;
  port.has_restored = false;
  std::unique_ptr<Server>& resumed = preempted_[id_of(port.thread)];
  std::ranges::copy(port.server->queued, std::back_inserter(resumed->queued));
  resumed->port = &port;
  port.server = std::move(resumed);
}

// Runs on the handler's fiber, and returns once step() has put that on a hart again. The save, and
// whatever has come after it, stay with the hart.
void TokenPorts::preempt(HartPort& port) {
  Server& leaving = *port.server;
  preempted_[id_of(port.thread)] =
      std::exchange(port.server, std::make_unique<Server>(*this, port));
  const auto save = find_preemption(leaving.queued);
  port.server->queued.assign(save, leaving.queued.end());
  leaving.queued.erase(save, leaving.queued.end());
  Stopwatch& watch = platform_.stopwatches[port.thread];
  const Cycle left = machine_.cycle();
  leaving.fiber.pause();
  watch.cycles_away += machine_.cycle() - left;
}

bool TokenPorts::must_roll_back(const HartPort& port) const {
  return port.thread != nullptr && (port.hart.pending_abort() || port.thread->is_adopted) &&
         !preempted_[id_of(port.thread)];
}

bool TokenPorts::may_post(const HartPort& port, const Request& request) const {
  const bool in_transaction = port.thread != nullptr && port.thread->depth > 0;
  return has_address(request.op) && request.op != Op::kMovePage &&
         !is_device(request.addr, machine_.config().io.device_ranges) &&
         !pending_abort(port.hart.number()) && !(in_transaction && request.op == Op::kEarlyRelease);
}

void TokenPorts::serve(Server& server) {
  for (;;) {
    HartPort& port = *server.port;
    server.idle = true;
    port.hart.wait_until([&] {
      return !port.has_restored &&
             (must_roll_back(port) || server.refused || !server.queued.empty());
    });
    server.idle = false;
    const bool posts =
        !must_roll_back(port) && !server.refused && may_post(port, server.queued.front().request);
    if (!posts && !server.posted.empty()) {
      finish_posted(server);
      continue;
    }
    if (roll_back_if_aborted(server)) continue;
    Operation next = server.queued.front();
    next.start = port.hart.now();
    if (posts) {
      server.posted.emplace(server.next_label, Posted{next});
      port.hart.post(next.request, server.next_label++ | (next.label & Operation::kWrongPath));
      server.queued.pop_front();
      continue;
    }
    const txc_response response = perform(server, next);
    if (response.status == TXC_STATUS_ABORT) roll_back_if_aborted(server);
    server.queued.pop_front();
    answer(*server.port, next, response);
  }
}

bool TokenPorts::roll_back_if_aborted(Server& server) {
  if (!must_roll_back(*server.port)) return false;
  server.port->hart.call(txc_token_roll_back, server.port->thread);
  return true;
}

void TokenPorts::on_posted(Server& server, const Operation& response) {
  if (response.status == Status::kTrap || response.status == Status::kAbort) {
    server.posted.at(response.label).refusal = response;
    server.refused = true;
  } else {
    answer(*server.port, server.posted.extract(response.label).mapped().operation,
           firmware_response(response));
  }
}

void TokenPorts::finish_posted(Server& server) {
  server.port->hart.wait_until([&] {
    return std::ranges::all_of(server.posted,
                               [](const auto& entry) { return entry.second.refusal.has_value(); });
  });
  server.refused = false;
  while (!server.posted.empty()) {
    const auto [operation, refusal] = server.posted.begin()->second;
    txc_response response = firmware_response(*refusal);
    if (!is_escape(operation.request) && pending_abort(server.port->hart.number())) {
      response.status = TXC_STATUS_ABORT;
    } else if (response.status == TXC_STATUS_TRAP) {
      const txc_request request = firmware_request(operation);
      response =
          server.port->hart.call(txc_token_resume, server.port->context(), &request, response);
    }
    if (response.status == TXC_STATUS_ABORT) roll_back_if_aborted(server);
    server.posted.erase(server.posted.begin());
    answer(*server.port, operation, response);
  }
}

txc_response TokenPorts::perform(Server& server, const Operation& operation) {
  const Request& request = operation.request;
  HartPort& port = *server.port;
  Hart& hart = port.hart;
  if (request.op == Op::kSave || request.op == Op::kRestore) return switch_threads(port, request);
  if (request.op == Op::kMovePage) {
    hart.call(txc_token_move_page, port.context(), page_of(request.addr));
    return outcome_of(server.port->hart, Status::kOk);
  }
  if (is_scheduler_op(request.op)) return firmware_response(hart.execute(request));
  txc_thread* thread = port.thread;
  if (thread == nullptr) return outcome_of(hart, Status::kError);

  if (request.op == Op::kAbortAck)
    return outcome_of(hart, std::exchange(thread->aborted, false) ? Status::kOk : Status::kError);
  if (is_escape(request)) return firmware_response(hart.execute(request));
  if (thread->aborted) return outcome_of(hart, Status::kAbort);
  if (request.op == Op::kBegin)
    return response_of(hart.call(txc_token_begin, thread, (request.data & kRetry) != 0));
  if (request.op == Op::kCommit) return response_of(hart.call(txc_token_commit, thread));
  const txc_request asked = firmware_request(operation);
  if (request.op == Op::kEarlyRelease) return hart.call(txc_token_release_early, thread, &asked);
  const txc_response response = txc_platform_execute(&hart, &asked);
  if (response.status != TXC_STATUS_TRAP) return response;
  return hart.call(txc_token_resume, thread, &asked, response);
}

// A thread's context is its identifier.
txc_response TokenPorts::switch_threads(HartPort& port, const Request& request) {
  Hart& hart = port.hart;
  txc_thread* leaving = port.thread;
  if (request.op == Op::kSave) {
    if (leaving == nullptr) return outcome_of(hart, Status::kError);
    hart.call(txc_token_switch_out, leaving);
    port.thread = nullptr;
    return outcome_of(hart, Status::kOk, id_of(leaving));
  }
  if (leaving != nullptr && (leaving->depth > 0 || leaving->aborted))
    return outcome_of(hart, Status::kError);
  txc_thread& arriving = threads_.at(request.data);
  hart.call(txc_token_switch_in, &arriving, &hart);
  port.thread = &arriving;
  port.has_restored = preempted_[id_of(&arriving)] != nullptr;
  return outcome_of(hart, Status::kOk);
}

void TokenPorts::answer(const HartPort& port, Operation operation, const txc_response& response) {
  operation.core = port.hart.number();
  operation.end = port.hart.now();
  operation.status = static_cast<Status>(response.status);
  operation.unreserved = response.unreserved;
  operation.cause = pending_abort(operation.core).value_or(Cause::kOther);
  if (returns_value(operation.request.op) || operation.request.op == Op::kSave)
    operation.data = response.data;
  for (Observer* observer : observers()) observer->on_response(operation);
}

}  // namespace txc
