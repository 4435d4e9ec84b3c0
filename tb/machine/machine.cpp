#include "tb/machine/machine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "tb/io/device_map.hpp"
#include "tb/soc/memory_map.hpp"
#include "tb/support/interruption.hpp"
#include "tb/support/text.hpp"

namespace txc {

Machine::Machine(ModelInstance model, const Config& config, std::uint64_t seed)
    : config_(config),
      model_(std::move(model)),
      memory_(config, seed),
      peripherals_(config, seed),
      idle_pins_(seed),
      stall_rng_(seed, Rng::Stream::kStalls),
      ports_(config.l1s()) {
  std::iota(threads_.begin(), threads_.end(), 0);
  for (CoreInputs& core : inputs_.cores) idle_pins_.scramble(core);
  idle_pins_.scramble(inputs_.axi.r);
  idle_pins_.scramble(inputs_.axi.b);
}

void Machine::init(Addr addr, std::uint64_t value) {
  memory_.contents().write(addr, 8, value);
  for (Observer* observer : observers()) observer->on_init(addr, value);
}

void Machine::init(const Memory& image) {
  for (const Addr line : image.addresses()) {
    for (Addr addr = line; addr < line + kLineBytes; addr += 8) {
      if (image.read(addr, 8) != 0) init(addr, image.read(addr, 8));
    }
  }
}

void Machine::mark(Boundary boundary) {
  if (boundary == Boundary::kFirstBegin) account_.restart();
  account_.set_measuring(boundary != Boundary::kEnd);
  for (Observer* observer : observers()) observer->on_region(boundary);
}

void Machine::tick() {
  DeferredSignals::throw_if_noted();
  cycle_ = next_cycle_++;
  offer_requests();
  draw_stalls();

  const Tick tick = model_.tick(inputs_, outputs_);
  if (tick.failure != nullptr) {
    throw Failure(fmt::format("cycle {}: an RTL assertion failed: {}", cycle_, trim(tick.failure)));
  }
  if (replay_ != nullptr) replay_->note(inputs_, outputs_);
  if (config_.has_soc()) inputs_.io = outputs_.soc.io;  // for the checkers
  if (!tick.tallies.empty()) {
    for (Observer* observer : observers()) observer->on_tallies(cycle_, tick.tallies);
  }
  for (const Trace& trace : tick.traces) {
    if (trace.kind == Trace::Kind::kDenied) last_denial_ = cycle_;
    for (Observer* observer : observers()) observer->on_trace(cycle_, trace);
  }
  report_responses();
  report_requests();
  for (Observer* observer : observers()) observer->on_cycle(cycle_, inputs_, outputs_);
  for (int core = 0; core < config_.cores; ++core) {
    CoreInputs& in = inputs_.cores[core];
    if (in.valid && outputs_.cores[core].ready) idle_pins_.scramble(in);
  }
  step_memory();
  if (config_.has_io_ports() && !config_.has_soc()) peripherals_.step(outputs_.io, inputs_.io);
}

bool Machine::has_device_at(Addr addr) const {
  return config_.has_soc() ? addr - soc::kRamBase >= config_.soc_ram_bytes
                           : is_device(addr, config_.io.device_ranges);
}

void Machine::step_memory() {
  AxiInputs& in = inputs_.axi;
  const bool had_beat = in.r.valid;
  const bool had_response = in.b.valid;
  memory_.step(cycle_, outputs_.axi, in);
  if (had_beat && !in.r.valid) idle_pins_.scramble(in.r);
  if (had_response && !in.b.valid) idle_pins_.scramble(in.b);
}

bool Machine::settled() const {
  return (outputs_.idle || is_blocked_by_denial()) && peripherals_.settled() &&
         std::ranges::all_of(ports_, [](const Port& port) {
           return port.queued.empty() && port.outstanding.empty();
         });
}

bool Machine::is_blocked_by_denial() const {
  if (last_denial_ <= last_activity_) return false;
  const Cycle several_misses =
      300 + config_.dimensions().retry_delay + 8 * (config_.l2.latency + config_.memory.latency);
  return last_denial_ > last_activity_ + several_misses * 100 / (100 - config_.stalls);
}

std::optional<Cause> Machine::pending_abort(int hart) const {
  const CoreOutputs& out = outputs_.cores.at(hart);
  return out.abort_pending ? std::optional(out.abort_cause) : std::nullopt;
}

const Operation* Machine::overtaken_by(const Operation& answered) const {
  const Operation* last = nullptr;
  for (const Operation& older : outstanding(answered.core)) {
    if (older.start < answered.start && has_address(older.request.op) &&
        older.request.addr / 8 == answered.request.addr / 8) {
      last = &older;
    }
  }
  return last;
}

void Machine::offer_requests() {
  for (int core = 0; core < config_.cores; ++core) {
    Port& port = ports_[core];
    CoreInputs& in = inputs_.cores[core];
    if (in.valid || port.queued.empty()) continue;
    // IDs wrap around, and one miss may stay outstanding while hits use all the others.
    while (std::ranges::count(port.outstanding, port.next_id, &Operation::id) != 0) ++port.next_id;
    in = {.valid = true, .id = port.next_id++, .request = port.queued.front().request};
    if (config_.traits().has_tokens) in.request.pc = in.request.addr;  // for the log
    in.request.addr = pages_.physical(in.request.addr);
  }
}

// Each stall lasts several cycles. A few are long, so that the queues behind them fill up.
void Machine::draw_stalls() {
  if (config_.stalls == 0 || cycle_ < stalls_until_) return;
  inputs_.stalls = stall_rng_.mask(config_.stalls);
  stalls_until_ = cycle_ + stall_rng_.between(1, stall_rng_.one_in(128) ? 64 : 3);
}

void Machine::report_responses() {
  std::vector<Operation> ordering;
  for (int core = 0; core < config_.l1s(); ++core) {
    if (!outputs_.cores[core].valid) continue;
    const Operation operation = take_response(core);
    if (operation.request.op == Op::kMtxCommit || operation.request.op == Op::kMtxReset) {
      ordering.push_back(operation);
    } else {
      for (Observer* observer : observers()) observer->on_response(operation);
    }
  }
  for (const Operation& operation : ordering) {
    for (Observer* observer : observers()) observer->on_response(operation);
  }
}

Operation Machine::take_response(int core) {
  const CoreOutputs& out = outputs_.cores[core];
  std::vector<Operation>& outstanding = ports_[core].outstanding;
  const auto found = std::ranges::find(outstanding, out.id, &Operation::id);
  if (found == outstanding.end()) {
    throw Failure({cycle_, core}, "response", "the ID of an outstanding request",
                  fmt::format("ID {}", out.id));
  }
  Operation operation = *found;
  outstanding.erase(found);
  note_work(core);
  last_activity_ = cycle_;
  operation.end = cycle_;
  operation.status = out.status;
  operation.needs_sla = out.needs_sla;
  operation.took_token = out.took_token;
  operation.unreserved = out.unreserved;
  operation.cause = outputs_.cores[config_.hart_of(core, operation.request.hart)].abort_cause;

  operation.data = out.data;
  return operation;
}

void Machine::report_requests() {
  for (int core = 0; core < config_.l1s(); ++core) {
    const CoreInputs& in = offered(core);
    if (!in.valid || !outputs_.cores[core].ready) continue;
    Port& port = ports_[core];
    if (is_observed(core)) {
      port.queued.push_back({.core = core, .request = in.request});
      port.queued.back().request.addr = pages_.virtual_of(in.request.addr);
    }
    Operation& operation = port.outstanding.emplace_back(port.queued.front());
    port.queued.pop_front();
    operation.id = in.id;
    operation.start = cycle_;
    operation.to_device =
        is_access(in.request.op) && !is_misaligned(in.request) && has_device_at(in.request.addr);
    last_activity_ = cycle_;
    for (Observer* observer : observers()) observer->on_request(operation);
  }
}

}  // namespace txc
