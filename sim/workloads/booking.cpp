// A travel agency, whose offers and customers are in red-black trees. Most transactions compare
// some offers of each kind and book the cheapest; the others cancel a customer's bookings, or add
// seats.
#include <fmt/format.h>

#include <map>
#include <vector>

#include "sim/workloads/tree.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/machine/memory_map.hpp"

namespace txc {
namespace {

class Booking final : public Program {
 public:
  using Program::Program;

  void prepare(Cpu& cpu, Rng& rng) override {
    for (int kind = 0; kind < kKinds; ++kind) {
      for (Addr key = 0; key < kOffers; ++key) {
        redblack::Tree tree(cpu, root(kind));
        const Addr node = offer(kind, key);
        tree.attach(tree.find(key), node, key);
        cpu.store(node + kPrice, 4, rng.between(50, 500));
        cpu.store(node + kFree, 4, seats_[node] = rng.between(1, 4));
      }
    }
    cpu.store(root(kKinds), 4, 0);
    for (int thread = 0; thread < setup().threads; ++thread) {
      for (int i = 0; i < setup().iterations; ++i) cpu.store(order(thread, i), 4, 0);
    }
  }

  void run(TxCpu& cpu, Rng& rng) override {
    constexpr int kBookkeeping = 60;  // instructions to draw a request
    for (int i = 0; cpu.branch(i < setup().iterations); ++i) {
      const int action = rng.below(10);
      const Addr customer = rng.below(kCustomers);
      Queries queries{};
      for (Addr& key : queries) key = rng.below(kOffers);
      cpu.compute(kBookkeeping);

      int change = 0;
      cpu.atomically([&] {
        if (action == 0) change = -cancel(cpu, customer);
        if (action == 1) add_seats(cpu, queries);
        if (action > 1) change = book(cpu, customer, queries, order(cpu.thread_id(), i));
      });
      booked_ += change;
      for (int kind = 0; action == 1 && kind < kKinds; ++kind)
        ++seats_[offer(kind, queries.at(kind))];
    }
  }

  // Each seat is free, or in one customer's order.
  [[nodiscard]] std::string objection(const Memory& memory) const override {
    std::map<Addr, int> taken;
    int booked = 0;
    std::vector<Addr> due = {static_cast<Addr>(memory.read(root(kKinds), 4))};
    for (std::size_t next = 0; next < due.size() && next <= 2 * std::size_t{kCustomers}; ++next) {
      if (due[next] == 0) continue;
      for (const Addr side : {redblack::kLeft, redblack::kRight})
        due.push_back(memory.read(due[next] + side, 4));
      for (Addr at = memory.read(due[next] + kOrders, 4); at != 0 && booked <= booked_;
           at = memory.read(at + kNextOrder, 4)) {
        ++booked;
        for (int kind = 0; kind < kKinds; ++kind) ++taken[memory.read(at + kSeats + 4 * kind, 4)];
      }
    }
    if (booked != booked_)
      return fmt::format("the customers have {} orders, not {}", booked, booked_);
    for (const auto& [node, seats] : seats_) {
      const std::uint64_t free = memory.read(node + kFree, 4);
      if (std::cmp_not_equal(free + taken[node], seats))
        return fmt::format("the offer at {:#x} has {} seats free and {} taken, of {}", node, free,
                           taken[node], seats);
    }
    return "";
  }

 private:
  static constexpr int kKinds = 3;
  static constexpr Addr kOffers = 512;  // of each kind
  static constexpr Addr kCustomers = 512;
  using Queries = std::array<Addr, std::size_t{3} * kKinds>;

  // An offer is a node with a price and free seats.
  static constexpr Addr kPrice = redblack::kFields;
  static constexpr Addr kFree = kPrice + 4;
  // An order is a line. It has room for a customer's node too, in case this is the first.
  static constexpr Addr kOrders = redblack::kFields;
  static constexpr Addr kNextOrder = 32;
  static constexpr Addr kSeats = 36;

  static Addr root(int tree) { return 0x1'0000 + tree * kLineBytes; }
  static Addr offer(int kind, Addr key) { return 0x10'0000 + (kind * kOffers + key) * 32; }
  static Addr order(int thread, int i) {
    return nth_area(kArenas, kArenaBytes, thread) + i * kLineBytes;
  }

  static Addr find_offer(Cpu& cpu, int kind, Addr key) {
    return redblack::Tree(cpu, root(kind)).find(key).node;
  }
  static void add_free(Cpu& cpu, Addr node, int seats) {
    cpu.store(node + kFree, 4, cpu.load(node + kFree, 4) + seats);
  }

  // All three kinds, or nothing. Returns the number of orders made.
  static int book(Cpu& cpu, Addr customer, const Queries& queries, Addr new_order) {
    std::array<std::pair<std::uint64_t, Addr>, kKinds> cheapest{};
    for (std::size_t q = 0; q < queries.size(); ++q) {
      const int kind = static_cast<int>(q % kKinds);
      const Addr node = find_offer(cpu, kind, queries.at(q));
      if (cpu.branch(cpu.load(node + kFree, 4) == 0)) continue;
      const std::pair bid(cpu.load(node + kPrice, 4), node);
      if (cpu.branch(cheapest.at(kind).second == 0 || bid < cheapest.at(kind)))
        cheapest.at(kind) = bid;
    }
    for (const auto& [price, node] : cheapest) {
      if (cpu.branch(node == 0)) return 0;
    }

    redblack::Tree customers(cpu, root(kKinds));
    const redblack::Tree::Spot spot = customers.find(customer);
    if (cpu.branch(spot.node == 0)) customers.attach(spot, new_order, customer);
    const Addr orders = (spot.node == 0 ? new_order : spot.node) + kOrders;
    for (int kind = 0; kind < kKinds; ++kind) {
      add_free(cpu, cheapest.at(kind).second, -1);
      cpu.store(new_order + kSeats + 4 * kind, 4, cheapest.at(kind).second);
    }
    cpu.store(new_order + kNextOrder, 4, cpu.load(orders, 4));
    cpu.store(orders, 4, new_order);
    return 1;
  }

  // Returns the number of orders cancelled.
  static int cancel(Cpu& cpu, Addr customer) {
    const Addr node = redblack::Tree(cpu, root(kKinds)).find(customer).node;
    if (cpu.branch(node == 0)) return 0;
    int cancelled = 0;
    for (Addr at = cpu.load(node + kOrders, 4); cpu.branch(at != 0);
         at = cpu.load(at + kNextOrder, 4)) {
      for (int kind = 0; kind < kKinds; ++kind)
        add_free(cpu, cpu.load(at + kSeats + 4 * kind, 4), 1);
      ++cancelled;
    }
    if (cpu.branch(cancelled != 0)) cpu.store(node + kOrders, 4, 0);
    return cancelled;
  }

  static void add_seats(Cpu& cpu, const Queries& queries) {
    for (int kind = 0; kind < kKinds; ++kind)
      add_free(cpu, find_offer(cpu, kind, queries.at(kind)), 1);
  }

  // As the threads were told.
  std::map<Addr, int> seats_;
  int booked_ = 0;
};

}  // namespace

std::unique_ptr<Program> make_booking(const Setup& setup) {
  return std::make_unique<Booking>(setup);
}

}  // namespace txc
