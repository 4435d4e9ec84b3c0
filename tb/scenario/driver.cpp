#include "tb/scenario/driver.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "tb/traffic/livelock_check.hpp"
#include "tb/traffic/saved_thread.hpp"

namespace txc {
namespace {

std::string describe(const Scenario::Outcome& outcome) {
  if (outcome.value) return fmt::format("{:#x}", *outcome.value);
  if (outcome.cause) return fmt::format("abort {}", name_of(*outcome.cause));
  return std::string(name_of(outcome.status));
}

std::string describe(const std::vector<Scenario::Outcome>& outcomes) {
  std::vector<std::string> each;
  each.reserve(outcomes.size());
  for (const Scenario::Outcome& outcome : outcomes) each.push_back(describe(outcome));
  return fmt::format("{}", fmt::join(each, " or "));
}

// Whether each expected version can be paired off with one that is there.
bool pairs_off(std::span<const std::vector<std::string>> expected,
               const std::vector<std::string>& seen) {
  if (expected.empty()) return seen.empty();
  return std::ranges::any_of(expected.front(), [&](const std::string& alternative) {
    std::vector<std::string> rest = seen;
    const bool found = alternative == "none" || std::erase(rest, alternative) == 1;
    return found && pairs_off(expected.subspan(1), rest);
  });
}

std::string or_none(const std::vector<std::string>& versions) {
  return versions.empty() ? "none" : fmt::format("{}", fmt::join(versions, " "));
}

class Player final : public Observer {
 public:
  Player(const Scenario& scenario, const Scenario::SweepPoint& point, Machine& machine,
         const CacheView& view)
      : scenario_(scenario),
        next_length_(point.begin()),
        machine_(machine),
        ports_(machine.ports()),
        view_(view),
        livelock_(machine, kCyclesForAStep * scenario.statements.size()) {
    std::iota(core_of_.begin(), core_of_.end(), 0);
    acknowledges_ = std::ranges::none_of(scenario.statements, [](const auto& statement) {
      const auto* step = std::get_if<Scenario::Step>(&statement.action);
      return step != nullptr && step->request.op == Op::kAbortAck;
    });
  }

  Playback play() {
    const Attachment attached(ports_, *this);
    const Attachment watching(machine_, livelock_);
    for (const Scenario::Init& init : scenario_.inits) machine_.init(init.addr, init.value);
    try {
      join();
      for (std::size_t index = 0; index < scenario_.statements.size(); ++index) {
        current_ = index;
        livelock_.note_progress();
        std::visit([this](const auto& action) { run(action); }, scenario_.statements[index].action);
      }
      join();
    } catch (const Failure& failure) {
      throw Failure(scenario_.where(scenario_.statements[current_].line) + ": " + failure.what());
    }
    for (const auto& [fault, line] : faults_) {
      if (machine_.memory().will_fail(fault.first, fault.second))
        playback_.unmet_faults.push_back(line);
    }
    return playback_;
  }

  void on_response(const Operation& operation) override {
    livelock_.note_progress();
    if (operation.core >= machine_.config().harts()) return;
    if (operation.request.op == Op::kAbortAck && acknowledges_) {
      acknowledging_[operation.core] = false;
      return release(operation.core);
    }
    if (operation.label == kSwitching) return saved_[saving_[operation.core]].take(operation);
    const Scenario::Step& step = step_at(operation.label);
    if (std::ranges::none_of(step.outcomes,
                             [&](const auto& outcome) { return outcome.allows(operation); })) {
      // An earlier step has already reported this abort. This one was squashed behind it, and runs
      // again.
      if (operation.status == Status::kAbort && acknowledging_[operation.core])
        return issue(operation.label);
      current_ = operation.label;
      throw operation.failure(describe(step.outcomes), operation.outcome());
    }
    if (!step.name.empty()) playback_.named[step.name] = operation;
    if (operation.status == Status::kAbort) acknowledge(operation.core);
  }

 private:
  // A thread's statements that wait for an acknowledgment or a pause. A pause maps to its cycles
  // left.
  using Held = std::map<std::size_t, std::optional<Cycle>>;

  static constexpr std::uint64_t kSwitching = -1;  // a label that is no statement's
  static constexpr Cycle kCyclesForAStep = 1000;   // that a handler may take to undo it

  [[nodiscard]] const Scenario::Step& step_at(std::size_t index) const {
    return std::get<Scenario::Step>(scenario_.statements[index].action);
  }

  void issue(std::size_t index) {
    const int core = core_of_[step_at(index).thread];
    held_[core].emplace(index, std::nullopt);
    release(core);
  }

