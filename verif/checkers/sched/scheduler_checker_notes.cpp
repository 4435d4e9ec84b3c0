// The part of SchedulerChecker that follows each note from its hart to Shrink's predictor.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "verif/checkers/sched/scheduler_checker.hpp"

namespace txc {
namespace {

// A hart drops an access once it has so many notes.
constexpr std::size_t kMostAccessNotes = 3;

std::string_view name_of_append(SchedulerStep step) {
  return step == SchedulerStep::kPredictsRead ? "read prediction" : "write note";
}

std::string describe_append(Addr line) { return fmt::format("one of line {:#x}", line); }

}  // namespace

void SchedulerChecker::on_request(const Operation& operation) {
  Request request = operation.request;
  if (operation.core >= config_.cores || !is_access(request.op) ||
      (request.intent != Intent::kFresh && request.intent != Intent::kRepeat))
    return;
  request.addr = line_of(machine_.pages().physical(request.addr));
  harts_.at(config_.hart_of(operation.core, request.hart)).accepted = request;
}

void SchedulerChecker::judge_notes() {
  for (const Trace& take : shown(SchedulerStep::kTakes)) apply(take);
  for (int number = 0; number < std::ssize(harts_); ++number)
    judge_queueing(number, note_of(harts_[number]));
  for (const SchedulerStep step : {SchedulerStep::kPredictsRead, SchedulerStep::kNotesWrite}) {
    for (const Trace& stray : shown(step))
      fail(stray.unit, name_of_append(step), "none", describe_append(stray.addr));
  }
}

std::optional<SchedulerChecker::Note> SchedulerChecker::note_of(HartState& hart) {
  const std::optional<Request> access =
      std::exchange(hart.access, std::exchange(hart.accepted, {}));
  const bool begins = std::exchange(hart.begins, false);
  if (!config_.is(Scheduler::kShrink)) return std::nullopt;
  if (!has_thread(open_, hart.thread)) {
    if (!begins) return std::nullopt;
    return Note{hart.thread, true, !predictors_[hart.thread].follows_abort()};
  }
  if (!access) return std::nullopt;
  figures_.access(hart.thread, access->op, access->addr);
  return Note{hart.thread, false, false, reads(access->op), writes(access->op), access->addr};
}

void SchedulerChecker::judge_queueing(int number, const std::optional<Note>& note) {
  HartState& hart = harts_[number];
  const bool queues = std::ranges::count(shown(SchedulerStep::kQueues), number, &Trace::value) != 0;
  if (queues && !note) fail(hart.thread, "note", "none", "one");
  if (queues && !note->opens && hart.notes.size() >= kMostAccessNotes)
    fail(hart.thread, "note", "none, as the last place is an opening's", "one");
  if (queues) hart.notes.push_back(hart.newest = *note);
  if (queues || !note) return;
  const Note& newest = hart.newest;
  const bool repeats = newest.thread == note->thread && newest.line == note->line &&
                       (newest.reads || !note->reads) && (newest.writes || !note->writes);
  if (note->opens || (!repeats && hart.notes.size() < kMostAccessNotes))
    fail(hart.thread, "note", "one, as its hart has room", "none");
}

void SchedulerChecker::apply(const Trace& take) {
  std::deque<Note>& notes = harts_.at(take.value).notes;
  if (notes.empty() || notes.front().thread != take.unit)
    fail(take.unit, "predictor", "its hart's oldest note", "another");
  if (shrink_check_) fail(take.unit, "predictor", "no change during a verdict", "a note");
  const Note note = notes.front();
  notes.pop_front();
  ThreadPredictor& predictor = predictors_[note.thread];
  if (note.opens) predictor.start_afresh(note.after_commit);
  if (note.reads && predictor.read(note.line)) take_append(SchedulerStep::kPredictsRead, note);
  if (note.writes && predictor.write(note.line)) take_append(SchedulerStep::kNotesWrite, note);
}

// Removes the trace that must be there, so that only stray ones remain.
void SchedulerChecker::take_append(SchedulerStep step, const Note& access) {
  std::vector<Trace>& traces = shown(step);
  if (traces.empty() || traces.back().addr != access.line) {
    fail(access.thread, name_of_append(step), describe_append(access.line),
         traces.empty() ? "none" : describe_append(traces.back().addr));
  }
  traces.pop_back();
}

}  // namespace txc
