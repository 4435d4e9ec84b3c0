// Counts the events that the monitors report.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

#include "tb/config.hpp"
#include "tb/observer.hpp"

namespace txc {

class Counters final : public Observer {
 public:
  void on_tallies(Cycle /*cycle*/, std::span<const Trace> tallies) override {
    for (const Trace& tally : tallies) {
      if (tally.kind == Trace::Kind::kCount) ++counts_.at(tally.slot);
    }
  }

  [[nodiscard]] std::map<std::string, std::uint64_t> by_name(Protocol protocol) const {
    std::map<std::string, std::uint64_t> named;
    for (std::size_t i = 0; i < kNames.size(); ++i) {
      if (concerns(kNames[i], protocol)) named.emplace(kNames[i], counts_[i]);
    }
    return named;
  }

 private:
  static constexpr auto kNames = std::to_array<std::string_view>({
      // [[[cog cpp.counter_names() ]]]
      "l1.misses",          "l1.stalls",        "l1.writebacks",       "l1.buffer_probes",
      "home.full_cycles",   "home.forwards",    "home.starvations",    "l2.hits",
      "l2.misses",          "l2.recalls",       "hmtx.versions",       "hmtx.comparisons",
      "hmtx.cascades",      "hmtx.spills",      "hmtx.refetches",      "hmtx.flight_resets",
      "hmtx.loads",         "hmtx.slas",        "hmtx.store_forwards", "hmtx.miss_meetings",
      "hmtx.parks",         "hmtx.unparks",     "hmtx.tidies",         "hmtx.drains",
      "besteffort.denials", "besteffort.holds", "besteffort.rescues",  "dptm.refetches",
      "dptm.validations",   "dptm.predictions", "dptm.prefetches",     "dptm.claims",
      "dptm.surrenders",    "dptm.updates",     "tokens.log_stores",   "tokens.filtered_stores",
      "litetm.countdowns",
      // [[[end]]]
  });

  std::array<std::uint64_t, kNames.size()> counts_{};
};

}  // namespace txc
