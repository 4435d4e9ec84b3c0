// One hardware thread, on which the handlers run instructions that take simulated time. A handler
// sees only this hart's responses, its abort notice and the clock.
#pragma once

#include <functional>
#include <vector>

#include "tb/machine/machine.hpp"
#include "tb/support/fiber.hpp"

namespace txc {

class Hart final : private Observer {
 public:
  // Hears the response to an operation that was posted with a label of the caller's.
  using Listener = std::function<void(const Operation&)>;
  static constexpr std::uint64_t kFirstOwnLabel = 16;

  Hart(Machine& machine, int number, std::function<void()> work, Listener listener);

  // Resumes the hart's fiber. It may be called more than once a cycle.
  void step() { fiber_.resume(); }

  Operation execute(const Request& request, std::uint64_t flags = 0);
  // Waits only until the port has taken it.
  void post(const Request& request, std::uint64_t label = kPosted);
  // Waits for all that was posted, and does again each release or evict that memory has failed.
  void fence();
  void compute(int instructions);
  void wait_until(const std::function<bool()>& condition);

  // The handlers' own data.
  std::uint64_t load(Addr addr);
  void store(Addr addr, std::uint64_t value);
  bool compare_and_swap(Addr addr, std::uint64_t expected, std::uint64_t value);
  void add(Addr addr, std::uint64_t value);
  // Repeats a poll, which loads a word, until it returns true.
  void spin(const std::function<bool()>& poll);
  void await_zero(Addr addr);
  void lock(Addr addr);
  void unlock(Addr addr);

  // Retries after a memory error. Throws Failure if the error lasts.
  Operation execute_with_retries(const Request& request);

  // A TLB shootdown, for the holder of kPageMoverLock. From its return until kMovingPage is
  // cleared, no other hart has an access to the page under way.
  void shoot_down(Addr page, const std::function<void()>& interrupt_others);
  // Raises that interrupt, which the hart takes before its next instruction.
  void interrupt() { interrupted_ = true; }
  // Writes the page table.
  void trade_frames(Addr one, Addr other) { machine_.pages().trade_frames(one, other); }
  // Only the checkers hear this.
  void note_moving(std::optional<Addr> page) { machine_.pages().set_moving(page); }

  // Whether its last instruction was a handler's own, and not one that the program has asked for.
  [[nodiscard]] bool runs_handler() const { return runs_handler_; }

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] int sibling() const { return (number_ + config().cores) % config().harts(); }
  [[nodiscard]] const Config& config() const { return machine_.config(); }
  [[nodiscard]] Cycle now() const { return machine_.cycle(); }
  [[nodiscard]] std::optional<Cause> pending_abort() const {
    return machine_.pending_abort(number_);
  }

 private:
  static constexpr std::uint64_t kPosted = 1;
  static constexpr std::uint64_t kExecuted = 2;
  static constexpr std::uint64_t kHandlers = std::uint64_t{1} << 62;  // in each of their labels

  void take_interrupt();
  void await_page(const Request& request);
  void offer(const Request& request, std::uint64_t label);

  void on_request(const Operation& operation) override;
  void on_response(const Operation& operation) override;
  [[nodiscard]] bool is_own(const Operation& operation) const;

  Machine& machine_;
  int number_;
  Listener listener_;
  Attachment attached_;
  bool runs_handler_ = false;
  bool offering_ = false;
  bool interrupted_ = false;
  std::uint64_t moving_page_ = 0;  // as last loaded from kMovingPage
  int unanswered_ = 0;
  Cycle last_load_cycles_ = 0;
  std::optional<Operation> answer_;
  std::vector<Request> failed_;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

// Adds the cycles for which it exists to a counter.
class Stopwatch {
 public:
  Stopwatch(const Hart& hart, std::uint64_t& cycles) : hart_(hart), cycles_(cycles) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { cycles_ += hart_.now() - start_; }

 private:
  const Hart& hart_;
  std::uint64_t& cycles_;
  Cycle start_ = hart_.now();
};

}  // namespace txc
