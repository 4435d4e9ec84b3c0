// DPTM's oracle. A transaction may lose a line and go on; it must abort only if a value that it has
// read changes. It asks to write its lines only when it commits, and may read stale data.
#pragma once

#include "tb/machine/cache_view.hpp"
#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {

class DptmOracle final : public BestEffortOracle {
 public:
  DptmOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;

 private:
  // An access that younger committers have held up.
  struct PutOff {
    std::optional<Cycle> access;  // its start
    int denials = 0;
  };

  struct CoreState {
    std::set<Addr> released;  // early, by this attempt
    // The attempt of a younger committer that denies this core's requests, and since when.
    std::optional<std::pair<std::uint64_t, Cycle>> overruled;
    PutOff put_off;
    Cycle guessed_in = 0;  // when the L1 last predicted from stale data
    LineData guess;
    std::unordered_map<Addr, ByteSet> ever_stored;  // whether or not the store took effect
  };

  // What DPTM's rules need to know of a HomeRequest.
  struct RequestDetails {
    int core = 0;
    bool may_be_background = false;  // a refetch or a prefetch, which no access waits for
    bool can_wait = false;           // it may be a running transaction's, and is not starving
    bool denied = false;
    std::optional<Cycle> holds_up{};  // the start of its access, if that is its core's oldest
    ByteSet may_have_read = 0;
    ByteSet may_have_written = 0;
  };

  bool accept_denial(Cycle cycle, int core, Addr addr, const HomeRequest& requester) override;
  [[nodiscard]] std::optional<Reason> find_conflict(int core) const override;
  [[nodiscard]] std::string_view conflict_rule() const override {
    return "a changed value under a read mark";
  }
  // An access may pass any transaction, as that validates its reads before it commits.
  void check_isolation(const Operation& /*access*/) const override {}
  [[nodiscard]] bool may_ask_to_write(int core, Addr addr) const override;
  [[nodiscard]] bool holds_written_lines(int core) const override { return is_committing(core); }
  [[nodiscard]] std::optional<LineData> prediction_for(const Operation& load) const override;
  void on_begin(int core) override { cores_[core].released.clear(); }
  void on_early_release(const Operation& release) override;
  void on_visible(const Operation& access) override;

  void follow_request(Cycle cycle, Addr addr);
  [[nodiscard]] bool may_be_running(Cycle cycle, int core) const;
  [[nodiscard]] bool may_ask_in_background(Cycle cycle, int core, Addr addr) const;
  void overrule(Cycle cycle, int core, Addr addr, RequestDetails& request);
  void check_guess(Cycle cycle, const Trace& guess) const;

  const CacheView& view_;
  const DptmSettings& settings_;
  std::vector<CoreState> cores_;
  std::unordered_map<Addr, RequestDetails> requests_;
  // For each byte, 1 + the thread that last wrote it.
  std::unordered_map<Addr, std::array<std::uint8_t, kLineBytes>> writers_;
  std::set<Addr> ever_invalidated_;
};

}  // namespace txc
