// Puts the firmware of TokenTM and LiteTM between the programs and the machine. A program sees the
// instructions of the best-effort baseline, but no trap, and no abort for capacity or a switch.
#pragma once

#include <deque>
#include <map>
#include <memory>

#include "tb/protocols/software.hpp"
#include "tb/protocols/token/hart.hpp"

namespace txc {

class TokenPorts final : public Handlers {
 public:
  // These are the machine's ports() for as long as they live.
  explicit TokenPorts(Machine& machine);
  ~TokenPorts() override;

  [[nodiscard]] bool has_taken_all(int port) const override {
    return harts_.at(port).server->queued.empty();
  }
  [[nodiscard]] int unanswered(int port) const override;
  [[nodiscard]] std::optional<Cause> pending_abort(int port) const override;
  [[nodiscard]] bool retry_may_succeed(int port) const override {
    return pending_abort(port) == Cause::kConflict;
  }
  [[nodiscard]] bool runs_handler(int port) const override {
    return !harts_.at(port).server->idle && harts_.at(port).hart.runs_handler();
  }
  [[nodiscard]] std::uint64_t first_context(int thread) const override { return thread; }
  [[nodiscard]] std::vector<std::uint64_t> open_contexts() const override;
  void tick() override;
  [[nodiscard]] bool settled() const override;

  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override;
  // The spare page holds what a moved page has left behind.
  [[nodiscard]] bool is_scratch(Addr line) const override { return page_of(line) == kSparePage; }

 private:
  // An operation on a line needs no handler unless it traps or aborts, so several are in flight.
  struct Posted {
    Operation operation;
    std::optional<Operation> refusal{};
  };

  struct HartPort;

  // Serves a hart's operations in order. If a handler is preempted, its thread takes the server
  // with it, and the hart gets a new one.
  struct Server {
    Server(TokenPorts& ports, HartPort& first);

    HartPort* port;
    std::deque<Operation> queued;
    std::map<std::uint64_t, Posted> posted;  // by label, and so in order
    std::uint64_t next_label = Hart::kFirstOwnLabel;
    bool refused = false;
    bool idle = false;
    Fiber fiber;  // last, as unwinding it uses the rest
  };

  struct HartPort {
    HartPort(TokenPorts& ports, int number);
    txc_thread* context() { return thread != nullptr ? thread : &hart.kernel(); }

    txc_thread* thread;  // or null
    Hart hart;
    std::unique_ptr<Server> server;
    bool has_restored = false;  // its thread has a preempted handler, which must go on next
  };

  void enqueue(const Operation& operation) override {
    harts_.at(operation.core).server->queued.push_back(operation);
  }
  void step(HartPort& port);
  void preempt(HartPort& port);
  [[nodiscard]] bool must_roll_back(const HartPort& port) const;
  [[nodiscard]] bool may_post(const HartPort& port, const Request& request) const;
  [[nodiscard]] std::size_t id_of(const txc_thread* thread) const {
    return thread - threads_.data();
  }

  // A server's work. Any call of the firmware may move it to another port.
  [[noreturn]] void serve(Server& server);
  bool roll_back_if_aborted(Server& server);
  void on_posted(Server& server, const Operation& response);
  void finish_posted(Server& server);
  txc_response perform(Server& server, const Operation& operation);
  txc_response switch_threads(HartPort& port, const Request& request);
  void answer(const HartPort& port, Operation operation, const txc_response& response);

  Machine& machine_;
  Platform platform_;
  txc_token_machine thread_facts_;
  std::vector<txc_thread> threads_;
  std::deque<HartPort> harts_;
  std::vector<std::unique_ptr<Server>> preempted_;  // by thread
};

}  // namespace txc
