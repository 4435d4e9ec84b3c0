// The oracle of TokenTM and LiteTM. It sees the machine's own ports, and so judges the handlers
// too: no access may pass another transaction's token, and no signal may abort without a reason.
#pragma once

#include <bitset>

#include "tb/protocols/token/firmware.hpp"
#include "verif/checkers/oracle.hpp"
#include "verif/protocols/token/checker.hpp"
#include "verif/protocols/token/log_checker.hpp"

namespace txc {

class TokenOracle final : public Oracle {
 public:
  TokenOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;
  void check_flushed() const override { tokens_.check_memory(); }

  [[nodiscard]] std::vector<const Attempt*> open_attempts() const override;
  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override { return counts_; }

 private:
  // An access that has trapped, and has yet to get through.
  struct TrappedAccess {
    Addr line = 0;
    bool writes = false;
    Cycle since = 0;
    ByteSet bytes = 0;
    int traps = 0;
  };

  struct HartState {
    TokenAttempt* attempt = nullptr;  // open, or aborted and not yet acknowledged
    std::optional<Cause> pending;
    std::vector<TrappedAccess> trapped_accesses;
    bool in_release_handler = false;
    std::optional<Addr> releasing;  // the line whose tokens that handler may give up
  };

  enum class Reason : std::uint8_t { kNone, kApproximation, kFalseSharing, kTrueSharing };

  struct Verdict {
    Reason reason = Reason::kNone;
    Addr line = 0;
    int winner = 0;

    bool operator<(const Verdict& other) const { return reason < other.reason; }
  };

  void judge(const Operation& operation) override;
  std::optional<Cause> expected_notice(int hart, std::optional<Cause> /*seen*/) override {
    return harts_[hart].pending;
  }
  void follow_modified(const Operation& operation);
  void follow_stop(const Operation& stop);
  static void judge_irrevocable(const Operation& operation, HartState& hart);
  [[nodiscard]] bool reads_uncommitted_line(const Request& escape) const;
  void judge_handler(const Operation& operation, HartState& hart);
  void judge_access(const Operation& access, HartState& hart);
  void judge_instruction(const Operation& operation, HartState& hart);
  void judge_release(const Operation& release, const HartState& hart);
  void release_early(const Operation& operation, HartState& hart);
  void follow_running_thread(const Operation& store);
  void follow_descriptor(const Operation& store);
  void resume_handler(int hart);
  void retire(TokenAttempt& attempt, Cycle cycle);
  void follow_log_store(Cycle cycle, const Trace& store);
  void note_trap(const Operation& trap, HartState& hart);
  void record(const Operation& access, TokenAttempt& attempt);
  void switch_threads(const Operation& operation, HartState& hart);
  void begin(const Operation& operation, HartState& hart);
  void end(TokenAttempt& attempt);
  void count_miss(int core, Addr line);

  // In oracle_conflicts.cpp
  void check_isolation(const Operation& access, const TokenAttempt* own) const;
  void judge_signal(const Operation& signal);
  [[nodiscard]] Reason collision(const TrappedAccess& trapped, const TokenAttempt& holder) const;
  [[nodiscard]] Reason collision(const TrappedAccess& trapped, const TokenAttempt::Use& use) const;
  [[nodiscard]] Verdict reason_to_abort(const TrappedAccess& trapped, int hart,
                                        const TokenAttempt& loser) const;

  [[nodiscard]] int hart_of(const Operation& operation) const {
    return machine().config().hart_of(operation.core, operation.request.hart);
  }

  const CacheView& view_;
  const Memory& committed_;
  TokenAttempts attempts_;
  TokenChecker tokens_;
  LogChecker logs_;
  txc_token_machine layout_;
  std::vector<HartState> harts_;
  std::vector<int> threads_;                         // that the handlers say each hart runs
  std::map<int, HartState> switched_out_;            // what each thread's hart had when it left
  std::map<int, std::pair<Cycle, int>> unfinished_;  // the age of each thread's aborted attempt
  std::vector<Operation> signals_;                   // of this cycle
  std::unordered_map<Addr, std::bitset<kMaxCores>> may_be_modified_;  // in these cores
  std::optional<int> stopper_;  // the hart that has stopped the others
  Cycle stop_ended_ = 0;
  std::map<std::string, std::uint64_t> counts_;
};

}  // namespace txc
