// Random memory operations. The mix changes every so often, so that one run has calm stretches and
// frantic ones, on a single line and on more than a set can hold.
#pragma once

#include <optional>
#include <vector>

#include "tb/config.hpp"
#include "tb/observer.hpp"
#include "tb/support/rng.hpp"

namespace txc {

class TrafficMix {
 public:
  TrafficMix(const Config& config, Rng& rng) : config_(config), rng_(rng) { change(); }

  void change();

  // Mostly a load, a store or an atomic; sometimes an evict, a flush or a request to be refused.
  Request next(int core);
  Addr any_line() { return rng_.pick(lines_); }
  // For an escape or a fetch. Those ignore tokens, so with tokens this gives an address in the same
  // cache sets that no transaction uses.
  [[nodiscard]] Addr unguarded(Addr addr) const;
  // Makes the next request a write to this address that changes nothing, as DMA needs after a trap.
  void touch(Addr addr) { to_touch_ = dma_trap_ = addr; }
  // The same address, until DMA is resumed. A driver writes there from outside any transaction.
  std::optional<Addr>& dma_trap() { return dma_trap_; }

  // Whether a core with this many operations unanswered issues another in this cycle.
  bool issues(int unanswered) { return unanswered < window_ && rng_.percent(pace_); }

 private:
  Request plain_request(int core);
  Request access(Addr line, int core);
  void vary_for_real_core(Request& request);

  Config config_;
  Rng& rng_;
  std::vector<Addr> lines_;
  std::array<Addr, kMaxCores> last_word_{};
  std::array<std::optional<Request>, kMaxCores> reserved_{};
  std::optional<Addr> to_touch_;
  std::optional<Addr> dma_trap_;
  int escape_percent_ = 0;
  int device_permille_ = 0;
  int write_percent_ = 0;
  int maintenance_percent_ = 0;
  int affinity_percent_ = 0;  // how often a core keeps to lines and words of its own
  int repeat_percent_ = 0;
  int window_ = 1;
  int pace_ = 100;
};

// The threads of one protocol, which put the mix's operations into transactions.
class Traffic : public Observer {
 public:
  // Draws new rates and lengths. It is called whenever the mix changes.
  virtual void change() = 0;
  // Lets every thread act for one cycle.
  virtual void step() = 0;
};

}  // namespace txc
