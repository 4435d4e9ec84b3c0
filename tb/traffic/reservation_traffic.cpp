#include "tb/traffic/reservation_traffic.hpp"

#include <algorithm>
#include <vector>

namespace txc {
namespace {

class Round final : public Observer {
 public:
  Round(Machine& machine, Rng& rng)
      : config_(machine.config()), ports_(machine.ports()), rng_(rng), attached_(ports_, *this) {
    for (int number = 0; number < config_.harts(); ++number) {
      harts_.push_back(
          {.role = rng.pick({Role::kIdle, Role::kLoops, Role::kStreams, Role::kSteals}),
           .line = line(rng.below(kLoopLines)),
           .window = rng.pick({1, 1, config_.l1.mshrs + 6}),
           .stray_loads = rng.pick({0, 0, 1, config_.l1.ways + 1}),
           .pause = rng.below(kLongestPause + 1)});
    }
    harts_[rng.below(config_.harts())].role = Role::kLoops;
  }

  void play() {
    while (std::ranges::count(harts_, Role::kLoops, &Hart::role) != 0) {
      for (int number = 0; number < std::ssize(harts_); ++number) step(number, harts_[number]);
      ports_.tick();
    }
    ports_.settle();
  }

  void on_response(const Operation& operation) override {
    Hart& hart = harts_[operation.core];
    const Op op = operation.request.op;
    if (hart.role != Role::kLoops || (op != Op::kLr && op != Op::kSc)) return;
    const bool is_ok = operation.status == Status::kOk;
    hart.is_waiting = false;
    hart.is_reserved = is_ok && op == Op::kLr;
    hart.cycles_left = hart.pause;
    if (is_ok && op == Op::kSc && !operation.unreserved) hart.role = Role::kIdle;
  }

 private:
  enum class Role : std::uint8_t {
    kIdle,
    kLoops,
    kStreams,  // loads and stores other lines of the set
    kSteals,   // takes a loop's line, or pushes it out
  };

  // A hart behaves the same way all round, so that whatever fails a loop once can fail it again.
  struct Hart {
    Role role = Role::kIdle;
    Addr line = 0;
    int window = 1;
    int stray_loads = 0;  // inside the loop, as a core that runs ahead makes them
    int pause = 0;        // cycles inside the loop

    bool is_waiting = false;
    bool is_reserved = false;
    int cycles_left = 0;
  };

  static constexpr int kLoopLines = 3;
  static constexpr int kLongestPause = 14;  // the loop has 16 instructions at most

  // They are all in one set of both caches.
  [[nodiscard]] Addr line(int index) const {
    return index * kLineBytes * std::max(config_.l1.sets, config_.l2.sets);
  }
  Addr other_line() {
    return line(kLoopLines + rng_.below(2 * (config_.l1.ways + config_.l2.ways)));
  }

  void step(int number, Hart& hart) {
    if (hart.role == Role::kLoops) return loop(number, hart);
    if (hart.role == Role::kIdle || ports_.unanswered(number) >= hart.window) return;
    if (hart.role == Role::kStreams) {
      ports_.issue(
          number,
          {.op = rng_.pick({Op::kLoad, Op::kStore}), .addr = other_line(), .data = rng_.bits()});
    } else {
      ports_.issue(number, {.op = rng_.pick({Op::kLoad, Op::kLr, Op::kEvict, Op::kFlush}),
                            .addr = hart.line});
    }
  }

  void loop(int number, Hart& hart) {
    if (hart.is_waiting) return;
    if (hart.is_reserved && hart.cycles_left == hart.pause) {
      for (int i = 0; i < hart.stray_loads; ++i) ports_.issue(number, {.addr = other_line()});
    }
    if (hart.is_reserved && hart.cycles_left-- > 0) return;
    ports_.issue(
        number,
        {.op = hart.is_reserved ? Op::kSc : Op::kLr, .addr = hart.line, .data = rng_.bits()});
    hart.is_waiting = true;
  }

  const Config& config_;
  Ports& ports_;
  Rng& rng_;
  Attachment attached_;
  std::vector<Hart> harts_;
};

}  // namespace

void drive_reservation_loops(Machine& machine, Rng& rng, std::uint64_t rounds) {
  for (; rounds > 0; --rounds) Round(machine, rng).play();
}

}  // namespace txc
