// The oracle of the best-effort baseline: which value each load sees, which instructions are
// refused, and when an abort or a denial is due or needless. The protocols that extend the baseline
// override its rules.
//
// oracle.cpp judges the responses, oracle_requests.cpp works out which access is behind each
// request to home, and oracle_conflicts.cpp judges who may win.
#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "verif/checkers/footprint.hpp"
#include "verif/checkers/oracle.hpp"

namespace txc {

class BestEffortOracle : public Oracle {
 public:
  // One read mark stands for `granule` bytes.
  BestEffortOracle(const Machine& machine, Scoreboard& scoreboard, int granule = kLineBytes);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const override;
  [[nodiscard]] Requesters requesters_against(int core) const override;
  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override { return reasons_; }

 protected:
  // When a transaction began, and on which core. The lower is the older.
  using Age = std::pair<Cycle, int>;

  struct Notice {
    Cause cause = Cause::kOther;
    bool retry = false;
  };

  // What a thread takes with it when it is switched out.
  struct Context {
    std::optional<Notice> pending;
    bool unfinished = false;  // its last attempt aborted
    Age age;
  };

  struct Thread : Context {
    int depth = 0;
    Attempt attempt;
    Footprint footprint{kLineBytes};
    Cycle advanced = 0;  // when its oldest operation was last answered
  };

  // A GetS or a GetM that home is serving.
  struct HomeRequest {
    int core = 0;
    int thread = 0;
    Cycle since = 0;
    Age age;
    bool plain = false;  // from outside any transaction, or for an escape
    bool exclusive = false;
    std::optional<Request> missed{};  // the access behind it, if any
  };

  // Why a `conflict` abort was due, and the counter that it belongs to.
  struct Reason {
    std::string_view counter;
    Conflict conflict;
  };

  // ---- The rules that a protocol may replace

  void judge(const Operation& operation) override;
  // Whether a conflicting request may abort the transaction that holds its line.
  [[nodiscard]] virtual bool wins(const HomeRequest& requester, const Thread& holder) const;
  // Whether the core's transaction was right to deny the request.
  virtual bool accept_denial(Cycle cycle, int core, Addr addr, const HomeRequest& requester);
  // What justifies a `conflict` abort of the core's transaction now; and the same in words.
  [[nodiscard]] virtual std::optional<Reason> find_conflict(int core) const;
  [[nodiscard]] virtual std::string_view conflict_rule() const {
    return "a plain or older request in its way";
  }
  // Throws Failure if the access has taken effect past a transaction that it conflicts with.
  virtual void check_isolation(const Operation& access) const;
  // The access for which the core asks home for this line.
  [[nodiscard]] virtual std::optional<Request> access_behind(int core, Addr addr) const;
  [[nodiscard]] virtual bool may_ask_to_write(int core, Addr addr) const;
  // Whether the lines that the transaction has written must be in its L1 now.
  [[nodiscard]] virtual bool holds_written_lines(int /*core*/) const { return true; }
  // The stale data that this load of a transaction has read in place of the committed data, if any.
  [[nodiscard]] virtual std::optional<LineData> prediction_for(const Operation& /*load*/) const {
    return std::nullopt;
  }

  // ---- Events that a protocol may follow

  virtual void on_begin(int /*core*/) {}
  // A line that the transaction has not written is about to leave its read set.
  virtual void on_early_release(const Operation& /*release*/) {}
  // A plain access has taken effect, or an access of a transaction has committed.
  virtual void on_visible(const Operation& /*access*/) {}

  // ---- What the oracle knows

  [[nodiscard]] const Thread& thread_of(int core) const { return threads_[core]; }
  [[nodiscard]] const Memory& committed() const { return committed_; }
  // Null unless home is serving a GetS or a GetM for the line.
  [[nodiscard]] const HomeRequest* request_for(Addr addr) const {
    const auto found = home_requests_.find(addr);
    return found == home_requests_.end() ? nullptr : &found->second;
  }
  [[nodiscard]] bool is_victim(Addr addr) const { return victims_.contains(addr); }
  // The core's oldest outstanding access to the line, or null.
  [[nodiscard]] const Operation* first_access(int core, Addr addr) const;
  // The cycle in which the core's oldest outstanding operation became the oldest.
  [[nodiscard]] Cycle oldest_since(int core) const;
  [[nodiscard]] bool is_committing(int core) const;
  // Whether a request for the whole line conflicts with what a transaction has done with it.
  static bool collides(const Footprint::Line& line, bool exclusive) {
    return line.written != 0 || (exclusive && line.marked != 0);
  }
  static bool is_valid_access(const Request& request) {
    return is_access(request.op) && request.op != Op::kPeek && !is_misaligned(request);
  }
  void add_counter(std::string_view name) { reasons_.emplace(name, 0); }

 private:
  static constexpr int kDeepestNest = 256;

  // Responses
  std::optional<Cause> expected_notice(int core, std::optional<Cause> seen) override;
  void judge_access(const Operation& access, Thread& thread);
  void judge_read(const Operation& access, Thread& thread);
  void judge_instruction(const Operation& operation, Thread& thread);
  void begin(const Operation& operation, Thread& thread);
  void commit(const Operation& operation, Thread& thread);
  void release_early(const Operation& operation, Thread& thread);
  void restore(const Operation& operation, Thread& thread);

  // Requests
  void follow_lock(Cycle cycle, const Trace& lock);
  void add_request(Cycle cycle, int core, Addr addr, bool exclusive);
  [[nodiscard]] bool may_flush(int core, Addr addr) const;
  [[nodiscard]] bool needs_recall(int core, Addr addr) const;

  // Conflicts
  void judge_denial(Cycle cycle, int core, Addr addr);
  void check_unchanged(Cycle cycle, int core, std::string_view when) const;
  void notice_abort(Cycle cycle, int core, const Operation* answered = nullptr);
  // Why the escape, which has just been answered, conflicts with its own core's transaction.
  [[nodiscard]] std::optional<Reason> overwrites_read_set(const Operation& escape) const;
  // The counter for what the transaction has outgrown, if anything.
  [[nodiscard]] std::optional<std::string_view> overflow(int core) const;
  [[nodiscard]] bool is_recalled(int core) const;
  [[nodiscard]] bool read_failed(int core);

  // Whether the transaction must keep this line in its L1 now.
  [[nodiscard]] bool pins(int core, const Footprint::Line& line) const;
  [[nodiscard]] bool awaits(int core, Op op) const;
  [[nodiscard]] bool awaits_irrevocable(int core) const;
  [[nodiscard]] Addr l2_set_of(Addr addr) const {
    return addr / kLineBytes % machine().config().l2.sets;
  }

  int granule_;
  const Memory& committed_;
  std::vector<Thread> threads_;
  std::map<std::uint64_t, Context> saved_;  // by the word that a save returned, whatever its layout
  std::unordered_map<Addr, HomeRequest> home_requests_;
  std::set<Addr> flushes_;       // that home is serving
  std::multiset<Addr> victims_;  // that the L2 has a reason to recall
  // For each set of the L2, the lines that have been asked for: up to one more than the set holds.
  std::unordered_map<Addr, std::set<Addr>> asked_of_l2_;
  std::map<std::string, std::uint64_t> reasons_;
  bool idle_ = false;
};

}  // namespace txc
