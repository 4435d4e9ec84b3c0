// All that a thread takes with it from one hart to another.
#pragma once

#include <array>
#include <optional>

#include "tb/linux/task.hpp"
#include "tb/machine/time_account.hpp"
#include "tb/riscv/isa/privileged.hpp"
#include "tb/riscv/isa/registers.hpp"

namespace txc::riscv {

// Where an abort returns to.
struct Checkpoint {
  RegisterFile registers{};
  Word pc = 0;
  std::uint8_t status_register = 0;
};

struct Thread : RegisterFile {
  Word pc = 0;
  int id = 0;
  std::uint64_t retired = 0;
  Word cycle_offset = 0;  // set by a write to mcycle
  Privileged privileged{};
  Task task{};

  // A single-thread transaction
  int depth = 0;
  bool is_serial = false;  // it runs with plain accesses, under software's lock
  Checkpoint checkpoint{};
  bool backs_off = false;  // or waits for the lock; only TimeAccount uses this

  // A multithreaded transaction
  int vid = 0;
  std::optional<Checkpoint> recovery{};  // since MTX_INIT
  std::array<Addr, 4> mtx_registers{};   // a copy of the core's writable registers

  Word abort_code = 0;  // goes into the status of its explicit abort

  // For its hart
  bool is_new = true;
  bool yields = false;
  bool awaits_turn = false;  // the transaction scheduler keeps it waiting

  [[nodiscard]] bool speculates() const { return vid != 0 || (depth > 0 && !is_serial); }
  [[nodiscard]] std::optional<TimeAccount::Owner> open_attempt() const {
    if (vid != 0) return TimeAccount::of_vid(vid);
    return depth > 0 ? std::optional(id) : std::nullopt;
  }
  Addr& mtx_register(Register which) { return mtx_registers.at(static_cast<std::size_t>(which)); }
};

}  // namespace txc::riscv
