// What a workload runs on. Its data lies in simulated memory, and it pays for each instruction.
#pragma once

#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <utility>

#include "tb/machine/memory.hpp"

namespace txc {

// The address of the first load on each side of a branch, if there is one close enough for a
// misprediction to issue it.
struct Paths {
  std::optional<Addr> taken{};
  std::optional<Addr> not_taken{};
};

class Cpu {
 public:
  // Code runs as the program, inside the speculative PC range, or as the system, outside it. The
  // system's accesses are plain even in a transaction, and no abort interrupts them. The kernel is
  // the part of the system that switches threads and takes the timer, so nothing interrupts it.
  enum class Mode : std::uint8_t { kSystem, kProgram, kKernel };

  class ModeGuard {
   public:
    ModeGuard(Cpu& cpu, Mode mode) : cpu_(cpu), outer_(std::exchange(cpu.mode_, mode)) {}
    ModeGuard(const ModeGuard&) = delete;
    ModeGuard& operator=(const ModeGuard&) = delete;
    ~ModeGuard() { cpu_.mode_ = outer_; }

   private:
    Cpu& cpu_;
    Mode outer_;
  };

  Cpu() = default;
  Cpu(const Cpu&) = delete;
  Cpu& operator=(const Cpu&) = delete;
  virtual ~Cpu() = default;

  virtual std::uint64_t load(Addr addr, int size) = 0;
  virtual void store(Addr addr, int size, std::uint64_t value) = 0;
  // Instructions that touch no memory.
  virtual void compute(int instructions) = 0;
  // Returns `taken`. The predictor knows a branch by its line in the source.
  bool branch(bool taken, const Paths& paths = {}, const char* file = __builtin_FILE(),
              int line = __builtin_LINE()) {
    resolve({file, line}, taken, paths);
    return taken;
  }

  virtual int thread_id() = 0;
  // The program cannot go on. Inside a transaction this only aborts, as the fault may come from
  // inconsistent reads.
  [[noreturn]] virtual void fault(const std::string& reason) = 0;

 protected:
  using Site = std::pair<std::string_view, int>;

  virtual void resolve(const Site& site, bool taken, const Paths& paths) = 0;
  void check_access(Addr addr, int size) {
    if (size != 1 && size != 2 && size != 4 && size != 8)
      fault("an access has 1, 2, 4 or 8 bytes, not " + std::to_string(size));
    if (addr % size == 0) return;
    std::ostringstream reason;
    reason << std::showbase << std::hex << addr << std::dec << " is misaligned for " << size
           << " bytes";
    fault(reason.str());
  }
  [[nodiscard]] Mode mode() const { return mode_; }

 private:
  Mode mode_ = Mode::kSystem;
};

}  // namespace txc
