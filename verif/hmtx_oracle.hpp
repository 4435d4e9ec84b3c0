// What HMTX software is promised, kept in terms of transactions and not of cache lines' states:
// which value each VID sees, which instructions are refused, and when an abort is due or needless.
#pragma once

#include <bitset>
#include <map>
#include <unordered_map>
#include <vector>

#include "verif/oracle.hpp"

namespace txc {

class HmtxOracle final : public Oracle {
 public:
  HmtxOracle(const Machine& machine, Ledger& ledger)
      : Oracle(machine, ledger), threads_(machine.config().cores) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const override;

 private:
  struct Thread {
    int vid = 0;
    bool registered = false;
    bool expired = false;  // another thread has committed its VID
    std::optional<Cause> pending;
    std::optional<Cause> maybe_pending;  // its own mtx_abort may or may not have been this abort
    std::bitset<256> doomed;             // by request ID
  };

  struct Transaction {
    Attempt attempt;
    Memory writes{};  // each line that it has written, whole
  };

  void judge(const Operation& operation) override;
  std::optional<Cause> expected_notice(int core, std::optional<Cause> seen) override;

  void judge_memory(const Operation& operation, const Thread& thread);
  void judge_instruction(const Operation& operation, Thread& thread);
  void begin(const Operation& operation, Thread& thread);
  void commit(const Operation& operation, Thread& thread);
  void reset(const Operation& operation);
  void abort(Cycle cycle, Cause cause);

  [[nodiscard]] bool is_committed(int vid) const { return vid != 0 && vid <= lcvid_; }
  // The uncommitted VID after `vid` that has accessed the line, if any; else zero.
  [[nodiscard]] int later_accessor(Addr addr, int vid) const;
  [[nodiscard]] bool is_justified(Cause cause) const;
  LineData visible_line(Addr addr, int vid);
  Transaction& transaction(int vid, int core);

  std::vector<Thread> threads_;
  std::map<int, Transaction> open_;
  std::unordered_map<Addr, int> last_accessor_;  // of each line, in this flight
  int lcvid_ = 0;
  bool out_of_room_ = false;
};

}  // namespace txc
