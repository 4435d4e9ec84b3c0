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
    counter::kTokensSwitches,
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

// An instruction that the handlers answer by themselves.
txc_response outcome_of(Hart& hart, Status status, std::uint64_t data = 0) {
  hart.compute(1);
  return firmware_response({.request = {}, .status = status, .data = data});
}

}  // namespace

TokenPorts::HartPort::HartPort(TokenPorts& ports, int number)
    : thread(&ports.threads_.at(number)),
      hart(
          ports.platform_, [&] { ports.serve(*this); },
          [&](const Operation& response) { ports.on_plain(*this, response); }) {}

TokenPorts::TokenPorts(Machine& machine)
    : machine_(machine), platform_{machine}, threads_(platform_.facts.threads) {
  platform_.counts.resize(kFirmwareCounters.size());
  for (int id = 0; id < platform_.facts.threads; ++id) {
    Hart* hart = id < platform_.facts.harts ? &harts_.emplace_back(*this, id).hart : nullptr;
    txc_token_init(&threads_[id], &platform_.facts, id, hart);
  }
  machine.set_ports(*this);
}

TokenPorts::~TokenPorts() { machine_.set_ports(machine_); }

int TokenPorts::unanswered(int port) const {
  return static_cast<int>(harts_.at(port).queued.size() + harts_.at(port).plain.size());
}

std::optional<Cause> TokenPorts::pending_abort(int port) const {
  const txc_thread* thread = harts_.at(port).thread;
  if (thread == nullptr || !thread->aborted) return std::nullopt;
  return static_cast<Cause>(thread->cause);
}

std::vector<std::uint64_t> TokenPorts::open_contexts() const {
  std::vector<std::uint64_t> open;
  for (std::size_t id = 0; id < threads_.size(); ++id) {
    if (threads_[id].is_parked) open.push_back(id);
  }
  return open;
}

std::map<std::string, std::uint64_t> TokenPorts::counters() const {
  std::map<std::string, std::uint64_t> named;
  for (std::size_t i = 0; i < kFirmwareCounters.size(); ++i)
    named[kFirmwareCounters.at(i)] = platform_.counts[i];
  return named;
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
      txc_token_roll_back(state.thread);
    } else if (state.trapped) {
      finish_plain(state);
    } else if (Operation next = state.queued.front();
               has_address(next.request.op) && next.request.op != Op::kMovePage &&
               !is_device(next.request.addr, machine_.config().io.device_ranges) &&
               !pending_abort(next.core) && (state.thread == nullptr || state.thread->depth == 0)) {
      next.start = hart.now();
      state.plain.emplace(state.next_label, Plain{next});
      hart.post(next.request, state.next_label++ | (next.label & Operation::kWrongPath));
      state.queued.pop_front();
    } else {
      finish_plain(state);
      next.start = hart.now();
      const txc_response response = perform(state, next);
      if (response.status == TXC_STATUS_ABORT && hart.pending_abort())
        txc_token_roll_back(state.thread);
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
    answer(state, state.plain.extract(response.label).mapped().operation,
           firmware_response(response));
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
    const txc_request request = firmware_request(operation);
    const txc_response response =
        txc_token_resume(&state.hart.kernel(), &request, firmware_response(*trap));
    state.plain.erase(state.plain.begin());
    answer(state, operation, response);
  }
}

txc_response TokenPorts::perform(HartPort& state, const Operation& operation) {
  const Request& request = operation.request;
  Hart& hart = state.hart;
  if (request.op == Op::kSave || request.op == Op::kRestore) return switch_threads(state, request);
  if (request.op == Op::kMovePage) {
    txc_token_move_page(&hart.kernel(), page_of(request.addr));
    return outcome_of(hart, Status::kOk);
  }
  if (is_scheduler_op(request.op)) return firmware_response(hart.execute(request));
  txc_thread* thread = state.thread;
  if (thread == nullptr) return outcome_of(hart, Status::kError);

  if (request.op == Op::kAbortAck)
    return outcome_of(hart, std::exchange(thread->aborted, false) ? Status::kOk : Status::kError);
  if (is_escape(request)) return firmware_response(hart.execute(request));
  if (thread->aborted) return outcome_of(hart, Status::kAbort);
  if (request.op == Op::kBegin) return txc_token_begin(thread, (request.data & kRetry) != 0);
  if (request.op == Op::kCommit) return txc_token_commit(thread);
  const txc_request asked = firmware_request(operation);
  return request.op == Op::kEarlyRelease ? txc_token_release_early(thread, &asked)
                                         : txc_token_access(thread, &asked);
}

// A thread's context is its identifier.
txc_response TokenPorts::switch_threads(HartPort& state, const Request& request) {
  Hart& hart = state.hart;
  txc_thread* leaving = state.thread;
  if (request.op == Op::kSave) {
    if (leaving == nullptr) return outcome_of(hart, Status::kError);
    txc_token_switch_out(leaving);
    state.thread = nullptr;
    return outcome_of(hart, Status::kOk, leaving - threads_.data());
  }
  if (leaving != nullptr && (leaving->depth > 0 || leaving->aborted))
    return outcome_of(hart, Status::kError);
  txc_thread& arriving = threads_.at(request.data);
  txc_token_switch_in(&arriving, &hart);
  state.thread = &arriving;
  return outcome_of(hart, Status::kOk);
}

void TokenPorts::answer(HartPort& state, Operation operation, const txc_response& response) {
  operation.end = state.hart.now();
  operation.status = static_cast<Status>(response.status);
  operation.unreserved = response.unreserved;
  operation.cause = pending_abort(operation.core).value_or(Cause::kOther);
  if (returns_value(operation.request.op) || operation.request.op == Op::kSave)
    operation.data = response.data;
  for (Observer* observer : observers()) observer->on_response(operation);
}

}  // namespace txc
