// What software is promised by the best-effort baseline and by DPTM: which value each load sees,
// which instructions are refused, and when an abort or a denial is due or needless.
//
// besteffort_oracle.cpp judges the responses, besteffort_oracle_requests.cpp works out who is
// behind each request to home, and besteffort_oracle_conflicts.cpp judges who may win.
#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "tb/machine/cache_view.hpp"
#include "verif/checkers/footprint.hpp"
#include "verif/checkers/oracle.hpp"

namespace txc {

class BestEffortOracle final : public Oracle {
 public:
  BestEffortOracle(const Machine& machine, const CacheView& view, Ledger& ledger);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const override;
  [[nodiscard]] Takers takers(int core) const override;
  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override { return reasons_; }

 private:
  static constexpr int kDeepestNest = 256;

  static constexpr std::string_view kWriteBufferFull = "aborts.capacity.write_buffer";
  static constexpr std::string_view kL1SetFull = "aborts.capacity.l1_set";
  static constexpr std::string_view kL2Recall = "aborts.capacity.l2";
  static constexpr std::string_view kOtherCapacity = "aborts.capacity.other";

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
    std::set<Addr> released;  // early, by this attempt
    Cycle advanced = 0;       // when its oldest operation was last answered
    // The attempt of a younger committer that denies its refetches, and since when.
    std::optional<std::pair<std::uint64_t, Cycle>> overruled;
    std::optional<Cycle> put_off;  // the start of the access that such a denial has held up
    Cycle guessed_in = 0;
    LineData guess;
    std::unordered_map<Addr, ByteSet> ever_stored;  // by this core, with effect or not
  };

  // The request for a line that home is serving.
  struct Contender {
    int core = 0;
    int thread = 0;
    Cycle since = 0;
    Age age;
    bool plain = false;
    bool may_be_background = false;  // a refetch or a prefetch, which no access waits for
    bool exclusive = false;
    bool denied = false;
    std::optional<Request> missed{};  // the access behind it, if any
    std::optional<Cycle> holds_up{};  // that access's start, if it is its core's oldest operation
    ByteSet may_have_read = 0;
    ByteSet may_have_written = 0;
  };

  // Why a `conflict` abort was due, and the counter that it belongs to.
  struct Reason {
    std::string_view counter;
    Conflict conflict;
  };

  // Responses
  void judge(const Operation& operation) override;
  std::optional<Cause> expected_notice(int core, std::optional<Cause> seen) override;
  void judge_access(const Operation& access, Thread& thread);
  void judge_read(const Operation& access, Thread& thread);
  void check_guess(Cycle cycle, const Trace& guess) const;
  void judge_instruction(const Operation& operation, Thread& thread);
  void begin(const Operation& operation, Thread& thread);
  void commit(const Operation& operation, Thread& thread);
  void release_early(const Operation& operation, Thread& thread);
  void restore(const Operation& operation, Thread& thread);

  // Requests
  void follow_lock(Cycle cycle, const Trace& lock);
  void add_contender(Cycle cycle, int core, Addr addr, bool exclusive);
  [[nodiscard]] bool may_ask_in_background(Cycle cycle, int core, Addr addr) const;
  [[nodiscard]] bool may_ask_to_write(int core, Addr addr) const;
  [[nodiscard]] bool may_flush(int core, Addr addr) const;
  [[nodiscard]] bool needs_recall(int core, Addr addr) const;
  // The core's oldest outstanding access to the line, or null.
  [[nodiscard]] const Operation* first_access(int core, Addr addr) const;
  // Since when the core's oldest outstanding operation has been that.
  [[nodiscard]] Cycle oldest_since(int core) const;

  // Conflicts
  void judge_denial(Cycle cycle, int core, Addr addr);
  void overrule(Cycle cycle, int core, Addr addr);
  void check_isolation(const Operation& access) const;
  void check_unchanged(Cycle cycle, int core, std::string_view when) const;
  void notice_abort(Cycle cycle, int core);
  [[nodiscard]] std::optional<Reason> eager_conflict(int core) const;
  [[nodiscard]] std::optional<Reason> changed_value(int core) const;
  void note_writer(const Operation& access);
  // The counter for what the transaction has outgrown, if anything.
  [[nodiscard]] std::optional<std::string_view> overflow(int core) const;
  [[nodiscard]] bool is_recalled(int core) const;
  [[nodiscard]] bool read_failed(int core);

  // Whether the transaction must keep this line in its L1, as things stand.
  [[nodiscard]] bool pins(int core, const Footprint::Line& line) const;
  [[nodiscard]] bool is_committing(int core) const;
  [[nodiscard]] bool awaits(int core, Op op) const;
  static bool is_valid_access(const Request& request) {
    return is_access(request.op) && request.op != Op::kPeek && !is_misaligned(request);
  }
  [[nodiscard]] Addr l2_set_of(Addr addr) const {
    return addr / kLineBytes % machine().config().l2.sets;
  }
  [[nodiscard]] bool lazy() const { return machine().config().protocol == Protocol::kDptm; }
  [[nodiscard]] int granule() const {
    return lazy() ? machine().config().dptm.granularity : int{kLineBytes};
  }

  const CacheView& view_;
  const Memory& committed_;
  std::vector<Thread> threads_;
  std::map<std::uint64_t, Context> saved_;  // by the word that a save returned, whatever its layout
  std::unordered_map<Addr, Contender> contenders_;
  std::set<Addr> flushes_;       // that home is serving
  std::multiset<Addr> victims_;  // that the L2 has a reason to recall
  std::unordered_map<Addr, std::set<Addr>>
      asked_of_l2_;  // by set: its ways' worth of lines, and one
  std::map<std::string, std::uint64_t> reasons_;
  std::unordered_map<Addr, std::array<std::uint8_t, kLineBytes>> writers_;  // 1 + the thread
  bool idle_ = false;
};

}  // namespace txc
