// A workload of threads that share memory through single-thread transactions. This header is all
// that one needs: docs/simulate/transactional-workloads.md shows how to write your own.
#pragma once

#include <functional>
#include <string>

#include "tb/runtime/cpu.hpp"
#include "tb/support/rng.hpp"

namespace txc {

class TxCpu : public Cpu {
 public:
  // It may run several times, and be cut short by an exception at any call of the CPU. An attempt
  // that is going to abort may read values that are inconsistent with each other.
  using Body = std::function<void()>;

  // Runs the body as one transaction. Nested calls are part of the outermost.
  virtual void atomically(const Body& body) = 0;
  // The same, but the body may cancel(); it then leaves no trace, and this returns false.
  virtual bool atomically_unless_cancelled(const Body& body) = 0;
  [[noreturn]] virtual void cancel() = 0;
};

struct Setup {
  int threads = 1;
  int iterations = 1;
  bool padded = false;
  bool high_mix = false;
};

class Program {
 public:
  explicit Program(const Setup& setup) : setup_(setup) {}
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program() = default;

  // Fills memory, in no simulated time. The lines that it stores to start in the L2, if they fit.
  virtual void prepare(Cpu& cpu, Rng& rng) = 0;
  // Each thread runs this, with random numbers of its own.
  virtual void run(TxCpu& cpu, Rng& rng) = 0;
  // What is wrong with memory once all threads have ended; empty if nothing is.
  [[nodiscard]] virtual std::string objection(const Memory& memory) const = 0;

  [[nodiscard]] const Setup& setup() const { return setup_; }

 private:
  Setup setup_;
};

}  // namespace txc

// Ends a file that `txsim bench FILE.cpp` is to run.
#define TXC_PROGRAM(Class) \
  extern "C" txc::Program* txc_make_program(const txc::Setup& setup) { return new Class(setup); }
