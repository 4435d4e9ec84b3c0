#include "tb/scenario.hpp"

#include <fmt/format.h>

#include <map>

#include "tb/io/device_map.hpp"
#include "tb/support/files.hpp"

namespace txc {
namespace {

// Follows the threads from core to core. Only one thread may ever use a core, as the core keeps
// that thread's registers.
class CoreAssignment {
 public:
  explicit CoreAssignment(int cores) : cores_(cores) {}

  void follow(const Scenario::SwitchOut& action) {
    require_running(action.thread);
    running_[action.thread] = false;
  }

  void follow(const Scenario::SwitchIn& action) {
    const auto known = running_.find(action.thread);
    if (known == running_.end() || known->second) {
      throw InputError(fmt::format("thread t{} is not switched out", action.thread));
    }
    if (action.core >= cores_) {
      throw InputError(fmt::format("no core {}; the machine has {}", action.core, cores_));
    }
    claim(action.core, action.thread);
    known->second = true;
  }

  void follow(const auto& action) { require_running(action.thread); }

  void require_core(int thread) const {
    if (thread >= cores_)
      throw InputError(fmt::format("thread t{} has no core; the machine has {}", thread, cores_));
  }

 private:
  void require_running(int thread) {
    const auto [known, is_new] = running_.emplace(thread, true);
    require_core(thread);
    if (is_new) claim(thread, thread);
    if (!known->second) throw InputError(fmt::format("thread t{} is switched out", thread));
  }

  void claim(int core, int thread) {
    const int user = users_.emplace(core, thread).first->second;
    if (user != thread) {
      throw InputError(
          fmt::format("thread t{} cannot run on core {}: t{} has used it", thread, core, user));
    }
  }

  int cores_;
  std::map<int, bool> running_;  // by thread
  std::map<int, int> users_;     // by core
};

void require_ports(const Scenario::Statement& statement, const Config& config) {
  const auto* step = std::get_if<Scenario::Step>(&statement.action);
  const auto* dma = std::get_if<Scenario::Dma>(&statement.action);
  const auto* fetch = std::get_if<Scenario::Fetch>(&statement.action);
  const bool resumes = std::holds_alternative<Scenario::DmaResume>(statement.action);
  if ((dma != nullptr || resumes) && config.io.dma == 0) throw InputError("`dma` needs io.dma=1");
  if (fetch != nullptr && config.io.fetch_lines == 0)
    throw InputError("the machine has no fetch ports; set io.fetch_lines");

  const Addr addr = step != nullptr    ? step->request.addr
                    : dma != nullptr   ? dma->request.addr
                    : fetch != nullptr ? fetch->addr.value_or(0)
                                       : 0;
  if (addr >= kRuntimeBase && !is_device(addr, config.io.device_ranges))
    throw InputError(fmt::format("the machine has no device at {:#x}; see io.device_ranges", addr));
}

}  // namespace

std::vector<Scenario::SweepPoint> Scenario::sweep() const {
  constexpr std::size_t kMostRuns = 100'000;
  constexpr std::size_t kMostRanges = 64;
  std::vector<SweepPoint> points(1);
  for (const Statement& statement : statements) {
    const auto* pause = std::get_if<Pause>(&statement.action);
    const auto* wait = pause != nullptr ? &pause->wait : std::get_if<Wait>(&statement.action);
    if (wait == nullptr || !wait->swept) continue;
    if (points.front().size() == kMostRanges) {
      throw InputError(
          fmt::format("{}: the sweep has more than {} ranges", where(statement.line), kMostRanges));
    }
    if ((wait->most - wait->least) / wait->stride >= kMostRuns / points.size()) {
      throw InputError(
          fmt::format("{}: the sweep has more than {} runs", where(statement.line), kMostRuns));
    }
    std::vector<SweepPoint> longer;
    for (const SweepPoint& point : points) {
      for (Cycle length = wait->least; length <= wait->most; length += wait->stride) {
        longer.emplace_back(point).push_back(length);
      }
    }
    points = std::move(longer);
  }
  return points;
}

void Scenario::check(const Config& config) const {
  CoreAssignment assignment(config.harts());
  for (const auto& pc : pc_lines)
    in_context(where(pc.second), [&] { assignment.require_core(pc.first); });
  for (const Statement& statement : statements) {
    in_context(where(statement.line), [&] {
      const auto* step = std::get_if<Step>(&statement.action);
      if (step != nullptr && step->request.op == Op::kMovePage && !config.traits().has_tokens)
        throw InputError("only " + protocols_with(&Traits::has_tokens) +
                         " has a handler that moves a page");
      if (step != nullptr && is_scheduler_op(step->request.op) && !config.schedules())
        throw InputError(fmt::format("`{}` needs a scheduler", name_of(step->request.op)));
      require_ports(statement, config);
      std::visit(
          [&](const auto& action) {
            if constexpr (requires { action.thread; }) assignment.follow(action);
          },
          statement.action);
    });
  }
}

Scenario load_scenario(const std::filesystem::path& path) {
  return parse_scenario(read_text(path), path);
}

}  // namespace txc
