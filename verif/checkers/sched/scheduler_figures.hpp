// The scheduler's counters: its verdicts, the waits that they cause, and how well it predicts.
#pragma once

#include <map>
#include <string>
#include <unordered_set>
#include <vector>

#include "tb/machine/machine.hpp"
#include "verif/checkers/sched/scheduler_model.hpp"

namespace txc {

class SchedulerFigures {
 public:
  explicit SchedulerFigures(const Machine& machine)
      : pages_(machine.pages()), threads_(machine.config().scheduled_threads()) {}

  void count_prediction() { ++predictions_; }
  void count_verdict(int thread, bool serialized);
  void forget_longest_wait() { longest_wait_ = 0; }
  // Once a cycle.
  void count_waits(ThreadSet waiting);

  // `predictor` is as it was just before the attempt opened. Lines are physical addresses.
  void open(int thread, const ThreadPredictor& predictor);
  void access(int thread, Op op, Addr line);
  void commit(int thread);

  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const;

 private:
  // Of one attempt's reads, or its writes.
  struct Lines {
    std::vector<Addr> predicted;
    std::unordered_set<Addr> used;
  };
  struct Accuracy {
    std::uint64_t predicted = 0;
    std::uint64_t correct = 0;
    std::uint64_t used = 0;

    void add(const Lines& lines);
  };
  struct Thread {
    Lines reads;
    Lines writes;
    bool follows_abort = false;
    std::uint64_t waited = 0;  // since its last verdict
  };

  [[nodiscard]] bool is_program_access(Addr line) const {
    return pages_.virtual_of(line) < kRuntimeBase;
  }
  void start(Lines& lines, std::span<const Addr> predicted) const;

  const PageMap& pages_;
  std::vector<Thread> threads_;
  std::uint64_t verdicts_ = 0;
  std::uint64_t serialized_ = 0;
  std::uint64_t predictions_ = 0;
  std::uint64_t wait_cycles_ = 0;
  std::uint64_t longest_wait_ = 0;
  Accuracy reads_;
  Accuracy retry_reads_;
  Accuracy writes_;
};

}  // namespace txc
