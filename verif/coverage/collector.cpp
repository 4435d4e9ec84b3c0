#include "verif/coverage/collector.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace txc {

void CoverageCollector::on_tallies(Cycle cycle, std::span<const Trace> tallies) {
  for (const Trace& tally : tallies) {
    if (tally.kind == Trace::Kind::kCross) {
      const std::size_t event = tally.unit;
      crosses_.at((event * Cross::kStates + tally.slot) * Cross::kMarks + tally.value).add(cycle);
    } else if (tally.kind == Trace::Kind::kPoints) {
      for (std::uint64_t points = tally.value; points != 0; points &= points - 1)
        points_.at(std::countr_zero(points)).add(cycle);
    }
  }
}

void CoverageCollector::on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& outputs) {
  for (int hart = 0; hart < harts_; ++hart) {
    const CoreOutputs& out = outputs.cores[hart];
    if (!std::exchange(aborted_[hart], out.abort_pending) && out.abort_pending)
      aborts_.at(static_cast<std::size_t>(out.abort_cause)).add(cycle);
  }
}

void CoverageCollector::check() const {
  each_bin(false, [](const Bin& bin, const Hits& hits) {
    if (bin.impossible.empty()) return;
    throw Failure({hits.first}, fmt::format("coverage bin '{} {}'", bin.group, bin.name),
                  fmt::format("no hit ({})", bin.impossible), std::to_string(hits.count));
  });
}

Coverage CoverageCollector::coverage() const {
  Coverage coverage;
  each_bin(true, [&](const Bin& bin, const Hits& hits) {
    const std::string excuse = !bin.impossible.empty()
                                   ? fmt::format("impossible: {}", bin.impossible)
                               : !bin.waived.empty() ? fmt::format("waived: {}", bin.waived)
                                                     : "";
    coverage.add_bin(name_of(protocol_), bin.group, bin.name, excuse, hits.count);
  });
  return coverage;
}

void CoverageCollector::each_bin(bool if_unreached, const Visit& visit) const {
  for (int index = 0; index < std::ssize(crosses_); ++index) {
    const Hits& hits = crosses_[index];
    if (hits.count == 0 && !if_unreached) continue;
    const Cross cross{index / Cross::kMarks / Cross::kStates,
                      index / Cross::kMarks % Cross::kStates, index % Cross::kMarks};
    if (const std::optional<Bin> bin = model_.bin_of(cross)) {
      visit(*bin, hits);
    } else if (hits.count != 0) {
      visit(
          {"of", fmt::format("event {}, state {}, marks {}", cross.event, cross.state, cross.marks),
           "the protocol has no such thing"},
          hits);
    }
  }
  const auto offer = [&](const std::optional<Bin>& bin, const Hits& hits) {
    if (bin && (hits.count != 0 || if_unreached)) visit(*bin, hits);
  };
  for (std::size_t point = 0; point < points_.size(); ++point)
    offer(model_.bin_of(static_cast<CoverPoint>(point)), points_[point]);
  for (std::size_t cause = 0; cause < aborts_.size(); ++cause)
    offer(model_.bin_of(static_cast<Cause>(cause)), aborts_[cause]);
  for (const auto& [name, count] : counters_.by_name(protocol_))
    offer(model_.bin_of_counter(name), {count});
  for (const auto& [name, count] : ports_.bins()) offer(Bin{"Ports", std::string(name)}, {count});
}

}  // namespace txc