  // Issues the held steps, up to the first pause.
  void release(int core) {
    auto& held = held_[core];
    while (!acknowledging_[core] && !held.empty() && held.begin()->second.value_or(0) == 0) {
      const auto [index, pause] = *held.begin();
      if (pause && ports_.unanswered(core) != 0) return;
      held.erase(held.begin());
      if (!pause) ports_.issue(core, step_at(index).request, index);
    }
  }

  void tick() {
    ports_.tick();
    for (int core = 0; core < machine_.config().harts(); ++core) {
      if (held_[core].empty() || ports_.unanswered(core) != 0) continue;
      machine_.note_work(core % machine_.config().cores);
      livelock_.note_progress();
      if (auto& pause = held_[core].begin()->second; pause && *pause > 0) --*pause;
      release(core);
    }
  }

  [[nodiscard]] bool is_busy(int core) const {
    return ports_.unanswered(core) != 0 || !held_[core].empty();
  }

  void join() {
    while (!ports_.settled() || !std::ranges::all_of(held_, &Held::empty)) tick();
  }

  void acknowledge(int core) {
    if (acknowledges_ && !std::exchange(acknowledging_[core], true))
      ports_.issue(core, {.op = Op::kAbortAck});
  }

  // Another thread's issued step may be waiting for this thread's transaction to end.
  void finish(int core) {
    while (is_busy(core) || !(ports_.settled() || machine_.is_blocked_by_denial())) tick();
  }

  void run(const Scenario::Step& step) {
    issue(current_);
    if (!step.background) finish(core_of_[step.thread]);
  }

  void run(const Scenario::Dma& step) {
    const Request& request = step.request;
    const Addr lane = request.addr % 8;
    DmaBurst burst{.addr = request.addr, .size = request.size};
    if (writes(request.op)) {
      burst.written = {
          {request.data << 8 * lane, static_cast<std::uint8_t>(strobes_of(request) << lane)}};
    }
    DmaEngine& dma = machine_.peripherals().dma();
    dma.start(burst);
    if (step.background) return;
    run(Scenario::Settle{});
    const std::optional<std::uint64_t> word = dma.result();
    const Status status = dma.unfinished() != 0 ? Status::kTrap
                          : word                ? Status::kOk
                                                : Status::kError;
    expect(step.outcomes, {.core = machine_.config().io_port(),
                           .request = request,
                           .status = status,
                           .data = truncate(word.value_or(0) >> 8 * lane, request.size)});
  }

  void run(const Scenario::DmaResume& /*step*/) {
    machine_.peripherals().dma().resume();
    run(Scenario::Settle{});
  }

  void run(const Scenario::Fetch& step) {
    const int core = core_of_[step.thread];
    FetchUnit& unit = machine_.peripherals().fetch_unit(core);
    step.addr ? unit.fetch(*step.addr) : unit.invalidate();
    if (step.background) return;
    while (!unit.is_idle()) tick();
    if (!step.addr) return;
    expect(step.outcomes, {.core = core,
                           .request = {.addr = *step.addr},
                           .status = unit.result() ? Status::kOk : Status::kError,
                           .data = unit.result().value_or(0)});
  }

  void expect(const std::vector<Scenario::Outcome>& outcomes, Operation seen) const {
    seen.end = machine_.cycle();
    if (std::ranges::none_of(outcomes, [&](const auto& outcome) { return outcome.allows(seen); }))
      throw seen.failure(describe(outcomes), seen.outcome());
  }

  void await(int core) {
    while (is_busy(core)) tick();
  }

  void switch_with(int core, const std::vector<Request>& requests, bool in_background) {
    while (in_background ? !held_[core].empty() : is_busy(core)) tick();
    for (const Request& request : requests) ports_.issue(core, request, kSwitching);
    if (!in_background) await(core);
  }

  void run(const Scenario::SwitchOut& step) {
    const int core = core_of_[step.thread];
    saving_[core] = step.thread;
    std::vector<Request> requests = SavedThread::switch_out(machine_.config().protocol);
    if (step.preempts && machine_.config().traits().has_tokens) requests.front().data = kPreempts;
    switch_with(core, requests, step.background || step.preempts);
    if (!step.background) await(core);
  }

  void run(const Scenario::SwitchIn& step) {
    const int last_core = std::exchange(core_of_[step.thread], step.core);
    await(last_core);
    // A thread that was preempted may have taken its acknowledgment with it.
    std::swap(acknowledging_[last_core], acknowledging_[step.core]);
    machine_.note_thread(step.core, step.thread);
    if (machine_.config().schedules())
      switch_with(step.core, {bind_thread(step.thread)}, step.background);
    switch_with(step.core, saved_[step.thread].switch_in(machine_.config().protocol),
                step.background);
    if (!step.background) finish(step.core);
  }

