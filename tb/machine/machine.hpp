// A running model: its clock, its core ports and its memory.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "tb/builder/model_instance.hpp"
#include "tb/config.hpp"
#include "tb/io/peripherals.hpp"
#include "tb/machine/axi_memory.hpp"
#include "tb/machine/idle_pins.hpp"
#include "tb/machine/page_map.hpp"
#include "tb/machine/replay.hpp"
#include "tb/machine/time_account.hpp"
#include "tb/ports.hpp"
#include "tb/support/rng.hpp"

namespace txc {

// The most cycles for which the fetch or DMA port may wait, with no access of its own under way.
inline constexpr Cycle kLongestPortDelay = 100;

class Machine final : public Ports {
 public:
  Machine(ModelInstance model, const Config& config, std::uint64_t seed);

  // Sends each cycle's inputs and outputs to `replay`. Call it before the first cycle.
  void replay_to(Replay& replay) { replay_ = &replay; }

  // What a program uses: these ports, unless handlers have put theirs in front.
  Ports& ports() { return *front_; }
  void set_ports(Ports& front) { front_ = &front; }

  // Presets eight bytes of memory.
  void init(Addr addr, std::uint64_t value);
  // The same, for each word of the image that is not zero.
  void init(const Memory& image);

  // A run's figures cover its regions of interest. Until the first begins, they cover everything.
  void mark(Boundary boundary);
  TimeAccount& account() { return account_; }
  // Accounts one cycle of this hart to `activity`, or to the handlers if one of them is running.
  void charge(int hart, Activity activity, std::optional<TimeAccount::Owner> owner) {
    account_.charge(front_->runs_handler(hart) ? Activity::kHandlers : activity, owner);
  }

  // The core's thread is busy with something that its port does not show.
  void note_work(int core) { ports_.at(core).last_work = cycle_; }
  // The last cycle in which the core did such work, or got a response.
  [[nodiscard]] Cycle last_work(int core) const { return ports_.at(core).last_work; }

  // Whoever switches threads must report it here, as the design does not know which thread a hart
  // runs.
  void note_thread(int hart, int thread) { threads_.at(hart) = thread; }
  [[nodiscard]] int thread_on(int hart) const { return threads_.at(hart); }

  void tick() override;

  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] Cycle cycle() const { return cycle_; }
  [[nodiscard]] const Outputs& outputs() const { return outputs_; }
  [[nodiscard]] bool settled() const override;
  // True if no port has had a request or a response for a long time, while a transaction keeps
  // denying a request. Nothing more will happen until that transaction ends.
  [[nodiscard]] bool is_blocked_by_denial() const;
  [[nodiscard]] std::optional<Cause> pending_abort(int hart) const override;

  [[nodiscard]] bool retry_may_succeed(int hart) const override {
    return outputs_.cores.at(hart).abort_retry;
  }
  [[nodiscard]] Addr abort_handler(int hart) const { return outputs_.cores.at(hart).abort_handler; }
  [[nodiscard]] bool has_taken_all(int core) const override { return queued(core).empty(); }
  [[nodiscard]] const std::deque<Operation>& queued(int core) const { return ports_[core].queued; }
  // Accepted and not yet answered, oldest first.
  [[nodiscard]] std::span<const Operation> outstanding(int core) const {
    return ports_[core].outstanding;
  }
  // The last operation on the same word that is still outstanding ahead of this one, or null.
  [[nodiscard]] const Operation* overtaken_by(const Operation& answered) const;
  [[nodiscard]] int unanswered(int core) const override {
    return static_cast<int>(queued(core).size() + outstanding(core).size());
  }
  // The request at a core port in this cycle, whether the testbench drives that port or the RTL
  // does.
  [[nodiscard]] const CoreInputs& offered(int core) const {
    return is_observed(core) ? outputs_.cores.at(core).offered : inputs_.cores.at(core);
  }
  [[nodiscard]] bool is_in_use(int core) const {
    return offered(core).valid || unanswered(core) != 0;
  }
  // The level of the line into the SoC's UART, from the next cycle on.
  void set_uart_line(bool level) { inputs_.uart_rx = level; }
  Peripherals& peripherals() { return peripherals_; }
  PageMap& pages() { return pages_; }
  [[nodiscard]] const PageMap& pages() const { return pages_; }
  AxiMemory& memory() { return memory_; }
  [[nodiscard]] const AxiMemory& memory() const { return memory_; }

 private:
  struct Port {
    std::deque<Operation> queued;
    std::vector<Operation> outstanding;
    std::uint8_t next_id = 0;
    Cycle last_work = 0;
  };

  void enqueue(const Operation& operation) override {
    ports_.at(operation.core).queued.push_back(operation);
    last_activity_ = cycle_;
  }
  [[nodiscard]] bool is_observed(int core) const {
    return core >= config_.cores || (config_.has_soc() && !inputs_.cores.at(core).valid);
  }
  [[nodiscard]] bool has_device_at(Addr addr) const;
  void offer_requests();
  void draw_stalls();
  void report_responses();
  void report_requests();
  void step_memory();
  Operation take_response(int core);

  Config config_;
  ModelInstance model_;
  Replay* replay_ = nullptr;
  AxiMemory memory_;
  Peripherals peripherals_;
  IdlePins idle_pins_;
  Rng stall_rng_;
  Cycle stalls_until_ = 0;
  std::vector<Port> ports_;
  std::array<int, kMaxCores> threads_{};
  Ports* front_ = this;
  PageMap pages_;
  TimeAccount account_;
  Inputs inputs_;
  Outputs outputs_;
  Cycle cycle_ = 0;
  Cycle next_cycle_ = 0;
  Cycle last_activity_ = 0;
  Cycle last_denial_ = 0;
};

}  // namespace txc
