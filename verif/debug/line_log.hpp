// Tells all that happens to one line, as it happens: accesses, messages, states and tokens.
#pragma once

#include <cstdio>
#include <map>
#include <string>

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"

namespace txc {

class LineLog final : public Observer {
 public:
  // `addr` is as the program knows it. `view` must be attached ahead of this.
  LineLog(const Machine& machine, const CacheView& view, Addr addr, std::FILE* out)
      : machine_(machine), view_(view), line_(line_of(addr)), out_(out) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_response(const Operation& operation) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  [[nodiscard]] Addr physical() const { return machine_.pages().physical(line_); }
  [[nodiscard]] bool concerns(const Request& request) const;
  [[nodiscard]] int hart_of(const Operation& operation) const;
  [[nodiscard]] std::string carried_by(const Trace& message) const;

  void tell_lock(const Trace& lock);
  void tell_reply(const Trace& trace);
  void tell_memory(const AxiInputs& in, const AxiOutputs& out);
  void tell_changes();
  void tell(std::string_view who, std::string_view what);

  const Machine& machine_;
  const CacheView& view_;
  Addr line_;
  std::FILE* out_;
  bool had_versions_ = false;               // as the last cycle left it
  std::map<int, std::string> held_;         // by cache, as last told
  std::array<bool, kMaxCores> involved_{};  // harts that have used the line since they last began
  std::array<bool, kMaxCores> aborted_{};
  std::optional<std::uint8_t> read_id_;
  std::optional<std::uint8_t> write_id_;
};

}  // namespace txc