  Cycle length_of(const Scenario::Wait& wait) { return wait.swept ? *next_length_++ : wait.least; }

  void run(const Scenario::Pause& pause) {
    held_[core_of_[pause.thread]].emplace(current_, length_of(pause.wait));
    release(core_of_[pause.thread]);
  }

  void run(const Scenario::Wait& wait) {
    for (Cycle left = length_of(wait); left > 0; --left) {
      for (int core = 0; core < machine_.config().cores; ++core) machine_.note_work(core);
      livelock_.note_progress();
      tick();
    }
  }

  void run(const Scenario::Join& /*join*/) { join(); }

  void run(const Scenario::Settle& /*settle*/) {
    while (!ports_.settled() && !machine_.is_blocked_by_denial()) tick();
  }

  void run(const Scenario::FailMemory& fault) {
    AxiMemory& memory = machine_.memory();
    const Addr addr = line_of(machine_.pages().physical(fault.addr));
    int& line = faults_[{fault.write, addr}];
    if (memory.will_fail(fault.write, addr)) playback_.unmet_faults.push_back(line);
    line = scenario_.statements[current_].line;
    fault.write ? memory.fail_next_write(addr) : memory.fail_next_read(addr);
  }

  void run(const Scenario::ExpectAbort& check) {
    const int core = core_of_[check.thread];
    // A step that the thread has already issued would meet the abort first.
    if (check.pending) await(core);
    const std::optional<Cause> seen =
        acknowledging_[core] ? std::nullopt : ports_.pending_abort(core);
    if (seen.has_value() != check.pending || (check.cause && check.cause != seen)) {
      throw Failure(
          {machine_.cycle(), core}, "pending abort",
          check.pending ? describe({.status = Status::kAbort, .cause = check.cause}) : "none",
          seen ? describe({.status = Status::kAbort, .cause = seen}) : "none");
    }
    if (seen) acknowledge(core);
    while (seen && acknowledging_[core]) tick();
  }

  void run(const Scenario::ExpectState& check) {
    const int core = core_of_[check.thread];
    std::vector<std::string> seen;
    for (const CachedLine& line : view_.holders(machine_.pages().physical(check.addr))) {
      if (line.cache == core % machine_.config().cores) seen.push_back(line.name());
    }
    if (seen.empty()) seen.emplace_back("I");
    if (!pairs_off({&check.states, 1}, seen)) {
      throw Failure({machine_.cycle(), core, check.addr}, "state",
                    fmt::format("{}", fmt::join(check.states, " or ")), or_none(seen));
    }
  }

  void run(const Scenario::ExpectVersions& check) {
    std::vector<std::string> seen;
    for (const CachedLine& line : view_.holders(check.addr)) {
      if (line.is_version()) seen.push_back(line.name());
    }
    if (pairs_off(check.versions, seen)) return;
    std::vector<std::string> expected;
    for (const auto& version : check.versions)
      expected.push_back(fmt::format("{}", fmt::join(version, "|")));
    throw Failure({.cycle = machine_.cycle(), .addr = check.addr}, "versions", or_none(expected),
                  or_none(seen));
  }

  void run(const Scenario::ExpectNever& check) {
    join();
    std::vector<std::string> seen;
    for (const auto& [name, outcome] : check.results) {
      if (!outcome.allows(playback_.named.at(name))) return;
      seen.push_back(fmt::format("{}={}", name, describe(outcome)));
    }
    throw Failure({machine_.cycle()}, "results", "any others",
                  fmt::format("{}", fmt::join(seen, " ")));
  }

  const Scenario& scenario_;
  Scenario::SweepPoint::const_iterator next_length_;
  Machine& machine_;
  Ports& ports_;
  const CacheView& view_;
  LivelockCheck livelock_;
  std::size_t current_ = 0;
  std::array<int, kMaxCores> core_of_{};
  std::array<SavedThread, kMaxCores> saved_;
  std::array<int, kMaxCores> saving_{};  // the last thread to leave each core
  bool acknowledges_ = true;             // unless the scenario does that itself
  std::array<bool, kMaxCores> acknowledging_{};
  std::array<Held, kMaxCores> held_;
  std::map<std::pair<bool, Addr>, int> faults_;  // the line of the last `fail` of each access
  Playback playback_;
};

}  // namespace

Playback play_scenario(const Scenario& scenario, const Scenario::SweepPoint& point,
                       Machine& machine, const CacheView& view) {
  return Player(scenario, point, machine, view).play();
}

}  // namespace txc
