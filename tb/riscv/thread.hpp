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
  std::uint8_t status_rd = 0;  // the number of the x register that gets the abort's status
};

struct Thread : RegisterFile {
  Word pc = 0;
  int id = 0;
  std::uint64_t retired = 0;
  Word cycle_offset = 0;  // mcycle less the process's clock; a write to mcycle sets it
  Privileged privileged{};
  Task task{};

  // A single-thread transaction
  int depth = 0;
  bool is_serial = false;  // it runs with plain accesses, under software's lock
  Checkpoint checkpoint{};
  bool backs_off = false;  // from TX_WAIT to its next begin, its time counts as waiting

  // A multithreaded transaction
  int vid = 0;
  std::optional<Checkpoint> recovery{};  // where every abort returns to; MTX_INIT sets it
  std::array<Addr, 4> mtx_registers{};   // written to each core that it moves to

  Word abort_code = 0;  // what it passed to an explicit abort, kept until the status reports it

  // What the core checks before it runs the thread's next instruction
  bool is_new = true;        // no core has been given its `mtx_registers` yet
  bool yields = false;       // it offers its hart to another thread
  bool awaits_turn = false;  // the transaction scheduler keeps it waiting

  bool is_suspended = false;  // it is switched out with operations that a handler has yet to finish

  [[nodiscard]] bool speculates() const { return vid != 0 || (depth > 0 && !is_serial); }
  // The transaction that TimeAccount charges its cycles to, if it is in one.
  [[nodiscard]] std::optional<TimeAccount::Owner> open_attempt() const {
    if (vid != 0) return TimeAccount::of_vid(vid);
    return depth > 0 ? std::optional(id) : std::nullopt;
  }
  Addr& mtx_register(Register which) { return mtx_registers.at(static_cast<std::size_t>(which)); }
};

}  // namespace txc::riscv
