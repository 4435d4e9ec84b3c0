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
inline void leave_for([[maybe_unused]] const Stack& next, [[maybe_unused]] void** frames) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_start_switch_fiber(frames, next.bottom, next.bytes);
#endif
}

inline void arrive_from([[maybe_unused]] Stack& last, [[maybe_unused]] void* frames) {
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(frames, &last.bottom, &last.bytes);
#endif
}

// Put one around a switch to another stack and back.
class Excursion {
 public:
  explicit Excursion(Stack& other) : other_(other) { leave_for(other_, &frames_); }
  Excursion(const Excursion&) = delete;
  Excursion& operator=(const Excursion&) = delete;
  ~Excursion() { arrive_from(other_, frames_); }

 private:
  Stack& other_;
  void* frames_ = nullptr;
};

// Put one at the top of the first function on a new stack.
class Tenancy {
 public:
  explicit Tenancy(Stack& caller) : caller_(caller) { arrive_from(caller_, nullptr); }
  Tenancy(const Tenancy&) = delete;
  Tenancy& operator=(const Tenancy&) = delete;
  ~Tenancy() { leave_for(caller_, nullptr); }

 private:
  Stack& caller_;
};

}  // namespace txc
