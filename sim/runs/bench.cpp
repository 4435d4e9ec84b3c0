#include "sim/runs/bench.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/runs/user_program.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/machine/counter_names.hpp"
#include "tb/runtime/host_cpu.hpp"
#include "tb/runtime/program_runtime.hpp"
#include "tb/support/text.hpp"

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

bool is_source(std::string_view name) {
  return name.ends_with(".cpp") || name.ends_with(".cc") || name.ends_with(".cxx");
}

template <typename Workload, std::size_t kCount>
const Workload& named(const std::array<Workload, kCount>& workloads, std::string_view name) {
  const auto* found = std::ranges::find(workloads, lowercase(name), &Workload::name);
  if (found != workloads.end()) return *found;
  const Choices names = workload_names();
  throw unknown("workload", name, names,
                fmt::format("there are {}, or your own FILE.cpp", fmt::join(names, ", ")));
}

}  // namespace

Choices workload_names() {
  Choices names = names_of(kLoops, &LoopWorkload::name);
  for (const ProgramWorkload& workload : kPrograms) names.emplace_back(workload.name);
  return names;
}

bool is_loop(std::string_view name) {
  if (std::ranges::count(kLoops, lowercase(name), &LoopWorkload::name) != 0) return true;
  if (!is_source(name)) named(kPrograms, name);
  return false;
}

bool has_setting(std::string_view name, std::string_view key) {
  if (key == "bench.misspeculation") return lowercase(name) == "listwalk";
  if (key == "bench.paradigm" || key == "bench.timer") return is_loop(name);
  if (key == "threads" || key == "bench.quantum" || key == "bench.attempts" ||
      key == "bench.backoff" || key == "bench.yield")
    return !is_loop(name);
  if (key == "bench.padded" || key == "bench.mix")
    return !is_loop(name) && (is_source(name) || named(kPrograms, name).is_set);
  return true;
}

std::unique_ptr<Loop> make_loop(std::string_view name, const Config& config, std::uint64_t seed) {
  const LoopWorkload& workload = named(kLoops, name);
  Rng rng(seed, Rng::Stream::kWorkload);
  return workload.make(config.bench.iterations == 0 ? workload.iterations : config.bench.iterations,
                       config, rng);
}

ProgramFactory find_program(std::string_view name) {
  const ProgramWorkload workload = is_source(name) ? ProgramWorkload{} : named(kPrograms, name);
  const ProgramMaker make = is_source(name) ? compile_workload(name) : workload.make;
  return [make, usual = workload.iterations, name = std::string(name)](const Config& config) {
    if (config.traits().keeps_versions) {
      throw InputError(fmt::format(
          "{} needs single-thread transactions, which {} lacks; {} runs it under a lock", name,
          name_of(config.protocol), name_of(kPlainProtocol)));
    }
    return make({.threads = config.program_threads(),
                 .iterations = config.bench.iterations == 0 ? usual : config.bench.iterations,
                 .padded = config.bench.padded,
                 .high_mix = config.bench.mix == Contention::kHigh});
  };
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
  result.totals.fallbacks = figures.fallbacks;
  result.counters[counter::kLoopOutputBytes] = figures.end.output;
  result.counters[counter::kLoopFlightWaits] = figures.flight_waits;
  return result;
}

RunResult run_bench(ModelBuilder& builder, const RunOptions& options, Program& program) {
  ProgramFigures figures;
  RunResult result = run_checked(
      builder, options,
      [&](Machine& machine, const CacheView& /*view*/) {
        run_program(machine, program, options.seed, figures);
      },
      [&](const Memory& memory) {
        const std::string objection = program.objection(memory);
        if (!objection.empty()) throw Failure("the answer is wrong: " + objection);
      });
  result.totals.fallbacks = figures.fallbacks;
  result.counters[counter::kProgramLongestTransaction] = figures.longest;
  return result;
}

}  // namespace txc
