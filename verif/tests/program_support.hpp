// What the tests of transactional programs share.
#pragma once

#include "sim/runs/bench.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/runtime/host_cpu.hpp"
#include "verif/tests/support.hpp"

namespace txc {

// The workloads for unbounded transactions come last.
inline constexpr auto kKernels = std::span(kPrograms).last<4>();
inline constexpr auto kMicroBenchmarks = std::span(kPrograms).first<kPrograms.size() - 4>();

inline RunResult try_program(Program& program, const Config& config) {
  static ModelBuilder builder({});
  return run_bench(builder, {config}, program);
}

inline RunResult pass_program(Program& program, const Config& config) {
  RunResult result = try_program(program, config);
  EXPECT_EQ(result.failure, std::nullopt);
  return result;
}

// Its threads are the test's own. It keeps the final memory.
class Threads final : public Program {
 public:
  Threads(const Config& config, std::function<void(TxCpu&)> thread)
      : Program({.threads = config.program_threads()}), thread_(std::move(thread)) {}

  void prepare(Cpu& /*cpu*/, Rng& /*rng*/) override {}
  void run(TxCpu& cpu, Rng& /*rng*/) override { thread_(cpu); }
  [[nodiscard]] std::string objection(const Memory& memory) const override {
    end = memory;
    return "";
  }

  mutable Memory end;

 private:
  std::function<void(TxCpu&)> thread_;
};

inline void increment(Cpu& cpu, Addr addr) { cpu.store(addr, 8, cpu.load(addr, 8) + 1); }

// Runs each transaction at once, on the host.
class HostTxCpu final : public TxCpu {
 public:
  explicit HostTxCpu(Memory& memory) : memory_(memory) {}

  std::uint64_t load(Addr addr, int size) override { return memory_.read(addr, size); }
  void store(Addr addr, int size, std::uint64_t value) override {
    if (++stores_ != lost_store) memory_.write(addr, size, value);
  }
  void compute(int /*instructions*/) override {}
  int thread_id() override { return 0; }
  [[noreturn]] void fault(const std::string& reason) override { throw Failure(reason); }
  void atomically(const Body& body) override { body(); }
  bool atomically_unless_cancelled(const Body& /*body*/) override { fault("unused"); }
  [[noreturn]] void cancel() override { fault("unused"); }
  [[nodiscard]] int stores() const { return stores_; }

  int lost_store = 0;

 private:
  void resolve(const Site& /*site*/, bool /*taken*/, const Paths& /*paths*/) override {}

  Memory& memory_;
  int stores_ = 0;
};

}  // namespace txc
