// The instruction with which each thread last used each line, for blame. Within a transaction a
// store stands ahead of later loads, as it is the likelier to conflict.
#pragma once

#include <map>
#include <optional>

#include "tb/machine.hpp"
#include "verif/blame.hpp"

namespace txc {

class AccessSites final : public Observer {
 public:
  explicit AccessSites(const Machine& machine) : machine_(machine) {}

  void on_issue(int port, const Request& request) override {
    const int thread = machine_.thread_on(port);
    const Op op = request.op;
    std::uint64_t& attempt = attempts_.at(thread);
    if (op == Op::kCommit || op == Op::kMtxCommit || op == Op::kAbortAck || op == Op::kMtxBegin)
      attempt = 0;
    if (op == Op::kBegin || (op == Op::kMtxBegin && request.data != 0)) attempt = ++begins_;
    if (!is_access(op)) return;

    Use& last = uses_[{thread, line_of(request.addr)}];
    if (writes(op) || !last.site.writes || attempt == 0 || attempt != last.attempt)
      last = {{request.pc, request.addr, writes(op)}, attempt};
  }

  [[nodiscard]] std::optional<Site> of(std::optional<int> thread, Addr line) const {
    const auto found = thread ? uses_.find({*thread, line}) : uses_.end();
    return found == uses_.end() ? std::nullopt : std::optional(found->second.site);
  }

 private:
  struct Use {
    Site site;
    std::uint64_t attempt = 0;
  };

  const Machine& machine_;
  std::array<std::uint64_t, kMaxThreads> attempts_{};  // 0 outside a transaction
  std::uint64_t begins_ = 0;
  std::map<std::pair<int, Addr>, Use> uses_;
};

}  // namespace txc
