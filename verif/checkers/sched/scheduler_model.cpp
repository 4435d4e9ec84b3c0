#include "verif/checkers/sched/scheduler_model.hpp"

#include <algorithm>
#include <array>

namespace txc {
namespace {

// Long division of polynomials over GF(2), whose coefficients are the bits.
std::uint32_t polynomial_remainder(std::uint32_t dividend, std::uint32_t divisor) {
  while (std::bit_width(dividend) >= std::bit_width(divisor)) {
    dividend ^= divisor << (std::bit_width(dividend) - std::bit_width(divisor));
  }
  return dividend;
}

bool append_if_room(std::vector<Addr>& lines, Addr line, int capacity) {
  if (std::ssize(lines) == capacity) return false;
  lines.push_back(line);
  return true;
}

}  // namespace

std::array<std::uint32_t, 2> ThreadPredictor::bits_of(Addr line) const {
  const std::uint32_t half = config_->sched.filter_bits / 2;  // as a polynomial, x^B
  return {polynomial_remainder(line / kLineBytes, half | 0b01),
          half + polynomial_remainder(line / kLineBytes, half | 0b11)};
}

void ThreadPredictor::start_afresh(bool after_commit) {
  written_.clear();
  signature_.reset();
  if (!after_commit) return;
  predicted_reads_.clear();
  filters_.pop_back();
  filters_.emplace(filters_.begin());
}

bool ThreadPredictor::read(Addr line) {
  const std::uint32_t low = bits_of(line)[0];
  const std::uint32_t high = bits_of(line)[1];
  const auto has_line = [&](const Filter& filter) { return filter[low] && filter[high]; };

  if (has_line(filters_[0])) return false;
  filters_[0].set(low).set(high);

  const std::array weights = {config_->sched.c1, config_->sched.c2, config_->sched.c3};
  int confidence = 0;
  for (int age = 1; age < config_->sched.window; ++age) {
    if (has_line(filters_[age])) confidence += weights.at(age - 1);
  }
  return confidence >= config_->sched.confidence &&
         append_if_room(predicted_reads_, line, config_->sched.reads);
}

bool ThreadPredictor::write(Addr line) {
  if (may_have_written(line) || !append_if_room(written_, line, config_->sched.writes))
    return false;
  for (const std::uint32_t bit : bits_of(line)) signature_.set(bit);
  return true;
}

void ThreadPredictor::commit() {
  last_ = Outcome::kCommit;
  blend_rate(kFullRate);
}

void ThreadPredictor::abort(bool for_conflict) {
  last_ = for_conflict ? Outcome::kConflict : Outcome::kOtherAbort;
  if (for_conflict) blend_rate(0);
}

bool ThreadPredictor::is_contended() const {
  if (config_->is(Scheduler::kPool)) return last_ == Outcome::kConflict;
  if (config_->is(Scheduler::kSerializer)) return last_ == Outcome::kConflict && rival_.has_value();
  return rate_ < config_->sched.threshold;
}

bool ThreadPredictor::may_have_written(Addr line) const {
  return std::ranges::all_of(bits_of(line), [this](std::uint32_t bit) { return signature_[bit]; });
}

void ThreadPredictor::blend_rate(int goal) {
  const int sixteenths = config_->is(Scheduler::kAts) ? config_->sched.ats_memory : 8;
  rate_ = (sixteenths * rate_ + (16 - sixteenths) * goal) / 16;
}

void SchedulerQueues::join(int thread, int queue, ThreadSet others) {
  const ThreadSet awaited = members(queue) | others;
  tickets_[thread] = {queue, awaited};
  if (awaited != 0) waiting_ |= only(thread);
}

void SchedulerQueues::leave(int thread) {
  tickets_[thread] = {};
  for_each_thread(waiting_, [&](int waiter) {
    tickets_[waiter].awaited &= ~only(thread);
    if (tickets_[waiter].awaited == 0) waiting_ &= ~only(waiter);
  });
}

ThreadSet SchedulerQueues::members(int queue) const {
  ThreadSet found = 0;
  for (int thread = 0; thread < std::ssize(tickets_); ++thread) {
    if (tickets_[thread].queue == queue) found |= only(thread);
  }
  return found;
}

}  // namespace txc
