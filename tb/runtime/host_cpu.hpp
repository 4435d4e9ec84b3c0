// Runs a workload on a flat memory, with no RTL and no time, to find what it should produce.
#pragma once

#include "tb/runtime/cpu.hpp"
#include "tb/support/error.hpp"

namespace txc {

class HostCpu final : public Cpu {
 public:
  explicit HostCpu(Memory& memory) : memory_(memory) {}

  std::uint64_t load(Addr addr, int size) override {
    check_access(addr, size);
    return memory_.read(addr, size);
  }
  void store(Addr addr, int size, std::uint64_t value) override {
    check_access(addr, size);
    memory_.write(addr, size, value);
  }
  void compute(int /*instructions*/) override {}
  int thread_id() override { return 0; }
  [[noreturn]] void fault(const std::string& reason) override {
    throw InputError("the workload cannot run: " + reason);
  }

 private:
  void resolve(const Site& /*site*/, bool /*taken*/, const Paths& /*paths*/) override {}

  Memory& memory_;
};

}  // namespace txc
