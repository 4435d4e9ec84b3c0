#include "tb/random_driver.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "tb/protocols/hmtx/traffic.hpp"
#include "tb/protocols/token/token_table.hpp"
#include "tb/traffic/reservation_traffic.hpp"
#include "tb/traffic/traffic_mix.hpp"
#include "tb/traffic/tx_traffic.hpp"
#include "tb/traffic/wind_down.hpp"

namespace txc {
namespace {

// Errs on the low side: a forwarded load may yet come to nothing, and so may a peek until it
// retires.
struct Completions final : Observer {
  explicit Completions(const Machine& watched) : machine(watched) {}

  const Machine& machine;
  std::array<std::uint64_t, kMaxCores> peeks{};
  std::uint64_t count = 0;
  Cycle latest = 0;

  [[nodiscard]] bool is_forwarded(const Operation& load) const {
    return machine.config().protocol == Protocol::kHmtx && machine.overtaken_by(load) != nullptr;
  }

  void on_response(const Operation& operation) override {
    const Op op = operation.request.op;
    const bool ok = operation.status == Status::kOk;
    if (!has_address(op)) {
      const std::uint64_t resolved = std::exchange(peeks.at(operation.core), 0);
      if (ok && (op == Op::kRetire || op == Op::kMtxCommit)) count += resolved;
    } else if (ok && is_access(op) && !is_forwarded(operation)) {
      ++(op == Op::kPeek ? peeks.at(operation.core) : count);
      latest = operation.end;
    }
  }
};

// Data or tags. In a large region, few such lines are ever read.
Addr any_region_line(const Config& config, Rng& rng) {
  return kOverflowBase + kLineBytes * rng.below(config.hmtx.overflow_lines / 8 * 9);
}

class PlainTraffic final : public Traffic {
 public:
  PlainTraffic(Machine& machine, TrafficMix& mix) : machine_(machine), mix_(mix) {}

  void change() override {}
  void step() override {
    for (int core = 0; core < machine_.config().cores; ++core) {
      if (mix_.issues(machine_.unanswered(core))) machine_.issue(core, mix_.next(core));
    }
  }

 private:
  Machine& machine_;
  TrafficMix& mix_;
};

std::unique_ptr<Traffic> make_traffic(Machine& machine, TrafficMix& mix, Rng& rng) {
  const Protocol protocol = machine.config().protocol;
  if (protocol == Protocol::kHmtx) return std::make_unique<HmtxTraffic>(machine, mix, rng);
  if (traits_of(protocol).thread_transactions)
    return std::make_unique<TxTraffic>(machine, mix, rng);
  return std::make_unique<PlainTraffic>(machine, mix);
}

}  // namespace

void drive_random(Machine& machine, std::uint64_t seed, std::uint64_t accesses,
                  const Progress& progress) {
  const Config& config = machine.config();
  Rng rng(seed, Rng::Stream::kTraffic);
  TrafficMix mix(config, rng);
  Completions done(machine);
  const Attachment counting(machine.ports(), done);
  machine.ports().settle();
  {
    const std::unique_ptr<Traffic> traffic = make_traffic(machine, mix, rng);

    const Cycle patience = 4 * config.longest_wait(std::min(config.hmtx.overflow_lines, 1024));
    std::uint64_t next_change = 0;
    while (done.count < accesses) {
      if (done.count >= next_change) {
        next_change = done.count + rng.between(100, 1000);
        mix.change();
        traffic->change();
        if (rng.one_in(2))
          machine.memory().fail_next_read(machine.pages().physical(mix.any_line()));
        if (config.overflows()) machine.memory().fail_next_read(any_region_line(config, rng));
        if (config.has_token_table() && rng.one_in(2))
          machine.memory().fail_next_read(
              TokenTable(config).entry_of(machine.pages().physical(mix.any_line())));
        if (progress) progress(done.count);
      }
      traffic->step();
      machine.ports().tick();
      if (machine.cycle() > done.latest + patience) {
        throw Failure({machine.cycle()}, "livelock", "accesses to complete",
                      fmt::format("none since cycle {}", done.latest));
      }
    }
  }
  abort_transactions(machine);
  constexpr int kAccessesForARound = 1000;
  drive_reservation_loops(machine, rng, accesses / kAccessesForARound);
}

}  // namespace txc
