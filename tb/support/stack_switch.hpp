// AddressSanitizer has to be told when execution moves to another stack. Without it, these do
// nothing.
#pragma once

#include <cstddef>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

namespace txc {

struct Stack {
  const void* bottom = nullptr;
  std::size_t bytes = 0;
};

// `frames` keeps the sanitizer's own state for the stack that is left. It is null for one that
// ends.
inline void start_stack_switch([[maybe_unused]] const Stack& next, [[maybe_unused]] void** frames) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_start_switch_fiber(frames, next.bottom, next.bytes);
#endif
}

inline void finish_stack_switch([[maybe_unused]] Stack& last, [[maybe_unused]] void* frames) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(frames, &last.bottom, &last.bytes);
#endif
}

// Put one around a switch to another stack and back.
class StackSwitchGuard {
 public:
  explicit StackSwitchGuard(Stack& other) : other_(other) { start_stack_switch(other_, &frames_); }
  StackSwitchGuard(const StackSwitchGuard&) = delete;
  StackSwitchGuard& operator=(const StackSwitchGuard&) = delete;
  ~StackSwitchGuard() { finish_stack_switch(other_, frames_); }

 private:
  Stack& other_;
  void* frames_ = nullptr;
};

// Put one at the top of the first function on a new stack.
class NewStackGuard {
 public:
  explicit NewStackGuard(Stack& caller) : caller_(caller) { finish_stack_switch(caller_, nullptr); }
  NewStackGuard(const NewStackGuard&) = delete;
  NewStackGuard& operator=(const NewStackGuard&) = delete;
  ~NewStackGuard() { start_stack_switch(caller_, nullptr); }

 private:
  Stack& caller_;
};

}  // namespace txc
