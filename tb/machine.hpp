// A running model: its clock, its core ports and its memory.
#pragma once

#include <deque>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

#include "tb/axi_memory.hpp"
#include "tb/config.hpp"
#include "tb/observer.hpp"
#include "tb/rng.hpp"

namespace txc {

class Machine {
 public:
  // Powers up in a random state that follows from the seed. `model` must be built for `config`,
  // and with waveforms if `wave` is given.
  Machine(const ModelApi& model, const Config& config, std::uint64_t seed,
          const std::filesystem::path& wave = {});

  // Observers are told in the order attached.
  void attach(Observer& observer) { observers_.push_back(&observer); }
  void detach(Observer& observer) { std::erase(observers_, &observer); }

  // Presets eight bytes of memory.
  void init(Addr addr, std::uint64_t value);
  // The same, for each word of the image that is not zero.
  void init(const Memory& image);

  // Queues an operation at a core's port. The port offers them in order, from the next cycle on.
  void issue(int core, const Request& request, std::uint64_t label = 0);

  // The core's thread is busy with something that its port does not show.
  void note_work(int core) { ports_.at(core).last_work = cycle_; }
  // When it last was, or got a response.
  [[nodiscard]] Cycle last_work(int core) const { return ports_.at(core).last_work; }

  // Runs one cycle. Throws Failure if an assertion or an observer objects.
  void tick();
  // Runs until every operation is answered, and the design is idle or in a standoff.
  void settle();

  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] Cycle cycle() const { return cycle_; }
  [[nodiscard]] bool settled() const;
  // For a long while no port has stirred, and a transaction has been denying a request. That goes
  // on until the transaction ends.
  [[nodiscard]] bool in_standoff() const;
  [[nodiscard]] std::optional<Cause> pending_abort(int core) const;
  // The hint that comes with a pending abort.
  [[nodiscard]] bool retry_may_succeed(int core) const {
    return outputs_.cores.at(core).abort_retry;
  }
  [[nodiscard]] const std::deque<Operation>& queued(int core) const { return ports_[core].queued; }
  // Accepted and not yet answered, oldest first.
  [[nodiscard]] std::span<const Operation> outstanding(int core) const {
    return ports_[core].outstanding;
  }
  // The last operation on the same word that is still outstanding ahead of this one, or null.
  [[nodiscard]] const Operation* overtaken_by(const Operation& answered) const;
  [[nodiscard]] int unanswered(int core) const {
    return static_cast<int>(queued(core).size() + outstanding(core).size());
  }
  AxiMemory& memory() { return memory_; }
  [[nodiscard]] const AxiMemory& memory() const { return memory_; }

 private:
  struct Port {
    std::deque<Operation> queued;
    std::vector<Operation> outstanding;
    std::uint8_t next_id = 0;
    Cycle last_work = 0;
  };

  void offer_requests();
  void draw_stalls();
  void report_responses();
  void report_requests();
  Operation take_response(int core);

  Config config_;
  const ModelApi* api_;
  std::unique_ptr<void, void (*)(void*)> model_;
  AxiMemory memory_;
  Rng stall_rng_;
  Cycle stalls_until_ = 0;
  std::vector<Port> ports_;
  std::vector<Observer*> observers_;
  Inputs inputs_;
  Outputs outputs_;
  Cycle cycle_ = 0;
  Cycle next_cycle_ = 0;
  Cycle last_activity_ = 0;
  Cycle last_denial_ = 0;
};

// Attaches an observer for as long as it lives.
class Attachment {
 public:
  Attachment(Machine& machine, Observer& observer) : machine_(machine), observer_(observer) {
    machine.attach(observer);
  }
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  ~Attachment() { machine_.detach(observer_); }

 private:
  Machine& machine_;
  Observer& observer_;
};

}  // namespace txc
