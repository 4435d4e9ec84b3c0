// One hardware thread, as the firmware's platform on the host: each of its calls takes simulated
// time. It sees only this hart's responses, its abort notice and the clock.
#pragma once

#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "tb/machine/machine.hpp"
#include "tb/protocols/token/riscv_handler.hpp"
#include "tb/support/fiber.hpp"

namespace txc {

// One thread's timers.
struct Stopwatch {
  std::map<txc_counter, Cycle> started;
  Cycle cycles_away = 0;  // while a handler was preempted
};

// What the harts of one machine have in common.
struct Platform {
  Machine& machine;
  txc_token_machine facts = token_machine(machine.config());
  // Null if the host runs the handlers itself.
  const FirmwareImage* image =
      machine.config().tokens.handlers == TokenHandlers::kRiscv ? &FirmwareImage::get() : nullptr;
  std::vector<Hart*> harts{};
  std::vector<std::uint64_t> counts{};  // by txc_counter
  std::map<const txc_thread*, Stopwatch> stopwatches{};
  std::uint64_t instructions = 0;  // of the image
  // The firmware's two calls for preemption, by hart
  std::function<bool(int)> switch_is_due{};
  std::function<void(int)> yield{};
};

class Hart final : private Observer {
 public:
  // Hears the response to an operation that was posted with a label of the caller's.
  using Listener = std::function<void(const Operation&)>;
  static constexpr std::uint64_t kFirstOwnLabel = 16;

  // It takes the platform's next number.
  Hart(Platform& platform, Listener listener);

  // Resumes a fiber, which makes the calls below. It may be called more than once a cycle.
  void run(Fiber& fiber) {
    fiber_ = &fiber;
    fiber.resume();
  }

  // Runs a function of handlers.h for the thread. It may return on another hart.
  template <typename Result, typename... Parameters>
  Result call(Result (*entry_point)(txc_thread*, Parameters...), txc_thread* thread,
              std::type_identity_t<Parameters>... arguments) {
    if (platform_.image == nullptr) return entry_point(thread, arguments...);
    return RiscvHandler(*platform_.image, *this, *thread).call(entry_point, arguments...);
  }

  Operation execute(const Request& request, std::uint64_t flags = 0);
  // Tries again if memory fails it, and throws Failure if that lasts.
  Operation execute_with_retries(const Request& request);
  // Waits only until the port has taken it.
  void post(const Request& request, std::uint64_t label = kPosted);
  // Waits for all that was posted, and does again each release or evict that memory has failed.
  void fence();
  // Whether a posted store of a rollback has trapped or failed, since the last call.
  bool take_failed_undo() { return std::exchange(undo_has_failed_, false); }
  void compute(int instructions);
  void wait_until(const std::function<bool()>& condition);

  // Raises a TLB shootdown, which each other hart takes before its next instruction.
  void interrupt_others();
  // Memory has failed the last operation that it executed, every time.
  [[noreturn]] void fail_for_memory() const;

  // Whether its last instruction was a handler's own, and not one that the program has asked for.
  [[nodiscard]] bool runs_handler() const { return runs_handler_; }
  // The firmware's state for what belongs to no thread, and so is never preempted.
  txc_thread& kernel() { return kernel_; }

  Platform& platform() { return platform_; }
  [[nodiscard]] int number() const { return number_; }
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

  Platform& platform_;
  Machine& machine_;
  int number_;
  Listener listener_;
  Attachment attached_;
  txc_thread kernel_{};
  bool runs_handler_ = false;
  bool offering_ = false;
  bool undo_has_failed_ = false;
  bool interrupted_ = false;
  Addr moving_page_ = 0;  // 1 + the page that its TLB lacks, or 0
  int unanswered_ = 0;
  std::optional<Operation> answer_;
  std::vector<Request> failed_;
  Fiber* fiber_ = nullptr;
};

}  // namespace txc
