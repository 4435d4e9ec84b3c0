#include "verif/checkers/sched/scheduler_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace txc {
namespace {

std::string describe_rival(std::uint64_t rival) {
  return rival == 0 ? "a note of none" : fmt::format("a note of thread {}", rival - 1);
}

std::string describe_verdict(bool serializes) { return serializes ? "serialized" : "free"; }

std::string describe_line_step(Addr line) { return fmt::format("one of line {:#x}", line); }

}  // namespace

SchedulerChecker::SchedulerChecker(const Machine& machine, const Oracle& oracle)
    : machine_(machine),
      oracle_(oracle),
      config_(machine.config()),
      figures_(machine),
      predictors_(config_.scheduled_threads(), ThreadPredictor(config_)),
      queues_(config_.scheduled_threads()) {
  for (int hart = 0; hart < config_.harts(); ++hart) {
    harts_.push_back({.thread = hart, .next_thread = hart});
  }
  for (int thread = 0; thread < config_.scheduled_threads(); ++thread) {
    if (predictors_[thread].is_contended()) contended_ |= only(thread);
  }
}

void SchedulerChecker::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind != Trace::Kind::kSchedule) return;
  if (!is_thread(trace.unit) || trace.slot >= steps_.size()) {
    throw Failure({cycle}, "scheduler's trace", "a step for a thread",
                  fmt::format("step {} for number {}", trace.slot, trace.unit));
  }
  steps_[trace.slot].push_back(trace);
}

void SchedulerChecker::on_cycle(Cycle /*cycle*/, const Inputs& /*inputs*/,
                                const Outputs& /*outputs*/) {
  begin_rules_ = {.unjudged = contended_ & ~open_ & ~judged_, .waiting = queues_.waiting()};
  figures_.count_waits(begin_rules_.waiting);
  collect_notices();

  // Verdicts come first, as they look at what the rest changes.
  for (const Trace& draw : shown(SchedulerStep::kDraws)) judge_draw(draw);
  for (const Trace& check : shown(SchedulerStep::kChecks)) judge_check(check);
  for (const Trace& verdict : shown(SchedulerStep::kFrees)) judge_verdict(verdict.unit, false);
  for (const Trace& verdict : shown(SchedulerStep::kSerializes)) judge_verdict(verdict.unit, true);
  judge_rivals();
  judge_notes();

  const ThreadSet ending = open_ & (events_.commits | events_.aborts | events_.forfeits);
  const ThreadSet opening = events_.begins & ~open_;
  for_each_thread(ending | events_.forfeits, [this](int thread) { queues_.leave(thread); });
  for_each_thread(ending, [this](int thread) { end_attempt(thread); });
  for_each_thread(opening, [this](int thread) { open_attempt(thread); });
  judged_ &= ~(opening | events_.forfeits);
  for (HartState& hart : harts_) hart.thread = hart.next_thread;

  for (std::vector<Trace>& traces : steps_) traces.clear();
  signals_.clear();
  events_ = {};
}

void SchedulerChecker::judge_draw(const Trace& draw) {
  const int thread = draw.unit;
  if (!config_.is(Scheduler::kShrink)) fail(thread, "draw", "none, as only Shrink draws", "one");
  if (shrink_check_) {
    fail(thread, "draw", fmt::format("the verdict for thread {} first", shrink_check_->thread),
         "one");
  }
  require_candidate(thread, "draw");
  if (std::cmp_greater_equal(draw.value, config_.program_threads())) {
    fail(thread, "draw", fmt::format("less than {}", config_.program_threads()),
         fmt::format("{}", draw.value));
  }

  ShrinkCheck& progress =
      shrink_check_.emplace(ShrinkCheck{.thread = thread, .last_step = machine_.cycle()});
  const int queued = std::popcount(queues_.members(SchedulerQueues::kLock));
  if (config_.sched.affinity && std::cmp_greater(draw.value, queued)) return;
  figures_.count_prediction();
  const ThreadPredictor& predictor = predictors_[thread];
  if (config_.sched.rivals && predictor.rival())
    progress.obstacles = open_ & only(*predictor.rival());
  if (progress.obstacles != 0) return;
  for (const auto lines : {predictor.predicted_reads(), predictor.predicted_writes()}) {
    progress.unchecked.insert(progress.unchecked.end(), lines.begin(), lines.end());
  }
}

