// Software that runs beside the machine, a cycle at a time, yet reads as if it blocked.
#pragma once

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <exception>
#include <functional>

#include "tb/support/stack_switch.hpp"

namespace txc {

// C++ keeps one stack of caught exceptions for all fibers, so none may pause in a catch block.
class Fiber {
 public:
  explicit Fiber(std::function<void()> work) : work_(std::move(work)) {}
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;

  // Unwinds work that has paused.
  ~Fiber() {
    if (!inside_) return;
    const StackSwitchGuard guard(own_stack_);
    inside_ = {};
  }

  // Runs the work until it pauses or ends, and throws what it throws.
  void resume() {
    if (!has_started()) start();
    if (inside_) {
      const StackSwitchGuard guard(own_stack_);
      inside_ = std::move(inside_).resume();
    }
    if (failure_) std::rethrow_exception(failure_);
  }

  // For the work itself to call.
  void pause() {
    const StackSwitchGuard guard(outer_stack_);
    outside_ = std::move(outside_).resume();
  }

  [[nodiscard]] bool has_ended() const { return has_started() && !inside_; }

 private:
  static constexpr std::size_t kStackBytes = 8 << 20;

  [[nodiscard]] bool has_started() const { return own_stack_.bottom != nullptr; }

  void start() {
    boost::context::protected_fixedsize_stack allocator(kStackBytes);
    const boost::context::stack_context stack = allocator.allocate();
    own_stack_ = {static_cast<char*>(stack.sp) - stack.size, stack.size};
    inside_ = {std::allocator_arg, boost::context::preallocated(stack.sp, stack.size, stack),
               allocator, [this](boost::context::fiber&& outside) {
                 const NewStackGuard guard(outer_stack_);
                 outside_ = std::move(outside);
                 try {
                   work_();
                 } catch (const std::exception&) {
                   failure_ = std::current_exception();
                 }
                 return std::move(outside_);
               }};
  }

  std::function<void()> work_;
  std::exception_ptr failure_;
  Stack own_stack_;
  Stack outer_stack_;
  boost::context::fiber outside_;
  boost::context::fiber inside_;
};

}  // namespace txc
