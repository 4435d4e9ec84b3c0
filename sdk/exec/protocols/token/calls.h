// How the token handlers reach the rest of a hart of `txsim exec`. Their own data takes ordinary
// loads and stores. All else is an ECALL, with one of these in a7. Each takes and returns what its
// function in platform.h does, less the hart.
#pragma once

enum txc_call {
  // This takes a request in a0 to a4: its form, addr, data, expected and label. It returns a
  // response in a0 to a3: its outcome, data, start and end.
  TXC_CALL_EXECUTE,
  // These two have their operation in the second byte of a7.
  TXC_CALL_OPERATE,
  TXC_CALL_POST,

  TXC_CALL_UNDO,
  TXC_CALL_UNDO_HAS_FAILED,
  TXC_CALL_FENCE,
  TXC_CALL_ABORT_IS_PENDING,
  TXC_CALL_ABORT_CAUSE,
  TXC_CALL_CLOCK,
  TXC_CALL_HART_NUMBER,
  TXC_CALL_PAUSE,
  TXC_CALL_ENTER_HANDLER,
  TXC_CALL_FAIL,
  TXC_CALL_SWITCH_IS_DUE,
  TXC_CALL_YIELD,
  TXC_CALL_INTERRUPT_OTHERS,
  TXC_CALL_MARK_MOVING,
  TXC_CALL_TRADE_FRAMES,
};

// A request's form has a byte for each of its op, intent and size. A response's outcome has one for
// each of its status and unreserved.
enum { TXC_SECOND_BYTE = 8, TXC_THIRD_BYTE = 16 };

// A real core has no use for the reports, so each is just a store, which takes no time. Its address
// is one of these, plus the counter.
enum txc_report_port { TXC_PORT_COUNT = 0x100, TXC_PORT_START = 0x200, TXC_PORT_STOP = 0x300 };
