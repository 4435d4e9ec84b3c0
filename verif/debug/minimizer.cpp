// Stalls depend on the seed and the cycle, so the first cuts keep every remaining step in its
// cycle. Later cuts close the gaps, and then each candidate is tried with several seeds, to meet
// the race again.
#include "verif/debug/minimizer.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <utility>

#include "tb/scenario/driver.hpp"

namespace txc {
namespace {

// In simulated cycles, so that the result follows from the command line alone.
constexpr Cycle kMinimizerBudget = 20'000'000;
constexpr std::size_t kShortEnough = 16;
constexpr Cycle kLastWait = 500;

// A cut may leave a step denied by a transaction that never ends. That is no fault of the design.
class DenialWatch final : public Observer {
 public:
  DenialWatch(const Machine& machine, bool& found) : machine_(machine), found_(found) {}

  void on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& /*outputs*/) override {
    constexpr Cycle kPatience = 2000;
    found_ = machine_.is_blocked_by_denial();
    if (!found_) last_free_ = cycle;
    if (cycle > last_free_ + kPatience) throw Failure("standoff");
  }

 private:
  const Machine& machine_;
  bool& found_;
  Cycle last_free_ = 0;
};

struct TrialRun {
  RunResult result;
  bool is_blocked_by_denial = false;
};

TrialRun try_on(ModelBuilder& builder, const RunOptions& run, const Scenario& scenario) {
  TrialRun trial;
  trial.result = run_checked(builder, run, [&](Machine& machine, const CacheView& view) {
    DenialWatch denials(machine, trial.is_blocked_by_denial);
    const Attachment watching(machine, denials);
    play_scenario(scenario, {}, machine, view);
  });
  return trial;
}

// Removes every step of `vid`, and renumbers the later VIDs.
RecordedSteps without_vid(const RecordedSteps& steps, std::uint64_t vid) {
  std::array<std::uint64_t, kMaxCores> current{};
  RecordedSteps rest;
  for (RecordedStep step : steps) {
    Request& request = step.request;
    if (request.op == Op::kMtxBegin) current.at(step.thread) = request.data;
    const bool goes = current.at(step.thread) == vid;
    if (request.op == Op::kMtxCommit) current.at(step.thread) = 0;
    if (request.op == Op::kMtxBegin && request.data > vid) --request.data;
    if (!goes) rest.push_back(step);
  }
  return rest;
}

class Minimizer {
 public:
  Minimizer(ModelBuilder& builder, ModelBuilder* reference, const RunOptions& run,
            std::function<void(const Reduction&)> progress)
      : builder_(builder),
        reference_(run.config.traits().denies_requests ? reference : nullptr),
        progress_(std::move(progress)),
        best_{run.config, run.seed} {}

  std::optional<Reduction> run(const Recording& recording) {
    if (!reproduce(recording)) return std::nullopt;
    keeps_time_ = true;
    seeds_ = 1;
    cut_stretches();
    keeps_time_ = false;
    for (const int seeds : {1, 4, 16}) {
      if (seeds > 4 && best_.steps.size() <= kShortEnough) break;
      for (RecordedSteps before; before != best_.steps;) {
        before = best_.steps;
        seeds_ = seeds;
        cut_stretches();
        cut_lines_and_threads();
        cut_vids();
        simplify();
      }
    }
    return best_;
  }

 private:
  [[nodiscard]] bool is_spent() const { return spent_ >= kMinimizerBudget; }

  bool reproduce(const Recording& recording) {
    constexpr std::size_t kStepsForEachLength = 16'384;
    for (std::size_t length = 64;; length *= 4) {
      seeds_ = std::clamp<int>(static_cast<int>(kStepsForEachLength / length), 2, 32);
      RecordedSteps steps = recording.tail(length);
      // End every transaction, so that no step stays denied. Wait first, as the failure may come
      // after the last step.
      for (int thread = 0; best_.config.traits().denies_requests && thread < best_.config.cores;
           ++thread)
        steps.push_back({thread, {.op = Op::kAbort}, thread == 0 ? kLastWait : 0});

      if (attempt(steps)) return true;
      if (length >= recording.steps.size()) return false;
    }
  }

  // From the end, where the steps after the failure are.
  void cut_stretches() {
    for (std::size_t length = std::bit_floor(best_.steps.size()); length > 0; length /= 2) {
      for (std::size_t end = best_.steps.size(); end > 0; end -= std::min(end, length)) {
        const RecordedStep* last = best_.steps.data() + end;
        cut_those([&](const RecordedStep& step) {
          return &step < last && &step >= last - std::min(end, length);
        });
      }
      if (length > 8) cut_lines_and_threads();
    }
  }

