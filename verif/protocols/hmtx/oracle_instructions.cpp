// The part of HmtxOracle that judges every operation that has no address.
#include <fmt/format.h>

#include <utility>

#include "verif/protocols/hmtx/oracle.hpp"

namespace txc {

void HmtxOracle::judge_instruction(const Operation& operation, Thread& thread) {
  if (confirms(operation.request.op) && operation.status == Status::kOk)
    retire_peeks(operation, thread);
  switch (operation.request.op) {
    case Op::kAbortAck:
      require(operation, thread.pending ? Status::kOk : Status::kError,
              thread.pending ? "an abort is pending" : "no abort is pending");
      return thread.pending.reset();
    case Op::kMtxInit:
      if (write_register(operation, static_cast<Addr>(Register::kHandler), thread))
        thread.registered = true;
      return;
    case Op::kMtxBegin:
      return begin(operation, thread);
    case Op::kMtxCommit:
      return commit(operation, thread);
    case Op::kMtxReset:
      return reset(operation);
    case Op::kMtxAbort:
      throw Failure(operation.place(operation.end), "mtx_abort", "all transactions to abort first",
                    operation.outcome());
    case Op::kRetire:
      return require(operation, thread.expired ? Status::kError : Status::kOk,
                     thread.expired ? "its VID has committed" : "every SLA has held");
    case Op::kSquash:
      require(operation, Status::kOk, "it cannot fail");
      for (const TimedAccess& peek : thread.owing)
        flight_.note_squashed(peek.access.request.addr, thread.vid);
      return thread.drop_peeks();
    case Op::kRegRead:
      return read_register(operation, thread);
    case Op::kRegWrite:
      write_register(operation, operation.request.addr, thread);
      return;
    case Op::kSave:
      return save(operation, thread);
    case Op::kRestore:
      return restore(operation, thread);
    default:
      return Oracle::judge(operation);
  }
}

void HmtxOracle::begin(const Operation& operation, Thread& thread) {
  if (std::cmp_greater(operation.request.data, machine().config().last_vid())) {
    return require(operation, Status::kError, "the VID is beyond the flight");
  }
  const auto vid = static_cast<int>(operation.request.data);
  if (flight_.is_committed(vid)) return require(operation, Status::kError, "the VID has committed");
  require(operation, Status::kOk, "the VID is open");
  thread.vid = vid;
  thread.expired = false;
  if (vid != 0) flight_.attempt(vid, operation.core);
}

void HmtxOracle::commit(const Operation& operation, Thread& thread) {
  if (thread.expired || thread.vid != flight_.lcvid() + 1)
    return require(operation, Status::kError, "it is out of VID order");
  require(operation, Status::kOk, "it is next in VID order");
  const int vid = std::exchange(thread.vid, 0);
  for (Thread& other : threads_) {
    if (other.vid != vid) continue;
    other.expired = true;
    other.drop_peeks();
  }
  flight_.commit(operation);
}

void HmtxOracle::reset(const Operation& operation) {
  if (flight_.has_uncommitted_marks()) {
    return require(operation, Status::kError, "a transaction that has accessed memory is open");
  }
  require(operation, Status::kOk, "no open transaction has accessed memory");
  flight_.reset();
}

void HmtxOracle::read_register(const Operation& operation, const Thread& thread) const {
  if (operation.request.addr >= kRegisterNames.size()) {
    return require(operation, Status::kError, "there is no such register");
  }
  require(operation, Status::kOk, "the register exists");
  const auto which = static_cast<Register>(operation.request.addr);
  const std::uint64_t expected = which == Register::kLcvid        ? flight_.lcvid()
                                 : which == Register::kFlightSize ? machine().config().last_vid()
                                                                  : thread.reg(which);
  if (operation.data != expected) {
    throw operation.failure(fmt::format("{:#x}", expected), operation.outcome());
  }
}

bool HmtxOracle::write_register(const Operation& operation, Addr which, Thread& thread) const {
  const bool legal = which < thread.registers.size() && operation.request.data <= highest_address();
  require(operation, legal ? Status::kOk : Status::kError,
          legal ? "the register takes the value" : "the register does not take the value");
  if (legal) thread.registers.at(which) = operation.request.data;
  return legal;
}

void HmtxOracle::save(const Operation& operation, Context& context) {
  require(operation, Status::kOk, "it cannot fail");
  const Saved saved{std::exchange(context, {}), flight_.aborts(), flight_.resets()};
  if (saved_.emplace(operation.data, saved).first->second != saved) {
    throw Failure(operation.place(operation.end), "save", "a new word for a new state",
                  fmt::format("{:#x} again", operation.data));
  }
}

void HmtxOracle::restore(const Operation& operation, Thread& thread) {
  if (thread.vid != 0 || thread.pending)
    return require(operation, Status::kError, "the core is not free");
  require(operation, Status::kOk, "the core is free");
  const auto found = saved_.find(operation.request.data);
  if (found == saved_.end()) {
    throw Failure(operation.place(operation.end), "restore", "a word that a save returned",
                  fmt::format("{:#x}", operation.request.data));
  }
  const Saved& saved = found->second;
  Context& context = thread;
  context = saved.context;
  if (saved.aborts != flight_.aborts()) return context.abort(last_cause_);
  context.expired = context.expired || flight_.is_committed(context.vid) ||
                    (context.vid != 0 && saved.resets != flight_.resets());
}

}  // namespace txc
