// How the token handlers reach the rest of a hart of `txsim exec`: by ECALL, with one of these in
// a7. Each takes and returns what its function in platform.h does, less the hart. The
// handlers' own data takes ordinary loads and stores.
#pragma once

enum txc_call {
  // These two take a request in a0 to a4: its form, addr, data, expected and label. The first
  // returns a response in a0 to a3: its outcome, data, start and end.
  TXC_CALL_EXECUTE,
  TXC_CALL_POST,

  TXC_CALL_FENCE,
  TXC_CALL_UNDO_HAS_FAILED,
  TXC_CALL_ABORT_IS_PENDING,
  TXC_CALL_ABORT_CAUSE,
  TXC_CALL_CLOCK,
  TXC_CALL_HART_NUMBER,
  TXC_CALL_PAUSE,
  TXC_CALL_ENTER_HANDLER,
  TXC_CALL_COUNT,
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
