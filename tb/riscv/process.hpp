// A running program: all that its harts and its kernel share.
#pragma once

#include <string>

#include "tb/config.hpp"
#include "tb/riscv/address_space.hpp"
#include "tb/riscv/exec.hpp"
#include "tb/riscv/flat_bus.hpp"
#include "tb/riscv/threads.hpp"

namespace txc::riscv {

struct Process {
  // Loads the executable, and creates the first thread.
  Process(const Invocation& given, const Config& machine, ExecFigures& into);

  // Null at the limit.
  Thread* start_thread(Word pc);
  // A bare program's other harts, if they have not started yet.
  void start_harts();

  // The first of these ends it.
  void exit(int status);
  void fail(const std::string& reason);

  // The instruction at `pc`; `bus` is the hart's. Throws Fault.
  Instruction fetch(Word pc, Bus& bus) {
    if (pc < kSerialLog) {
      const Instruction& known = decoded(pc);
      if (known.kind != Kind::kUndecoded) return known;
    }
    return fetch_anew(pc, bus);
  }
  // The same with no effect on the machine, and no fault.
  std::optional<Instruction> look_ahead(Word pc);
  // FENCE.I: stores may have changed the code, so it must come through a port from now on.
  void forget_code();

  // Ends the program if no thread can ever run again, and else lets time pass until one can.
  void await_a_thread();
  // Like "thread 0 at pc 0x1021c (main+0x1c), thread 1 at ...".
  std::string whereabouts();

  const Invocation& invocation;
  const Executable& executable;
  const Config& config;
  ExecFigures& figures;
  AddressSpace space;
  FlatBus image;
  Threads threads;

  bool has_ended = false;
  bool fast_forwards;
  bool is_measuring = false;
  Cycle clock = 0;  // what the program sees; fast-forwarding and sleep advance it too

  // The one undo log
  const Thread* logger = nullptr;
  Addr log_end = kSerialLog;
  std::vector<std::pair<Addr, Word>> logged_maps;  // and their sizes

 private:
  Instruction& decoded(Word pc) { return code_[pc][pc % kPageBytes / 2]; }
  Instruction fetch_anew(Word pc, Bus& bus);
  Word push_arguments();

  PageTable<std::array<Instruction, kPageBytes / 2>> code_;
  bool code_may_differ_ = false;  // from the image
  bool harts_have_started_ = false;
};

}  // namespace txc::riscv
