// The core ports as a program sees them: one for each hart. They are the machine's own, unless the
// protocol has handlers, which then stand in between.
#pragma once

#include <optional>
#include <vector>

#include "tb/observer.hpp"

namespace txc {

class Ports {
 public:
  Ports() = default;
  Ports(const Ports&) = delete;
  Ports& operator=(const Ports&) = delete;
  virtual ~Ports() = default;

  // Observers are told in the order attached.
  void attach(Observer& observer) { observers_.push_back(&observer); }
  void detach(Observer& observer) { std::erase(observers_, &observer); }

  // Queues an operation. The port offers them in order, from the next cycle on.
  void issue(int port, const Request& request, std::uint64_t label = 0) {
    for (Observer* observer : observers_) observer->on_issue(port, request);
    enqueue({.core = port, .request = request, .label = label});
  }
  // The port is ready for the next instruction.
  [[nodiscard]] virtual bool has_taken_all(int port) const = 0;
  [[nodiscard]] virtual int unanswered(int port) const = 0;

  [[nodiscard]] virtual std::optional<Cause> pending_abort(int port) const = 0;
  // The retry hint of the pending abort.
  [[nodiscard]] virtual bool retry_may_succeed(int port) const = 0;

  // The port's hart runs a handler, and not the program.
  [[nodiscard]] virtual bool runs_handler(int /*port*/) const { return false; }

  // The operand of the restore that starts a thread.
  [[nodiscard]] virtual std::uint64_t first_context(int /*thread*/) const { return 0; }
  // The saved contexts of the threads that are switched out with a transaction open.
  [[nodiscard]] virtual std::vector<std::uint64_t> open_contexts() const { return {}; }

  // Runs one cycle. Throws Failure if an assertion or an observer objects.
  virtual void tick() = 0;
  // Every operation is answered, and the design is idle, or only repeats a denied request.
  [[nodiscard]] virtual bool settled() const = 0;
  void settle() {
    while (!settled()) tick();
  }

 protected:
  virtual void enqueue(const Operation& operation) = 0;
  [[nodiscard]] const std::vector<Observer*>& observers() const { return observers_; }

 private:
  std::vector<Observer*> observers_;
};

// Attaches an observer for as long as it lives.
class Attachment {
 public:
  Attachment(Ports& ports, Observer& observer) : ports_(ports), observer_(observer) {
    ports.attach(observer);
  }
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  ~Attachment() { ports_.detach(observer_); }

 private:
  Ports& ports_;
  Observer& observer_;
};

}  // namespace txc
