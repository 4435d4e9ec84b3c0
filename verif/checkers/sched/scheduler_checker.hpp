// Holds the scheduler to a model of docs/protocols/schedulers.md, decision by decision.
//
// scheduler_checker.cpp judges the verdicts, scheduler_checker_notes.cpp what Shrink's predictor
// takes note of, and scheduler_checker_responses.cpp the ports.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "tb/machine/machine.hpp"
#include "verif/checkers/oracle.hpp"
#include "verif/checkers/sched/scheduler_figures.hpp"
#include "verif/checkers/sched/scheduler_model.hpp"

namespace txc {

// All that a cycle shows follows from the state at its start. So traces and responses are only
// collected, and on_cycle judges them before it changes the model.
class SchedulerChecker final : public Observer {
 public:
  SchedulerChecker(const Machine& machine, const Oracle& oracle);

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_request(const Operation& operation) override;
  void on_response(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  void on_region(Boundary boundary) override {
    if (boundary != Boundary::kEnd) figures_.forget_longest_wait();
  }

  [[nodiscard]] std::map<std::string, std::uint64_t> counters() const {
    return figures_.counters();
  }

 private:
  // What a hart tells the predictor.
  struct Note {
    int thread = 0;
    bool opens = false;
    bool after_commit = false;
    bool reads = false;
    bool writes = false;
    Addr line = 0;
  };
  struct HartState {
    int thread = 0;
    int next_thread = 0;     // from the end of this cycle
    int depth = 0;           // of its transaction, which a forfeit does not end
    bool aborting = false;   // as on_cycle last saw
    bool is_vacant = false;  // `thread` has been switched out, and may now run on another hart
    std::optional<Request> accepted{};  // the access that its port takes in this cycle
    std::optional<Request> access{};    // and in the last
    bool begins = false;                // in this cycle
    std::deque<Note> notes{};           // that the predictor has yet to apply
    Note newest{};
  };
  // The threads whose begin may not succeed.
  struct BeginRules {
    ThreadSet unjudged = 0;  // contended, between attempts, and with no verdict
    ThreadSet waiting = 0;
  };
  struct Events {
    ThreadSet begins = 0;
    ThreadSet commits = 0;  // outermost
    ThreadSet aborts = 0;
    ThreadSet conflicts = 0;  // of those aborts
    ThreadSet forfeits = 0;
  };
  struct Signal {
    int loser;
    std::uint64_t rival;  // as a trace has it
  };
  // Shrink's progress from a draw to its verdict, which is due once no line is left to check.
  struct ShrinkCheck {
    int thread = 0;
    Cycle last_step = 0;
    std::vector<Addr> unchecked{};
    ThreadSet obstacles = 0;  // the open attempts for whose sake the thread must be queued
  };

  // Responses
  void collect_signal(const Request& signal);
  void follow_transaction(const Operation& operation, HartState& hart);
  void judge_begin(const Operation& begin, HartState& hart);
  void judge_instruction(const Operation& operation, HartState& hart);
  static void require(const Operation& operation, Status status, std::string_view reason);

  // Verdicts
  void judge_draw(const Trace& draw);
  void judge_check(const Trace& check);
  void judge_verdict(int thread, bool serializes);
  void require_candidate(int thread, std::string_view step) const;
  ShrinkCheck& shrink_check_of(int thread, std::string_view step);
  void enqueue(int thread, ThreadSet obstacles);

  // Attempts
  void collect_notices();
  void judge_rivals();
  void require_possible_rival(const Trace& note) const;
  [[nodiscard]] bool names_a_requester(const Trace& note) const;
  void end_attempt(int thread);
  void open_attempt(int thread);

  // Notes
  void judge_notes();
  std::optional<Note> note_of(HartState& hart);
  void judge_queueing(int number, const std::optional<Note>& note);
  void apply(const Trace& take);
  void take_append(SchedulerStep step, const Note& access);

  std::vector<Trace>& shown(SchedulerStep step) {
    return steps_.at(static_cast<std::size_t>(step));
  }
  [[nodiscard]] bool is_thread(std::uint64_t number) const { return number < predictors_.size(); }
  [[nodiscard]] bool has_begin_outstanding(int thread) const;
  [[noreturn]] void fail(int thread, std::string_view subject, const std::string& expected,
                         const std::string& seen) const;

  const Machine& machine_;
  const Oracle& oracle_;
  const Config& config_;
  SchedulerFigures figures_;

  std::vector<HartState> harts_;
  // By the word that a save returned, which is all that a restore goes by.
  std::unordered_map<std::uint64_t, int> saved_depths_;

  std::vector<ThreadPredictor> predictors_;
  SchedulerQueues queues_;
  ThreadSet open_ = 0;
  ThreadSet contended_ = 0;
  ThreadSet judged_ = 0;
  ThreadSet beaten_ = 0;  // a rival, or none, has been noted for the open attempt
  std::optional<ShrinkCheck> shrink_check_;
  BeginRules begin_rules_;  // at the start of the cycle that on_cycle last saw

  // Of this cycle
  std::array<std::vector<Trace>, static_cast<std::size_t>(SchedulerStep::kSerializes) + 1> steps_;
  std::vector<Signal> signals_;
  Events events_;
};

}  // namespace txc
