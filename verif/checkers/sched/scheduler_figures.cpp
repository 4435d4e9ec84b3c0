#include "verif/checkers/sched/scheduler_figures.hpp"

#include <algorithm>

#include "tb/machine/counter_names.hpp"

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
  return {{counter::kSchedVerdicts, verdicts_},
          {counter::kSchedSerialized, serialized_},
          {counter::kSchedPredictions, predictions_},
          {counter::kSchedWaitCycles, wait_cycles_},
          {counter::kSchedLongestWait, longest_wait_},
          {counter::kSchedPredictedReads, reads_.predicted},
          {counter::kSchedCorrectReads, reads_.correct},
          {counter::kSchedReadLines, reads_.used},
          {counter::kSchedRetryPredictedReads, retry_reads_.predicted},
          {counter::kSchedRetryCorrectReads, retry_reads_.correct},
          {counter::kSchedRetryReadLines, retry_reads_.used},
          {counter::kSchedPredictedWrites, writes_.predicted},
          {counter::kSchedCorrectWrites, writes_.correct},
          {counter::kSchedWrittenLines, writes_.used}};
}

}  // namespace txc
