#include "sim/bench.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/workloads/workloads.hpp"
#include "tb/runtime/host_cpu.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

std::string sequential_output(const Loop& loop) {
  Memory memory = initial_memory(loop);
  HostCpu cpu(memory);
  Position position;
  while (!position.done) run_iteration(loop, cpu, position);
  return output_in(memory, position);
}

void check_output(const Loop& loop, const std::string& output, const std::string& expected) {
  if (output != expected) {
    throw Failure(fmt::format(
        "the output differs from the sequential run's at byte {}; it has {} bytes, and that has {}",
        std::ranges::mismatch(output, expected).in1 - output.begin(), output.size(),
        expected.size()));
  }
  if (const std::string objection = loop.objection(output); !objection.empty()) {
    throw Failure("the output is wrong: " + objection);
  }
}

}  // namespace

std::unique_ptr<Loop> make_workload(std::string_view name, const Config& config,
                                    std::uint64_t seed) {
  std::vector<std::string_view> names;
  for (const Workload& workload : kWorkloads) {
    names.push_back(workload.name);
    if (workload.name != lowercase(name)) continue;
    Rng rng(seed, Rng::Stream::kWorkload);
    return workload.make(config.iterations == 0 ? workload.iterations : config.iterations, config,
                         rng);
  }
  throw InputError(
      fmt::format("unknown workload '{}'; there are {}", name, fmt::join(names, ", ")));
}

RunResult run_bench(ModelBuilder& builder, const RunOptions& options, const Loop& loop) {
  const Paradigm paradigm = choose_paradigm(loop, options.config);
  const std::string expected = sequential_output(loop);

  LoopFigures figures;
  RunResult result = run_checked(
      builder, options,
      [&](Machine& machine, const CacheView& /*view*/) {
        run_loop(machine, loop, paradigm, figures);
      },
      [&](const Memory& memory) { check_output(loop, output_in(memory, figures.end), expected); });
  if (figures.cycles != 0) result.cycles = figures.cycles;
  result.totals.fallbacks = figures.fallbacks;
  result.counters["loop.output_bytes"] = figures.end.output;
  result.counters["loop.flight_waits"] = figures.flight_waits;
  return result;
}

}  // namespace txc
