// Runs a program on the reference SoC. The cores are RTL, so this only clocks them, and listens.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tb/machine/machine.hpp"

namespace txc::soc {

// The same machine, with the ports that the SoC needs, and with the SoC on them. Throws InputError
// if it cannot have one.
Config configure(Config config, Addr ram_bytes);

struct Invocation {
  Memory image;
  std::string input{};  // for the UART
  std::function<void(char)> print;
  // Without one, a program has hung once it has written nothing for a million cycles, and may run
  // for a hundred million.
  std::optional<Cycle> max_cycles{};
};

struct Outcome {
  std::optional<int> exit_status;
  std::optional<std::string> failure;  // the program's own, if it has ended
  bool has_hung = false;
  std::uint64_t fallbacks = 0;  // in the regions of interest
};

// Returns once every core has stopped. If the program hangs, it throws Failure.
void run(Machine& machine, const Invocation& invocation, Outcome& outcome);

}  // namespace txc::soc
