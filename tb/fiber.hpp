// Software that runs beside the machine, a cycle at a time, yet reads as if it blocked.
#pragma once

#include <boost/context/fiber.hpp>
#include <boost/context/protected_fixedsize_stack.hpp>
#include <exception>
#include <functional>

namespace txc {

// C++ keeps one stack of caught exceptions for all fibers, so none may pause in a catch block.
class Fiber {
 public:
  explicit Fiber(std::function<void()> work)
      : inside_(std::allocator_arg, boost::context::protected_fixedsize_stack(kStackBytes),
                [this, work = std::move(work)](boost::context::fiber&& outside) {
                  outside_ = std::move(outside);
                  try {
                    work();
                  } catch (const std::exception&) {
                    failure_ = std::current_exception();
                  }
                  return std::move(outside_);
                }) {}

  // Runs the work until it pauses or ends, and throws what it throws.
  void resume() {
    if (inside_) inside_ = std::move(inside_).resume();
    if (failure_) std::rethrow_exception(failure_);
  }
  // For the work itself to call.
  void pause() { outside_ = std::move(outside_).resume(); }

  [[nodiscard]] bool has_ended() const { return !inside_; }

 private:
  static constexpr std::size_t kStackBytes = 8 << 20;

  std::exception_ptr failure_;
  boost::context::fiber outside_;
  boost::context::fiber inside_;
};

}  // namespace txc