  void cut_lines_and_threads() {
    std::set<Addr> lines;
    std::set<int> threads;
    for (const RecordedStep& step : best_.steps) {
      if (has_address(step.request.op)) lines.insert(line_of(step.request.addr));
      threads.insert(step.thread);
    }
    for (const Addr line : lines) {
      cut_those([&](const RecordedStep& step) {
        return has_address(step.request.op) && line_of(step.request.addr) == line;
      });
    }
    for (const int thread : threads)
      cut_those([&](const RecordedStep& step) { return step.thread == thread; });
  }

  void cut_those(const std::function<bool(const RecordedStep&)>& goes) {
    if (is_spent()) return;
    RecordedSteps rest;
    Cycle freed = 0;
    for (const RecordedStep& step : best_.steps) {
      if (!goes(step))
        rest.emplace_back(step).gap += std::exchange(freed, 0);
      else if (keeps_time_)
        freed += step.gap;
    }
    attempt(rest);
  }

  void cut_vids() {
    for (int vid = best_.config.last_vid(); vid > 0; --vid) attempt(without_vid(best_.steps, vid));
  }

  void simplify() {
    Config steady = best_.config;
    steady.stalls = 0;
    if (best_.config.stalls != 0) attempt(best_.steps, steady);

    change([](RecordedStep& step, std::size_t) { step.gap = 0; });
    change([](RecordedStep& step, std::size_t) {
      step.gap = 0;
      step.background = false;
    });
    change([](RecordedStep& step, std::size_t) { step.request.pc = 0; });
    change([](RecordedStep& step, std::size_t index) {
      Request& request = step.request;
      if (!has_address(request.op)) return;
      request = {.op = writes(request.op) ? Op::kStore : request.op,
                 .addr = request.addr - request.addr % 8,
                 .data = writes(request.op) ? std::min<std::uint64_t>(request.data, index + 1) : 0,
                 .pc = request.pc,
                 .intent = request.intent};
    });
  }

  // Applies a simplification to all steps if the scenario then still fails; or else to each step
  // for which it does.
  void change(const std::function<void(RecordedStep&, std::size_t)>& simpler) {
    RecordedSteps all = best_.steps;
    for (std::size_t i = 0; i < all.size(); ++i) simpler(all[i], i);
    if (attempt(all)) return;
    for (std::size_t i = 0; i < all.size() && !is_spent(); ++i) {
      RecordedSteps steps = best_.steps;
      steps[i] = all[i];
      attempt(steps);
    }
  }

  bool attempt(const RecordedSteps& steps) {
    return steps != best_.steps && attempt(steps, best_.config);
  }

  // If these steps still fail, they become the best reduction so far.
  bool attempt(const RecordedSteps& steps, const Config& config) {
    const std::string text = to_scenario(steps);
    if (text.empty()) return false;
    const Scenario scenario = parse_scenario(text, "");
    const int seeds = config.stalls == 0 ? 1 : seeds_;
    for (int i = 0; i < seeds && !is_spent(); ++i) {
      const std::uint64_t seed = best_.seed + i;
      const auto [result, is_blocked_by_denial] = try_on(builder_, {config, seed}, scenario);
      spent_ += std::max(result.cycles, result.failed_in);
      if (!result.failure || is_blocked_by_denial) continue;
      // Once the fault is mended, the scenario should pass.
      if (reference_ != nullptr &&
          try_on(*reference_, {config, seed}, scenario).is_blocked_by_denial)
        continue;
      best_ = {config, seed, steps,
               result.failure->substr(result.failure->find_first_not_of(":0123456789 "))};
      if (progress_) progress_(best_);
      return true;
    }
    return false;
  }

  ModelBuilder& builder_;
  ModelBuilder* reference_;  // only where a step can be denied
  std::function<void(const Reduction&)> progress_;
  Reduction best_;
  int seeds_ = 1;
  bool keeps_time_ = false;
  Cycle spent_ = 0;
};

}  // namespace

std::optional<Reduction> minimize(ModelBuilder& builder, ModelBuilder* reference,
                                  const RunOptions& run, const Recording& recording,
                                  const std::function<void(const Reduction&)>& progress) {
  return Minimizer(builder, reference, run, progress).run(recording);
}

}  // namespace txc
