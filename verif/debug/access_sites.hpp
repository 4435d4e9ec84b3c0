// Remembers the instruction with which each thread last used each line, for --blame. Within a
// transaction a later load does not replace a store, as the store is more likely to conflict.
#pragma once

#include <map>
#include <optional>

#include "tb/machine/machine.hpp"
#include "verif/debug/blame.hpp"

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

    const Site site{request.pc, request.addr, writes(op)};
    Use& use = uses_[{thread, line_of(request.addr)}];
    if (site.writes) use = {site, site, attempt};
    if (attempt == 0 || attempt != use.stored_in) use.last = site;
  }

  // The winner is blamed for its last store, unless a load can have won: that takes a loser that
  // has stored, and a protocol that does not validate by value.
  [[nodiscard]] Sites of(const Conflict& conflict) const {
    const Use loser = use_of(conflict.loser, conflict.line);
    const Use winner = conflict.winner ? use_of(*conflict.winner, conflict.line) : Use{};
    const bool may_have_loaded =
        loser.last && loser.last->writes && !machine_.config().traits().validates_values;
    return {loser.last, may_have_loaded ? winner.last : winner.last_store};
  }

 private:
  struct Use {
    std::optional<Site> last;
    std::optional<Site> last_store;
    std::uint64_t stored_in = 0;
  };

  [[nodiscard]] Use use_of(int thread, Addr line) const {
    const auto found = uses_.find({thread, line});
    return found == uses_.end() ? Use{} : found->second;
  }

  const Machine& machine_;
  std::array<std::uint64_t, kMaxThreads> attempts_{};  // 0 outside a transaction
  std::uint64_t begins_ = 0;
  std::map<std::pair<int, Addr>, Use> uses_;
};

}  // namespace txc
