// Routes wires through a grid of two layers, by Lee's algorithm. Each route is one transaction: a
// breadth-first search that reads the grid and fills the thread's own scratch grid, and then the
// walk back, which takes the cells. With its log, that is more than an L1 holds.
#include <fmt/format.h>

#include <set>
#include <vector>

#include "sim/workloads/workloads.hpp"
#include "tb/machine/memory_map.hpp"
#include "tb/support/error.hpp"

namespace txc {
namespace {

class Maze final : public Program {
 public:
  using Program::Program;

  void prepare(Cpu& cpu, Rng& rng) override {
    const int count = setup().threads * setup().iterations;
    if (count > kCells / 8)
      throw InputError(fmt::format("the maze has room for {} routes, not {}", kCells / 8, count));
    for (int cell = 0; cell < kCells; ++cell) {
      cpu.store(owner(cell), 8, 0);
      for (int thread = 0; thread < setup().threads; ++thread) {
        cpu.store(mark(thread, cell), 8, 0);
        cpu.store(queued(thread, cell), 4, 0);
      }
    }
    const auto near = [&](int at) {
      return rng.between(std::max(at - kReach, 0), std::min(at + kReach, kSide - 1));
    };
    while (std::ssize(routes_) < count) {
      const int from = rng.below(kLayer);
      const int row = near(from / kSide);
      const int to = row * kSide + near(from % kSide);
      if (from == to || cpu.load(owner(from), 8) != 0 || cpu.load(owner(to), 8) != 0) continue;
      routes_.push_back({routes_.size() + 1, from, to});
      for (const int end : {from, to}) cpu.store(owner(end), 8, routes_.back().id);
    }
  }

  void run(TxCpu& cpu, Rng& /*rng*/) override {
    for (std::size_t i = cpu.thread_id(); cpu.branch(i < routes_.size()); i += setup().threads) {
      Route& route = routes_[i];
      cpu.atomically([&] { route.steps = search(cpu, route) ? walk_back(cpu, route) : 0; });
    }
  }

  // The grid only fills, so a route that found no way can have none at the end.
  [[nodiscard]] std::string objection(const Memory& memory) const override {
    for (const Route& route : routes_) {
      int owned = 0;
      for (int cell = 0; cell < kCells; ++cell)
        owned += memory.read(owner(cell), 8) == route.id ? 1 : 0;
      if (owned != std::max(route.steps + 1, 2))
        return fmt::format("route {} has {} cells for {} steps", route.id, owned, route.steps);
      if (joined(memory, route, route.steps == 0) != (route.steps != 0))
        return fmt::format("route {} is {}", route.id,
                           route.steps == 0 ? "missing, yet has a way" : "broken");
    }
    return "";
  }

 private:
  static constexpr int kSide = 64;
  static constexpr int kLayer = kSide * kSide;
  static constexpr int kCells = 2 * kLayer;
  static constexpr int kReach = 16;  // of a route, in each direction

  struct Route {
    std::uint64_t id = 0;
    int from = 0;
    int to = 0;
    int steps = 0;  // none if there is no way
  };

  static Addr owner(int cell) { return 0x10'0000 + 8 * cell; }
  // A mark is a route and a distance, so the scratch grid never needs clearing.
  static Addr mark(int thread, int cell) {
    return nth_area(kArenas, kArenaBytes, thread) + 8 * cell;
  }
  static Addr queued(int thread, int index) { return mark(thread, kCells) + 4 * index; }

  static std::vector<int> neighbours(int cell) {
    std::vector<int> cells;
    if (cell % kSide != 0) cells.push_back(cell - 1);
    if (cell % kSide != kSide - 1) cells.push_back(cell + 1);
    if (cell % kLayer >= kSide) cells.push_back(cell - kSide);
    if (cell % kLayer < kLayer - kSide) cells.push_back(cell + kSide);
    cells.push_back((cell + kLayer) % kCells);
    return cells;
  }

  static bool search(TxCpu& cpu, const Route& route) {
    const int thread = cpu.thread_id();
    int tail = 0;
    const auto reach = [&](int cell, std::uint64_t marked) {
      cpu.store(mark(thread, cell), 8, marked);
      cpu.store(queued(thread, tail++), 4, cell);
    };
    reach(route.from, route.id << 32);
    for (int head = 0; cpu.branch(head < tail); ++head) {
      const int cell = static_cast<int>(cpu.load(queued(thread, head), 4));
      const std::uint64_t further = cpu.load(mark(thread, cell), 8) + 1;
      for (const int next : neighbours(cell)) {
        cpu.compute(2);
        if (cpu.branch(cpu.load(mark(thread, next), 8) >> 32 == route.id)) continue;
        if (cpu.branch(next != route.to && cpu.load(owner(next), 8) != 0)) continue;
        reach(next, further);
        if (next == route.to) return true;
      }
    }
    return false;
  }

  static int walk_back(TxCpu& cpu, const Route& route) {
    const int thread = cpu.thread_id();
    const std::uint64_t last = cpu.load(mark(thread, route.to), 8);
    int cell = route.to;
    for (std::uint64_t wanted = last - 1; cpu.branch(truncate(wanted, 4) != 0); --wanted) {
      for (const int next : neighbours(cell)) {
        cpu.compute(2);
        if (cpu.branch(cpu.load(mark(thread, next), 8) != wanted)) continue;
        cpu.store(owner(cell = next), 8, route.id);
        break;
      }
    }
    return static_cast<int>(truncate(last, 4));
  }

  static bool joined(const Memory& memory, const Route& route, bool over_free_cells) {
    std::set<int> seen = {route.from};
    for (std::vector<int> due = {route.from}; !due.empty();) {
      const std::vector<int> cells = neighbours(due.back());
      due.pop_back();
      for (const int next : cells) {
        const std::uint64_t id = memory.read(owner(next), 8);
        if ((id == route.id || (over_free_cells && id == 0)) && seen.insert(next).second)
          due.push_back(next);
      }
    }
    return seen.contains(route.to);
  }

  std::vector<Route> routes_;
};

}  // namespace

std::unique_ptr<Program> make_maze(const Setup& setup) { return std::make_unique<Maze>(setup); }

}  // namespace txc
