// A core port as an in-order core on a fiber uses it: each call returns once its cycles have
// passed.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "tb/machine/machine.hpp"
#include "tb/support/fiber.hpp"

namespace txc {

class FiberPort final : private Observer {
 public:
  // Called with each response on the port, and with whether the fiber is waiting for it.
  using Listener = std::function<void(const Operation& response, bool awaited)>;
  // Called in each cycle in which the fiber waits for a handler. It may switch the thread out, and
  // then returns once the thread is back, on any port.
  using Interrupt = std::function<void()>;
  static constexpr int kNoPort = -1;

  FiberPort(Machine& machine, int number, Fiber& fiber, Listener listener, Interrupt interrupt)
      : machine_(machine),
        ports_(machine.ports()),
        number_(number),
        fiber_(fiber),
        listener_(std::move(listener)),
        interrupt_(std::move(interrupt)),
        attached_(ports_, *this) {}

  [[nodiscard]] int number() const { return number_; }
  // Every request must have had its response, or have left with the thread.
  void move_to(int number) { number_ = number; }

  // Waits only until the port has taken it.
  void post(const Request& request, std::uint64_t label);
  // Waits for the response, whatever its status.
  Operation execute(const Request& request, std::uint64_t label);
  // Waits for all that was posted.
  void fence();
  // A cycle's work that touches no memory.
  void work();

  // Whether a branch must retire the earlier peeks. It must if one of them needs an SLA. It also
  // must if its wrong path issues a load, because the squash that follows would discard every
  // unretired peek.
  [[nodiscard]] bool must_retire(bool loads_on_wrong_path) const {
    return owes_sla_ || (peeked_ && loads_on_wrong_path);
  }

  [[nodiscard]] int unanswered() const { return ports_.unanswered(number_); }
  [[nodiscard]] std::optional<Cause> pending_abort() const { return ports_.pending_abort(number_); }
  [[nodiscard]] bool retry_may_succeed() const { return ports_.retry_may_succeed(number_); }

 private:
  // In a label: the fiber waits for it; and it does so inside an interrupt.
  static constexpr std::uint64_t kAwaited = 1;
  static constexpr std::uint64_t kInInterrupt = 2;

  void issue(const Request& request, std::uint64_t label);
  template <typename Condition>
  void wait_until(Condition condition);
  void on_response(const Operation& operation) override;

  Machine& machine_;
  Ports& ports_;
  int number_;
  Fiber& fiber_;
  Listener listener_;
  Interrupt interrupt_;
  Attachment attached_;
  bool is_interrupted_ = false;
  std::array<std::optional<Operation>, 2> answers_;  // outside an interrupt, and inside
  bool peeked_ = false;                              // since the last retirement
  bool owes_sla_ = false;
};

}  // namespace txc
