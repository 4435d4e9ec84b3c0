#include "tb/linux/calls/system_call.hpp"

#include <climits>

namespace txc::riscv {
namespace {

int widest_step(Word addr, Word left) {
  return static_cast<int>(std::min(std::bit_floor(left), Word{1} << std::countr_zero(addr | 8)));
}

}  // namespace

Cycle TimeSpec::cycles() const {
  constexpr Cycle kLongest = kNever / 4 / kSecond;
  require(seconds >= 0 && static_cast<Cycle>(nanoseconds) < kSecond, EINVAL);
  return std::min<Cycle>(seconds, kLongest) * kSecond + nanoseconds;
}

void SystemCall::check(Word addr, Word bytes, Right right) const {
  require(process.space.allows(addr, bytes, right), EFAULT);
}

Request SystemCall::access(Op op, Right right, Word addr, int size, Word data) {
  const std::optional<Addr> physical = process.space.translate(addr, right);
  if (!physical) throw Errno{EFAULT};
  return {.op = op,
          .addr = *physical,
          .size = static_cast<std::uint8_t>(size),
          .data = data,
          .pc = kKernelPc};
}

// For stores to rising addresses. The core port orders stores only within a line.
void SystemCall::post_in_order(const Request& store) {
  if (store.addr % kLineBytes == 0) bus.fence();
  bus.post(store, 0);
}

std::string SystemCall::copy_in(Word addr, Word bytes, Right right) {
  check(addr, bytes, right);
  std::string copy;
  while (copy.size() < bytes) {
    const int step = widest_step(addr, bytes - copy.size());
    const Word word = bus.load(access(Op::kLoad, right, addr, step), 0);
    copy += bytes_in(word).substr(0, step);
    addr += step;
  }
  return copy;
}

void SystemCall::copy_out(Word addr, std::string_view bytes, Right right) {
  check(addr, bytes.size(), right);
  while (!bytes.empty()) {
    const int step = widest_step(addr, bytes.size());
    const auto word = value_in<Word>(bytes.substr(0, step));
    const Request store = access(Op::kStore, right, addr, step, word);
    if (right == kWrite && process.logger.must_log(thread, addr)) process.logger.add(bus, store);
    post_in_order(store);
    addr += step;
    bytes.remove_prefix(step);
  }
  bus.fence();
}

std::string SystemCall::path(Word addr) {
  std::string text;
  while (const char next = load<char>(addr++)) {
    text += next;
    require(text.size() < PATH_MAX, ENAMETOOLONG);
  }
  return text;
}

std::uint32_t SystemCall::access_word(Op op, Word addr, Word data) {
  require(addr % 4 == 0, EINVAL);
  const Request request = access(op, writes(op) ? kWrite : kRead, addr, 4, data);
  return op == Op::kLoad ? bus.load(request, 0) : bus.execute(request).data;
}

void SystemCall::zero_frame(Addr frame) {
  for (Addr addr = frame; addr < frame + kPageBytes; addr += 8)
    post_in_order({.op = Op::kStore, .addr = addr, .pc = kKernelPc});
  bus.fence();
}

SystemCall::Result SystemCall::sleep(Cycle deadline) {
  Task& task = thread.task;
  process.threads.sleep(thread, deadline);
  if ((process.signals.pending_for(task) & (~task.blocked | task.awaited)) != 0) {
    process.threads.wake_thread(thread, Wakeup::kInterrupted);
  } else if (deadline <= process.clock) {
    process.threads.wake_thread(thread, Wakeup::kTimedOut);
  }
  return kNoReturn;
}

Cycle SystemCall::deadline_after(Word timeout) {
  if (wakeup) return thread.task.deadline;
  return timeout == 0 ? kNever : load<TimeSpec>(timeout).cycles() + process.clock;
}

void SystemCall::set_temporary_mask(Word set, Word bytes) {
  if (wakeup || set == 0) return;
  require(bytes == sizeof(SignalSet), EINVAL);
  const SignalSet blocked = load<SignalSet>(set) & ~kUnblockable;
  thread.task.blocked_after_call = std::exchange(thread.task.blocked, blocked);
}

}  // namespace txc::riscv
