// Runs a RISC-V program, with a hart on each core port.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tb/linux/executable.hpp"
#include "tb/linux/host_files.hpp"
#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"

namespace txc::riscv {

// `max_cycles` counts this many fast-forwarded instructions as one cycle.
inline constexpr std::uint64_t kFastInstructionsPerCycle = 1000;

struct Invocation {
  const Executable& executable;
  HostFiles& files;
  std::vector<std::string> arguments;  // from argv[0] on
  std::vector<std::string> environment{};
  std::uint64_t seed = 1;
  std::optional<int> threads{};  // that the user has asked for
  bool fast_forwards = false;
  std::optional<Cycle> max_cycles{};
  // Called now and then with the number of instructions fast-forwarded so far.
  std::function<void(std::uint64_t)> progress{};
};

// These cover the regions of interest.
struct ExecCounts {
  std::uint64_t instructions = 0;
  std::uint64_t threads = 0;
  std::uint64_t switches = 0;
  std::uint64_t system_calls = 0;
  std::uint64_t fallbacks = 0;
  std::uint64_t failed_scs = 0;
  std::uint64_t interrupts = 0;
  std::uint64_t wrong_path_loads = 0;
  std::map<std::pair<Addr, Cause>, std::uint64_t> aborts;  // by PC and cause
};

// Kept up to date as the program runs, for the report only.
struct ExecFigures {
  std::optional<int> exit_status;
  std::optional<std::string> failure;  // the program's own failure, never a checker's
  bool has_hit_limit = false;
  std::uint64_t fast_forwarded = 0;
  ExecCounts counts;
};

// The machine must be fresh. However the program ends, this returns; it throws Failure if a checker
// objects.
void exec(Machine& machine, const CacheView& view, const Invocation& invocation,
          ExecFigures& figures);

}  // namespace txc::riscv
