// What HMTX software is promised, kept in terms of transactions:
// which value each VID sees, which instructions are refused, and when an abort is due or needless.
//
// oracle.cpp judges aborts, oracle_accesses.cpp the accesses, and oracle_instructions.cpp the rest.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "tb/machine/cache_view.hpp"
#include "tb/machine/counter_names.hpp"
#include "verif/checkers/oracle.hpp"
#include "verif/protocols/hmtx/flight.hpp"

namespace txc {

class HmtxOracle final : public Oracle {
 public:
  HmtxOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const override {
    return flight_.open_attempts();
  }
  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const override {
    return {{counter::kHmtxAbortsAvoided, flight_.aborts_avoided()},
            {counter::kAbortsCapacity, l2_aborts_ + region_aborts_},
            {counter::kAbortsCapacityL2, l2_aborts_},
            {counter::kAbortsCapacityOverflowRegion, region_aborts_}};
  }

 private:
  // What a thread takes with it when it is switched out.
  struct Context {
    int vid = 0;
    bool registered = false;
    bool expired = false;  // another thread has committed its VID
    std::optional<Cause> pending;

    void abort(Cause cause);
    bool operator==(const Context&) const = default;
  };

  struct Saved {
    Context context;
    std::uint64_t aborts = 0;
    std::uint64_t resets = 0;

    bool operator==(const Saved&) const = default;
  };

  // An operation that is outstanding, as it stood when the port took it.
  struct Issued {
    int vid = 0;
    bool doomed = false;
    bool may_mark_at_once = false;       // a peek for which the SLA queue may have no room
    std::vector<Operation> forwarded{};  // loads that have read this store, and share its fate
  };

  struct Thread : Context {
    std::array<std::uint64_t, 4> registers{};
    std::array<Issued, 256> issued;  // by request ID
    // A peek counts only once it retires. Its value must hold when it was made, or at its SLA.
    std::vector<TimedAccess> owing;  // peeks whose SLA is still to be sent
    std::vector<TimedAccess> confirmed;
    std::optional<Cause> must_abort;  // an SLA has failed, or a store that had forwarded
    Addr failed_sla = 0;
    std::optional<Cause> maybe_pending;  // its own mtx_abort may or may not have been this abort

    [[nodiscard]] std::uint64_t reg(Register which) const {
      return registers.at(static_cast<std::size_t>(which));
    }
    [[nodiscard]] bool in_range(const Request& request) const {
      return !is_escape(request) && request.pc >= reg(Register::kPcLow) &&
             request.pc <= reg(Register::kPcHigh);
    }
    void drop_peeks() {
      owing.clear();
      confirmed.clear();
    }
  };

  // Instructions that wait for all SLAs, and so retire the thread's peeks.
  static bool confirms(Op op) {
    return op == Op::kRetire || op == Op::kMtxBegin || op == Op::kMtxCommit || op == Op::kSave;
  }

  [[nodiscard]] std::uint64_t highest_address() const {
    return (std::uint64_t{1} << machine().config().axi.address_bits) - 1;
  }

  // Aborts
  void judge(const Operation& operation) override;
  std::optional<Cause> expected_notice(int core, std::optional<Cause> seen) override;
  void abort(Cycle cycle, Cause cause);
  [[nodiscard]] bool is_justified(Cause cause) const;
  [[nodiscard]] bool may_lack_room(Addr addr) const;
  [[nodiscard]] std::optional<Conflict> find_conflict() const;
  [[nodiscard]] Conflict conflict_of(const Operation& store, int vid) const;

  // Accesses
  static void judge_irrevocable(const Operation& operation, const Thread& thread);
  [[nodiscard]] bool is_forwarded(const Operation& load) const override;
  void judge_memory(const Operation& operation, Thread& thread);
  void judge_forwarded(const Operation& load, Thread& thread);
  void judge_speculative(const Operation& access, Thread& thread);
  void judge_sla(Cycle cycle, const Trace& sla);
  void check_marks(Cycle cycle) const;
  void record(const Operation& access, Thread& thread);
  void retire_peeks(const Operation& instruction, Thread& thread);

  // Instructions
  void judge_instruction(const Operation& operation, Thread& thread);
  void begin(const Operation& operation, Thread& thread);
  void commit(const Operation& operation, Thread& thread);
  void reset(const Operation& operation);
  void read_register(const Operation& operation, const Thread& thread) const;
  bool write_register(const Operation& operation, Addr which, Thread& thread) const;
  void save(const Operation& operation, Context& context);
  void restore(const Operation& operation, Thread& thread);

  const CacheView& view_;
  HmtxFlight flight_;
  std::vector<Thread> threads_;
  std::map<std::uint64_t, Saved> saved_;  // by the word that a save returned, whatever its layout
  Cause last_cause_ = Cause::kOther;
  std::uint64_t l2_aborts_ = 0;
  std::uint64_t region_aborts_ = 0;
  bool out_of_room_ = false;
  bool recovering_ = false;
};

}  // namespace txc
