#include "tb/protocols/token/platform.hpp"

#include <fmt/format.h>

#include "tb/protocols/token/hart.hpp"

namespace txc {
namespace {

constexpr int kHandlerCycles = 20;

Hart& hart_at(void* hart) { return *static_cast<Hart*>(hart); }

Request port_request(const txc_request& request) {
  return {.op = static_cast<Op>(request.op),
          .addr = request.addr,
          .size = static_cast<std::uint8_t>(request.size),
          .data = request.data,
          .expected = request.expected,
          .pc = static_cast<Addr>(request.label),
          .intent = static_cast<Intent>(request.intent)};
}

}  // namespace

// The label carries what the firmware has no field for.
txc_request firmware_request(const Operation& operation) {
  const Request& request = operation.request;
  return {.op = static_cast<txc_op>(request.op),
          .intent = static_cast<txc_intent>(request.intent),
          .size = request.size,
          .addr = request.addr,
          .data = request.data,
          .expected = request.expected,
          .label = (operation.label & Operation::kWrongPath) | request.pc};
}

txc_response firmware_response(const Operation& operation) {
  return {.status = static_cast<txc_status>(operation.status),
          .unreserved = operation.unreserved,
          .data = operation.data,
          .start = operation.start,
          .end = operation.end};
}

extern "C" {

txc_response txc_platform_execute(void* hart, const txc_request* request) {
  return firmware_response(
      hart_at(hart).execute(port_request(*request), request->label & Operation::kWrongPath));
}

txc_result txc_platform_operate(void* hart, txc_op op, txc_addr addr, std::uint64_t data,
                                std::uint64_t expected) {
  const Operation done =
      hart_at(hart).execute_with_retries(port_request(txc_own_request(op, addr, data, expected)));
  return {done.data, static_cast<txc_status>(done.status)};
}

void txc_platform_post(void* hart, txc_op op, txc_addr addr, std::uint64_t data) {
  hart_at(hart).post(port_request(txc_own_request(op, addr, data, 0)));
}

void txc_platform_undo(void* hart, txc_addr addr, std::uint32_t size, std::uint64_t value) {
  hart_at(hart).post({.op = Op::kStore,
                      .addr = addr,
                      .size = static_cast<std::uint8_t>(size),
                      .data = value,
                      .intent = Intent::kRollback});
}

bool txc_platform_undo_has_failed(void* hart) { return hart_at(hart).take_failed_undo(); }

std::uint64_t txc_platform_load(void* hart, txc_place addr) {
  return txc_platform_operate(hart, TXC_OP_LOAD, addr, 0, 0).data;
}

void txc_platform_store(void* hart, txc_place addr, std::uint64_t value) {
  txc_platform_post(hart, TXC_OP_STORE, addr, value);
}

void txc_platform_prefetch(void* hart, txc_place addr) {
  txc_platform_post(hart, TXC_OP_LOAD, addr, 0);
}

void txc_platform_fence(void* hart) { hart_at(hart).fence(); }

bool txc_platform_abort_is_pending(void* hart) { return hart_at(hart).pending_abort().has_value(); }

txc_cause txc_platform_abort_cause(void* hart) {
  return static_cast<txc_cause>(hart_at(hart).pending_abort().value());
}

std::uint64_t txc_platform_clock(void* hart) { return hart_at(hart).now(); }

int txc_platform_hart_number(void* hart) { return hart_at(hart).number(); }

void txc_platform_pause(void* hart, int cycles) { hart_at(hart).compute(cycles); }

void txc_platform_spend(void* hart, int cycles) { hart_at(hart).compute(cycles); }

void txc_platform_enter_handler(void* hart) { hart_at(hart).compute(kHandlerCycles); }

void txc_platform_count(void* hart, txc_counter counter, std::uint64_t amount) {
  hart_at(hart).platform().counts.at(counter) += amount;
}

void txc_platform_start_timer(const txc_thread* self, txc_counter counter) {
  Hart& hart = hart_at(self->hart);
  Stopwatch& watch = hart.platform().stopwatches[self];
  watch.started[counter] = hart.now() - watch.cycles_away;
}

void txc_platform_stop_timer(const txc_thread* self, txc_counter counter) {
  Hart& hart = hart_at(self->hart);
  Stopwatch& watch = hart.platform().stopwatches[self];
  txc_platform_count(&hart, counter, hart.now() - watch.cycles_away - watch.started[counter]);
}

void txc_platform_fail(void* hart, txc_failure failure) {
  if (failure == TXC_FAILURE_MEMORY) hart_at(hart).fail_for_memory();
  if (failure == TXC_FAILURE_LOG_STORE) {
    throw Failure({hart_at(hart).now(), hart_at(hart).number()}, "a store to the log",
                  "memory to be sound", "an error from memory");
  }
  throw InputError(fmt::format(
      "a transaction has filled its log, of about {} stores or lines; with fewer threads, "
      "each log is longer",
      hart_at(hart).platform().facts.log_entries));
}

bool txc_platform_switch_is_due(void* hart) {
  return hart_at(hart).platform().switch_is_due(hart_at(hart).number());
}

void txc_platform_yield(void* hart) { hart_at(hart).platform().yield(hart_at(hart).number()); }

void txc_platform_interrupt_others(void* hart) { hart_at(hart).interrupt_others(); }

void txc_platform_mark_moving(void* hart, txc_addr page) {
  hart_at(hart).platform().machine.pages().set_moving(page);
}

void txc_platform_trade_frames(void* hart, txc_addr page, txc_addr spare) {
  PageMap& pages = hart_at(hart).platform().machine.pages();
  pages.trade_frames(page, spare);
  pages.set_moving(std::nullopt);
}

}  // extern "C"

}  // namespace txc
