// One run: a machine with every checker attached.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"
#include "tb/model_builder.hpp"
#include "tb/scenario.hpp"
#include "verif/checkers/scoreboard.hpp"
#include "verif/coverage/coverage.hpp"

namespace txc {

struct RunOptions {
  Config config;
  std::uint64_t seed = 1;
  std::filesystem::path history{};
  std::filesystem::path timeline{};
  Wave wave{};
  std::vector<Addr> logged_lines{};
  std::FILE* log = stdout;  // where the events of those lines are printed
  bool functional_coverage = false;
  bool line_coverage = false;
  bool skips = true;
  bool profiles = false;
  bool blames_code = false;               // blame instructions; the requests must have real PCs
  bool handles_signals = false;           // close its files on a signal; only one run at a time may
  std::function<void(Cycle)> progress{};  // is told now and then how far the run has come
};

// Whether a counter holds a maximum, and not a sum.
inline bool is_peak(std::string_view counter) {
  return counter.find(".most_") != std::string::npos ||
         counter.find(".longest_") != std::string::npos;
}

// The figures cover the regions of interest. Like the history, they leave out the wind-down at the
// end of the run.
struct RunResult {
  std::optional<std::string> failure;
  bool is_partial = false;  // the run was cut short
  int signal = 0;           // the signal that cut it short; the caller must raise it
  Cycle failed_in = 0;
  Cycle first_cycle = 0;  // of the first region
  Cycle last_cycle = 0;   // of the wind-down
  Cycle cycles = 0;
  Totals totals;
  std::map<std::string, std::uint64_t> counters;
  std::optional<ThreadFigures> threads;  // if software has kept their account
  std::vector<int> unmet_faults;         // as in a scenario's Playback
  Blame blame;
  Coverage coverage;               // if asked for
  std::optional<Profile> profile;  // likewise
  double seconds = 0;

  // Sums the figures, and keeps the first failure.
  RunResult& operator+=(const RunResult& other);
};

using Driver = std::function<void(Machine& machine, const CacheView& view)>;

// Judges memory at the end of a run. It throws Failure to object.
using Inspector = std::function<void(const Memory& memory)>;

// Lets `driver` run the machine. Then aborts what is open, flushes every cache, and compares memory
// with the golden model. Throws InputError if the model does not build or a file cannot be written.
RunResult run_checked(ModelBuilder& builder, const RunOptions& options, const Driver& driver,
                      const Inspector& inspector = {});

RunResult run_scenario(ModelBuilder& builder, const RunOptions& options, const Scenario& scenario,
                       const Scenario::SweepPoint& point = {});

}  // namespace txc
