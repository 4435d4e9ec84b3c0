// One system call: its arguments, the program's memory as the kernel reaches it, and sleep.
//
// Numbers of errors, signals and most flags are the host's, which on x86-64 and AArch64 are
// RISC-V's too. Structures are spelt out, since theirs differ.
#pragma once

#include <cerrno>
#include <map>
#include <string>
#include <string_view>

#include "tb/linux/process.hpp"

namespace txc::riscv {

template <typename Value>
std::string_view bytes_in(const Value& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

template <typename Value>
Value value_in(std::string_view bytes) {
  Value value{};
  bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

// Linux's struct timespec.
struct TimeSpec {
  std::int64_t seconds = 0;
  std::int64_t nanoseconds = 0;

  static TimeSpec of(Cycle cycles) {
    return {static_cast<std::int64_t>(cycles / kSecond),
            static_cast<std::int64_t>(cycles % kSecond)};
  }
  // Throws Errno. Times are capped at 146 years, so that sums do not overflow.
  [[nodiscard]] Cycle cycles() const;
};

class SystemCall {
 public:
  // What goes into a0; or one of the two below.
  using Result = std::int64_t;
  // The call has set the registers itself, or is to be made again on waking.
  static constexpr Result kNoReturn = -513;
  // A signal has come. The call fails with EINTR, unless the handler has SA_RESTART.
  static constexpr Result kRestartable = -512;

  SystemCall(Process& its_process, Thread& its_thread, Bus& its_bus)
      : process(its_process), thread(its_thread), bus(its_bus) {}

  [[nodiscard]] Word operator[](int index) const { return thread.x.at(kA0 + index); }
  [[nodiscard]] int integer(int index) const { return static_cast<int>((*this)[index]); }

  // These go through the hart's bus, as the program's accesses do. They throw Errno.
  void check(Word addr, Word bytes, Right right) const;
  std::string copy_in(Word addr, Word bytes, Right right = kRead);
  void copy_out(Word addr, std::string_view bytes, Right right = kWrite);
  std::string path(Word addr);
  // An access of four bytes, of any kind. Returns the old value.
  std::uint32_t access_word(Op op, Word addr, Word data = 0);
  void zero_frame(Addr frame);

  template <typename Value>
  Value load(Word addr) {
    return value_in<Value>(copy_in(addr, sizeof(Value)));
  }
  template <typename Value>
  Result store(Word addr, const Value& value) {
    copy_out(addr, bytes_in(value));
    return 0;
  }
  template <typename Value>
  Result store_unless_null(Word addr, const Value& value) {
    return addr == 0 ? 0 : store(addr, value);
  }

  // Puts the thread to sleep. The handler returns this result, and is called again with `wakeup`
  // set.
  Result sleep(Cycle deadline);
  // Returns when the timespec at this address expires, or kNever if the address is null.
  Cycle deadline_after(Word timeout);
  // Sets the signal mask until the call returns, or until the handler of a signal that interrupts
  // it has begun.
  void set_temporary_mask(Word set, Word bytes);

  Process& process;
  Thread& thread;
  Bus& bus;
  std::optional<Wakeup> wakeup;

 private:
  Request access(Op op, Right right, Word addr, int size, Word data = 0);
  void post_in_order(const Request& store);
};

// Handlers, by Linux's names. Each file of this folder that ends in _calls.cpp has some.
using CallTable = std::map<std::string_view, SystemCall::Result (*)(SystemCall&)>;
CallTable descriptor_calls();
CallTable memory_calls();
CallTable path_calls();
CallTable poll_calls();
CallTable process_calls();
CallTable signal_calls();
CallTable thread_calls();
CallTable time_calls();

// Does what the thread's registers ask for, and moves its PC on unless it sleeps.
void make_system_call(Process& process, Thread& thread, Bus& bus);
// Warns once, and returns -ENOSYS.
SystemCall::Result unsupported_call(Process& process, Word number);
SystemCall::Result unsupported(Process& process, std::string_view what);

// What CLOCK_REALTIME reads when the program starts.
inline constexpr Cycle kStartDate = 1'000'000'000 * kSecond;

}  // namespace txc::riscv