void SchedulerChecker::judge_check(const Trace& check) {
  ShrinkCheck& progress = shrink_check_of(check.unit, "check");
  if (progress.unchecked.empty() || progress.unchecked.front() != check.addr) {
    fail(
        check.unit, "check",
        progress.unchecked.empty() ? "the verdict" : describe_line_step(progress.unchecked.front()),
        describe_line_step(check.addr));
  }
  if (std::exchange(progress.last_step, machine_.cycle()) == machine_.cycle()) {
    fail(check.unit, "check", "a cycle of its own", "it with the draw or another check");
  }
  progress.unchecked.erase(progress.unchecked.begin());
  for_each_thread(open_, [&](int other) {
    if (predictors_[other].may_have_written(check.addr)) progress.obstacles |= only(other);
  });
  if (progress.obstacles != 0) progress.unchecked.clear();
}

void SchedulerChecker::judge_verdict(int thread, bool serializes) {
  require_candidate(thread, "verdict");
  if (shown(SchedulerStep::kFrees).size() + shown(SchedulerStep::kSerializes).size() > 1) {
    fail(thread, "verdict", "one at a time", "several");
  }
  bool expected = true;
  ThreadSet obstacles = 0;
  if (config_.is(Scheduler::kShrink)) {
    const ShrinkCheck& progress = shrink_check_of(thread, "verdict");
    if (!progress.unchecked.empty()) {
      fail(thread, "verdict",
           fmt::format("a check of line {:#x} first", progress.unchecked.front()),
           describe_verdict(serializes));
    }
    obstacles = progress.obstacles;
    expected = obstacles != 0;
    shrink_check_.reset();
  }
  if (serializes != expected) {
    fail(thread, "verdict", describe_verdict(expected), describe_verdict(serializes));
  }

  figures_.count_verdict(thread, serializes);
  judged_ |= only(thread);
  events_.forfeits &= ~only(thread);  // too early to withdraw this verdict
  if (serializes) enqueue(thread, obstacles);
}

void SchedulerChecker::require_candidate(int thread, std::string_view step) const {
  if (!has_thread(contended_, thread)) fail(thread, step, "none, as it is not contended", "one");
  if (has_thread(open_, thread)) fail(thread, step, "none, as its attempt is open", "one");
  if (has_thread(judged_, thread)) fail(thread, step, "none, as it has a verdict", "one");
  if (!has_begin_outstanding(thread)) fail(thread, step, "none without an outermost begin", "one");
}

bool SchedulerChecker::has_begin_outstanding(int thread) const {
  for (int core = 0; core < config_.cores; ++core) {
    for (const Operation& operation : machine_.outstanding(core)) {
      if (operation.request.op != Op::kBegin) continue;
      const HartState& hart = harts_.at(config_.hart_of(core, operation.request.hart));
      if (hart.thread == thread && hart.depth == 0 && !hart.aborting) return true;
    }
  }
  return false;
}

SchedulerChecker::ShrinkCheck& SchedulerChecker::shrink_check_of(int thread,
                                                                 std::string_view step) {
  if (!shrink_check_ || shrink_check_->thread != thread)
    fail(thread, step, "none without a draw", "one");
  return *shrink_check_;
}

void SchedulerChecker::enqueue(int thread, ThreadSet obstacles) {
  const std::optional<int> rival = predictors_[thread].rival();
  if (config_.is(Scheduler::kSerializer) && rival) {
    queues_.join(thread, queues_.queue_of(*rival).value_or(*rival), open_ & only(*rival));
  } else {
    queues_.join(thread, SchedulerQueues::kLock, config_.sched.rivals ? obstacles : 0);
  }
}

