#include "tb/random_driver.hpp"

#include <memory>
#include <utility>

#include "tb/machine/token_table.hpp"
#include "tb/protocols/software.hpp"
#include "tb/traffic/io_traffic.hpp"
#include "tb/traffic/livelock_check.hpp"
#include "tb/traffic/reservation_traffic.hpp"
#include "tb/traffic/traffic_mix.hpp"
#include "tb/traffic/wind_down.hpp"

namespace txc {
namespace {

// Counts the accesses that have completed. It leaves out forwarded loads, and peeks until they
// retire, as either may still be squashed.
struct Completions final : Observer {
  Completions(const Machine& watched, LivelockCheck& check) : machine(watched), livelock(check) {}

  const Machine& machine;
  LivelockCheck& livelock;
  std::array<std::uint64_t, kMaxCores> peeks{};
  std::uint64_t count = 0;

  [[nodiscard]] bool is_forwarded(const Operation& load) const {
    return machine.config().traits().forwards_stores && machine.overtaken_by(load) != nullptr;
  }

  void on_response(const Operation& operation) override {
    const Op op = operation.request.op;
    const bool ok = operation.status == Status::kOk;
    if (!has_address(op)) {
      const std::uint64_t resolved = std::exchange(peeks.at(operation.core), 0);
      if (ok && (op == Op::kRetire || op == Op::kMtxCommit)) count += resolved;
    } else if (ok && is_access(op) && !is_forwarded(operation)) {
      if (operation.core >= machine.config().harts() || operation.to_device) return;
      ++(op == Op::kPeek ? peeks.at(operation.core) : count);
      livelock.note_progress();
    }
  }
};

// A line of the overflow region's data or tags. The design reads few lines of a large region.
Addr any_region_line(const Config& config, Rng& rng) {
  return kOverflowBase + kLineBytes * rng.below(config.dimensions().overflow_lines / 8 * 9);
}

}  // namespace

void drive_random(Machine& machine, std::uint64_t seed, std::uint64_t accesses,
                  const Progress& progress) {
  const Config& config = machine.config();
  Rng rng(seed, Rng::Stream::kTraffic);
  TrafficMix mix(config, rng);
  LivelockCheck livelock(machine);
  Completions done(machine, livelock);
  const Attachment counting(machine.ports(), done);
  machine.ports().settle();
  const Attachment watching(machine, livelock);
  {
    const std::unique_ptr<Traffic> traffic =
        software_of(config.protocol).make_traffic(machine, mix, rng);
    std::optional<IoTraffic> io;
    if (config.has_io_l1()) io.emplace(machine, mix, rng);

    std::uint64_t next_change = 0;
    while (done.count < accesses) {
      if (done.count >= next_change) {
        next_change = done.count + rng.between(100, 1000);
        mix.change();
        traffic->change();
        if (io) io->change();
        if (rng.one_in(2))
          machine.memory().fail_next_read(machine.pages().physical(mix.any_line()));
        if (config.overflows()) machine.memory().fail_next_read(any_region_line(config, rng));
        if (config.has_token_table() && rng.one_in(2))
          machine.memory().fail_next_read(
              TokenTable(config).entry_of(machine.pages().physical(mix.any_line())));
        if (progress) progress(done.count);
      }
      traffic->step();
      if (io) io->step();
      machine.ports().tick();
    }
  }
  abort_transactions(machine);
  constexpr int kAccessesForARound = 1000;
  drive_reservation_loops(machine, rng, accesses / kAccessesForARound);
}

}  // namespace txc
