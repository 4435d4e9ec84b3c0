#include "verif/results/region_meter.hpp"

namespace txc {

void RegionMeter::on_region(Boundary boundary) {
  if (boundary == Boundary::kFirstBegin) {
    sum_ = {};
    sum_.first_cycle = next_cycle_;
  }
  if (boundary != Boundary::kEnd) {
    at_start_ = read_();
    return;
  }
  if (!at_start_) return;
  RunResult region = read_();
  region.totals.accesses -= at_start_->totals.accesses;
  region.totals.commits -= at_start_->totals.commits;
  for (std::size_t cause = 0; cause < region.totals.aborts.size(); ++cause)
    region.totals.aborts[cause] -= at_start_->totals.aborts[cause];
  for (const auto& [name, count] : at_start_->counters) {
    if (!is_peak(name)) region.counters[name] -= count;
  }
  sum_ += region;
  at_start_.reset();
}

void RegionMeter::on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& /*outputs*/) {
  constexpr Cycle kCyclesBetweenReports = 1 << 16;
  next_cycle_ = cycle + 1;
  if (at_start_) ++sum_.cycles;
  if (options_.progress && (cycle + 1) % kCyclesBetweenReports == 0) options_.progress(cycle + 1);
}

RunResult RegionMeter::finish() {
  on_region(Boundary::kEnd);
  return sum_;
}

}  // namespace txc
