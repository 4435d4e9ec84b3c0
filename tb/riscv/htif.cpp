#include "tb/riscv/htif.hpp"

#include <fmt/format.h>

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {

// The top two bytes of a command name a device and its operation. Device 0 takes an exit status
// with the lowest bit set, or else the address of a system call's number and arguments.
void serve_htif(Process& process, Thread& thread, Bus& bus, Word command) {
  constexpr Word kPutCharacter = 0x0101;
  constexpr Word kWriteCall = 64;
  constexpr Word kExitCall = 93;
  const Executable& executable = process.executable;
  const Word device = command >> 48;
  if (command == 0) return;
  if (device == 0 && command % 2 == 1) return process.exit(static_cast<int>(command / 2));

  SystemCall call(process, thread, bus);
  bus.fence();
  try {
    if (device == kPutCharacter) {
      process.files.write(1, std::string(1, static_cast<char>(command)));
    } else {
      const auto [number, first, second, third] = call.load<std::array<Word, 4>>(command);
      if (number == kExitCall) return process.exit(static_cast<int>(first));
      call.store(command, number == kWriteCall ? process.files.write(static_cast<int>(first),
                                                                     call.copy_in(second, third))
                                               : unsupported_call(process, number));
    }
    call.store<Word>(executable.tohost.value_or(0), 0);
    if (device == 0 && executable.fromhost) call.store<Word>(*executable.fromhost, 1);
  } catch (const Errno&) {
    process.fail(fmt::format("pc {}: {:#x} in tohost is no exit, character or system call",
                             executable.describe(thread.pc), command));
  }
}

}  // namespace txc::riscv
