// Puts the firmware of TokenTM and LiteTM between the programs and the machine. A program sees the
// instructions of the best-effort baseline, but no trap, and no abort for capacity or a switch.
#pragma once

#include <deque>
#include <map>

#include "tb/protocols/software.hpp"
#include "tb/protocols/token/hart.hpp"

namespace txc {

class TokenPorts final : public Handlers {
 public:
  // These are the machine's ports() for as long as they live.
  explicit TokenPorts(Machine& machine);
  ~TokenPorts() override;

  [[nodiscard]] bool has_taken_all(int port) const override {
    return harts_.at(port).queued.empty();
  }
  [[nodiscard]] int unanswered(int port) const override;
  [[nodiscard]] std::optional<Cause> pending_abort(int port) const override;
  [[nodiscard]] bool retry_may_succeed(int port) const override {
    return pending_abort(port) == Cause::kConflict;
  }
  [[nodiscard]] bool runs_handler(int port) const override {
    return !harts_.at(port).idle && harts_.at(port).hart.runs_handler();
  }
  [[nodiscard]] std::uint64_t first_context(int thread) const override { return thread; }
  [[nodiscard]] std::vector<std::uint64_t> open_contexts() const override;
  void tick() override;
  [[nodiscard]] bool settled() const override;

  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override;
  // The spare page holds what a moved page has left behind.
  [[nodiscard]] bool is_scratch(Addr line) const override { return page_of(line) == kSparePage; }

 private:
  // An operation outside any transaction needs no handler unless it traps, so several are in
  // flight.
  struct Plain {
    Operation operation;
    std::optional<Operation> trap{};
  };

  struct HartPort {
    HartPort(TokenPorts& ports, int number);

    txc_thread* thread;  // or null
    std::deque<Operation> queued;
    std::map<std::uint64_t, Plain> plain;  // by label, and so in order
    std::uint64_t next_label = Hart::kFirstOwnLabel;
    bool trapped = false;
    bool idle = false;
    Hart hart;  // last, as unwinding its fiber uses the rest
  };

  void enqueue(const Operation& operation) override {
    harts_.at(operation.core).queued.push_back(operation);
  }
  [[noreturn]] void serve(HartPort& state);
  void on_plain(HartPort& state, const Operation& response);
  void finish_plain(HartPort& state);
  txc_response perform(HartPort& state, const Operation& operation);
  txc_response switch_threads(HartPort& state, const Request& request);
  void answer(HartPort& state, Operation operation, const txc_response& response);

  Machine& machine_;
  Platform platform_;
  std::vector<txc_thread> threads_;
  std::deque<HartPort> harts_;
};

}  // namespace txc
