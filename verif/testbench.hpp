// One run: a machine with every checker attached.
#pragma once

#include <cstdio>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "tb/cache_view.hpp"
#include "tb/machine.hpp"
#include "tb/model_builder.hpp"
#include "tb/scenario.hpp"
#include "verif/coverage.hpp"
#include "verif/ledger.hpp"

namespace txc {

struct RunOptions {
  Config config;
  std::uint64_t seed = 1;
  std::filesystem::path history{};
  std::filesystem::path timeline{};
  Wave wave{};
  std::vector<Addr> logged_lines{};
  std::FILE* log = stdout;  // for their stories
  bool functional_coverage = false;
  bool line_coverage = false;
  bool skips = true;
  bool profiles = false;
  bool blames_code = false;      // as the requests have true PCs
  bool handles_signals = false;  // so that it leaves whole files; for one run at a time
};

// The figures, like the history, leave out the wind-down at the end of the run.
struct RunResult {
  std::optional<std::string> failure;
  Cycle failed_in = 0;
  Cycle last_cycle = 0;  // of the wind-down
  Cycle cycles = 0;
  Totals totals;
  std::map<std::string, std::uint64_t> counters;
  std::vector<int> unmet_faults;  // as in a scenario's Playback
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
