// Runs a program's threads on one hart and its core port. The hart keeps its thread, running or
// asleep, until another thread needs the hart.
#pragma once

#include <optional>
#include <span>

#include "tb/riscv/hart.hpp"
#include "tb/riscv/port_bus.hpp"

namespace txc::riscv {

class Core {
 public:
  // `contexts` holds the saved context of each thread that is switched out, by thread number.
  Core(Process& process, int port, std::span<std::optional<Word>> contexts);

  // Returns false once the hart has stopped, because the program has ended or is to fast-forward.
  bool run_a_cycle() {
    fiber_.resume();
    return !fiber_.has_ended() && !is_parked_;
  }
  // Records in the TimeAccount what the hart has spent that cycle on.
  void charge_cycle();

 private:
  void run();
  void park();
  void work();
  void switch_to(Thread& next);
  void set_mtx_registers();

  Process& process_;
  Machine& machine_;
  int port_;
  std::span<std::optional<Word>> contexts_;
  Thread* thread_;
  PortBus bus_;
  Hart hart_;
  Kernel kernel_;
  bool is_parked_ = false;
  bool is_switching_ = false;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

}  // namespace txc::riscv