void SchedulerChecker::collect_notices() {
  for (int number = 0; number < std::ssize(harts_); ++number) {
    HartState& hart = harts_[number];
    const std::optional<Cause> notice = machine_.pending_abort(number);
    hart.aborting = notice.has_value();
    if (!notice) continue;
    hart.depth = 0;
    events_.aborts |= only(hart.thread);
    if (notice == Cause::kConflict) events_.conflicts |= only(hart.thread);
  }
}

// Of several signals to one thread in a cycle, any may be the last.
void SchedulerChecker::judge_rivals() {
  const std::vector<Trace>& notes = shown(SchedulerStep::kNotesRival);
  for (const Signal& signal : signals_) {
    if (std::ranges::count(notes, signal.loser, &Trace::unit) == 0) {
      fail(signal.loser, "rival", describe_rival(signal.rival), "no note");
    }
  }
  for (const Trace& note : notes) {
    require_possible_rival(note);
    beaten_ |= only(note.unit);
    predictors_[note.unit].set_rival(
        note.value == 0 ? std::nullopt : std::optional(static_cast<int>(note.value - 1)));
  }
}

void SchedulerChecker::require_possible_rival(const Trace& note) const {
  const auto require_that = [&](bool holds, const char* expected) {
    if (!holds) fail(note.unit, "rival", expected, describe_rival(note.value));
  };
  const auto is_noted = [&](const Signal& signal) {
    return signal.loser == note.unit && signal.rival == note.value;
  };
  require_that(has_thread(open_, note.unit), "no note, as it has no attempt open");
  if (config_.traits().has_tokens) {
    require_that(std::ranges::any_of(signals_, is_noted), "only what a signal of this cycle names");
  } else {
    require_that(names_a_requester(note), "a note of whoever is taking one of its lines");
  }
}

bool SchedulerChecker::names_a_requester(const Trace& note) const {
  const auto loser = std::ranges::find_if(
      harts_, [&](const HartState& hart) { return hart.thread == note.unit && !hart.is_vacant; });
  if (loser == harts_.end()) return false;
  const Oracle::Requesters requesters_against =
      oracle_.requesters_against(static_cast<int>(loser - harts_.begin()));
  if (note.value == 0) return requesters_against.other;
  return std::ranges::any_of(requesters_against.transactions, [&](int core) {
    return std::cmp_equal(harts_[core].thread + 1, note.value);
  });
}

void SchedulerChecker::end_attempt(int thread) {
  ThreadPredictor& predictor = predictors_[thread];
  if (has_thread(events_.commits, thread)) {
    predictor.commit();
    figures_.commit(thread);
  } else {
    // With validation by value, a wrong prediction is a conflict too, and has no winner.
    if (config_.traits().buffers_writes && !config_.traits().validates_values &&
        has_thread(events_.conflicts & ~beaten_, thread))
      fail(thread, "rival", "a note of who has aborted it", "no note");
    // A forfeit counts as a conflict, unless a notice gives the cause.
    predictor.abort(has_thread(events_.conflicts | ~events_.aborts, thread));
  }
  open_ &= ~only(thread);
  contended_ &= ~only(thread);
  if (predictor.is_contended()) contended_ |= only(thread);
}

void SchedulerChecker::open_attempt(int thread) {
  figures_.open(thread, predictors_[thread]);
  predictors_[thread].open();
  open_ |= only(thread);
  beaten_ &= ~only(thread);
}

void SchedulerChecker::fail(int thread, std::string_view subject, const std::string& expected,
                            const std::string& seen) const {
  throw Failure({machine_.cycle()}, fmt::format("scheduler's {} for thread {}", subject, thread),
                expected, seen);
}

}  // namespace txc
