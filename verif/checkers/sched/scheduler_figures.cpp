#include "verif/checkers/sched/scheduler_figures.hpp"

#include <algorithm>

namespace txc {

void SchedulerFigures::count_verdict(int thread, bool serialized) {
  ++verdicts_;
  if (serialized) ++serialized_;
  threads_[thread].waited = 0;
}

void SchedulerFigures::count_waits(ThreadSet waiting) {
  for_each_thread(waiting, [this](int thread) {
    ++wait_cycles_;
    longest_wait_ = std::max(longest_wait_, ++threads_[thread].waited);
  });
}

void SchedulerFigures::open(int thread, const ThreadPredictor& predictor) {
  start(threads_[thread].reads, predictor.predicted_reads());
  start(threads_[thread].writes, predictor.predicted_writes());
  threads_[thread].follows_abort = predictor.follows_abort();
}

void SchedulerFigures::start(Lines& lines, std::span<const Addr> predicted) const {
  lines.predicted.assign(predicted.begin(), predicted.end());
  std::erase_if(lines.predicted, [this](Addr line) { return !is_program_access(line); });
  lines.used = decltype(lines.used)();  // clear() would sweep as many buckets as it ever had
}

void SchedulerFigures::access(int thread, Op op, Addr line) {
  if (!is_program_access(line)) return;
  if (reads(op)) threads_[thread].reads.used.insert(line);
  if (writes(op)) threads_[thread].writes.used.insert(line);
}

void SchedulerFigures::commit(int thread) {
  reads_.add(threads_[thread].reads);
  if (!threads_[thread].follows_abort) return;
  retry_reads_.add(threads_[thread].reads);
  writes_.add(threads_[thread].writes);
}

void SchedulerFigures::Accuracy::add(const Lines& lines) {
  predicted += lines.predicted.size();
  for (const Addr line : lines.predicted) correct += lines.used.count(line);
  used += lines.used.size();
}

std::map<std::string, std::uint64_t> SchedulerFigures::counters() const {
  return {{"sched.verdicts", verdicts_},
          {"sched.serialized", serialized_},
          {"sched.predictions", predictions_},
          {"sched.wait_cycles", wait_cycles_},
          {"sched.longest_wait", longest_wait_},
          {"sched.predicted_reads", reads_.predicted},
          {"sched.correct_reads", reads_.correct},
          {"sched.read_lines", reads_.used},
          {"sched.retry_predicted_reads", retry_reads_.predicted},
          {"sched.retry_correct_reads", retry_reads_.correct},
          {"sched.retry_read_lines", retry_reads_.used},
          {"sched.predicted_writes", writes_.predicted},
          {"sched.correct_writes", writes_.correct},
          {"sched.written_lines", writes_.used}};
}

}  // namespace txc
