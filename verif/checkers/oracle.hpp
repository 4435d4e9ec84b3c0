// Judges every response on the core ports: its order, and whether an error or an abort was due.
// This base is the whole oracle for a machine without transactions, where nothing ever aborts.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "tb/machine/machine.hpp"
#include "verif/checkers/scoreboard.hpp"

namespace txc {

class Oracle : public Observer {
 public:
  Oracle(const Machine& machine, Scoreboard& scoreboard)
      : machine_(machine), scoreboard_(scoreboard) {}

  void on_init(Addr addr, std::uint64_t value) final { scoreboard_.init(addr, value); }
  void on_response(const Operation& operation) final;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  [[nodiscard]] virtual std::vector<const Attempt*> open_attempts() const { return {}; }

  // Whose requests may be taking a line from the core's transaction in this cycle.
  struct Requesters {
    std::vector<int> transactions{};  // their cores
    bool other = false;               // a plain access or a recall
  };
  [[nodiscard]] virtual Requesters requesters_against(int /*core*/) const { return {}; }

  // Judges memory once every cache has been flushed.
  virtual void check_flushed() const {}

  // What only the oracle can count.
  [[nodiscard]] virtual std::map<std::string, std::uint64_t> counters() const { return {}; }

 protected:
  virtual void judge(const Operation& operation);
  // What a hart's abort notice must show, given that it shows `seen`.
  virtual std::optional<Cause> expected_notice(int /*hart*/, std::optional<Cause> /*seen*/) {
    return std::nullopt;
  }

  // Whether the protocol lets this load be answered ahead of older operations on its line.
  [[nodiscard]] virtual bool is_forwarded(const Operation& /*load*/) const { return false; }

  // Memory operations that every protocol's L1 takes: cache maintenance, or an aligned access.
  static bool is_well_formed(const Request& request) {
    return has_address(request.op) && !is_token_op(request.op) && request.op != Op::kEarlyRelease &&
           !is_misaligned(request);
  }
  // Requires that the operation was not refused. Whether a device may fail it is another checker's
  // business.
  static void require_irrevocable(const Operation& operation, std::string_view reason) {
    if (!operation.to_device || operation.status != Status::kError)
      require(operation, Status::kOk, reason);
  }
  static void require(const Operation& operation, Status status, std::string_view reason);
  // Whether memory has failed to read the line since `start`. Each failure excuses one error.
  bool excuses_error(Addr addr, Cycle start);
  // Memory has kept failing a read of the overflow region. The AXI checker checks that claim.
  [[nodiscard]] bool region_is_unreadable() const { return region_is_unreadable_; }
  // Requires that a well-formed operation worked, unless memory failed to read its line meanwhile.
  // Returns whether it is an access that took effect.
  bool took_effect(const Operation& operation);

  [[nodiscard]] const Machine& machine() const { return machine_; }
  Scoreboard& scoreboard() { return scoreboard_; }

 private:
  void check_order(const Operation& operation) const;

  const Machine& machine_;
  Scoreboard& scoreboard_;
  std::array<Addr, 256> reading_{};               // by AXI ID
  std::unordered_map<Addr, Cycle> failed_reads_;  // each excuses one error
  bool region_is_unreadable_ = false;
};

}  // namespace txc
