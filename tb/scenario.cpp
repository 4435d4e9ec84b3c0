#include "tb/scenario.hpp"

#include <fmt/format.h>

#include "tb/text.hpp"

namespace txc {

std::vector<Scenario::SweepPoint> Scenario::sweep() const {
  constexpr std::size_t kMostRuns = 100'000;
  std::vector<SweepPoint> points(1);
  for (const Statement& statement : statements) {
    const auto* wait = std::get_if<Wait>(&statement.action);
    if (wait == nullptr || !wait->swept) continue;
    if (wait->most - wait->least >= kMostRuns / points.size()) {
      throw InputError(
          fmt::format("{}: the sweep has more than {} runs", where(statement.line), kMostRuns));
    }
    std::vector<SweepPoint> longer;
    for (const SweepPoint& point : points) {
      for (Cycle length = wait->least; length <= wait->most; ++length) {
        longer.emplace_back(point).push_back(length);
      }
    }
    points = std::move(longer);
  }
  return points;
}

void Scenario::check_threads(int cores) const {
  for (const Statement& statement : statements) {
    std::visit(
        [&](const auto& action) {
          if constexpr (requires { action.thread; }) {
            if (action.thread >= cores) {
              throw InputError(fmt::format("{}: thread t{} has no core; the machine has {}",
                                           where(statement.line), action.thread, cores));
            }
          }
        },
        statement.action);
  }
}

Scenario load_scenario(const std::filesystem::path& path) {
  return parse_scenario(read_text(path), path);
}

}  // namespace txc
