// Executes a thread's instructions, in order. It waits for a load, but not for a store.
//
// hart.cpp has the standard instructions, hart_memory.cpp their fetches and accesses,
// hart_system.cpp the CSRs and traps, and hart_transactions.cpp the custom instructions and aborts.
#pragma once

#include <array>

#include "sdk/include/txcache_abi.h"
#include "tb/linux/process.hpp"

namespace txc::riscv {

class Hart {
 public:
  Hart(Process& process, Bus& bus) : process_(process), bus_(bus) {}

  // Runs one instruction, or takes the trap, the signal or the abort that comes first.
  void step(Thread& thread);

  // Returns the instruction at `pc`, unless fetching it would fault or use the core port.
  std::optional<Instruction> look_ahead(Word pc);

  // For the thread that takes another's place on a core.
  void inherit_predictor(const Hart& last) { predictor_ = last.predictor_; }

 private:
  // Each instruction returns the next PC. One that returns its own PC is tried again.
  Word execute(const Instruction& in);
  void execute_floating_point(const Instruction& in);
  Word branch(const Instruction& in);
  std::optional<Request> first_load_from(Word pc);

  // Memory
  Addr translate(Word addr, int size, Right right);
  Instruction fetch();
  [[nodiscard]] Request access(Op op, Addr addr, int size, Word data = 0) const;
  Request programs_access(Op op, Word addr, int size, Word data = 0);
  Word load(Word addr, int size);
  void store(Word addr, int size, Word value);
  Word atomic(const Instruction& in);
  void post_in_order(const Request& store);

  // The system
  Word execute_system(const Instruction& in);
  Word access_csr(const Instruction& in);
  std::optional<Word> read_csr(int number);
  void write_csr(int number, Word value);
  Word ecall();
  void take_trap(const Fault& fault);
  [[noreturn]] static void illegal(const Instruction& in, std::string_view why = {});

  // Transactions
  Word execute_custom(const Instruction& in);
  Word tx_begin(const Instruction& in);
  void tx_serial(const Instruction& in);
  Word tx_commit(const Instruction& in);
  Word tx_abort(const Instruction& in);
  void tx_release(const Instruction& in);
  void end_serial();
  Word execute_mtx(const Instruction& in);
  bool enter_rtl_for_mtx(const Instruction& in);
  void ask_for_abort(Word code);
  void check_for_abort();
  void take_abort();
  Word restore(const Checkpoint& checkpoint, Word status);

  Process& process_;
  Bus& bus_;
  Thread* thread_ = nullptr;
  Addr last_store_line_ = 0;
  bool kernel_has_run_ = false;                 // since the last load-reserved
  std::array<std::uint8_t, 1024> predictor_{};  // two bits for each PC's low bits
};

}  // namespace txc::riscv
