// All that a thread takes with it from one hart to another.
#pragma once

#include <array>
#include <optional>

#include "tb/error.hpp"
#include "tb/riscv/alu.hpp"

namespace txc::riscv {

inline constexpr Cycle kNever = ~Cycle{0};

// Where an abort returns to.
struct Checkpoint {
  Registers x{};
  Word pc = 0;
  std::uint8_t status_register = 0;
};

struct Thread {
  Registers x{};
  Word pc = 0;
  int id = 0;
  std::uint64_t retired = 0;

  // Machine mode
  Word mstatus = 0;
  Word mtvec = 0;
  Word mscratch = 0;
  Word mepc = 0;
  Word mcause = 0;
  Word mtval = 0;

  // A single-thread transaction
  int depth = 0;
  bool is_serial = false;  // it runs with plain accesses, under software's lock
  Checkpoint checkpoint{};

  // HMTX
  int vid = 0;
  std::optional<Checkpoint> recovery{};  // since MTX_INIT
  std::array<Addr, 4> hmtx_registers{};  // what the core's writable ones hold

  Word abort_notes = 0;  // for the status of the abort that it has asked for

  // The kernel's
  bool is_new = true;
  bool yields = false;
  bool awaits_turn = false;  // of the scheduler
  std::optional<Addr> sleeps_on{};
  Cycle deadline = kNever;
  std::uint64_t place_in_line = 0;

  [[nodiscard]] bool speculates() const { return vid != 0 || (depth > 0 && !is_serial); }
  Addr& hmtx(Register which) { return hmtx_registers.at(static_cast<std::size_t>(which)); }
};

}  // namespace txc::riscv
