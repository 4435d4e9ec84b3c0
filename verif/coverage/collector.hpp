// Counts the functional bins that the design reaches, and objects to any that it should not.
#pragma once

#include <functional>
#include <utility>

#include "tb/observer.hpp"
#include "verif/coverage/coverage.hpp"
#include "verif/coverage/model.hpp"
#include "verif/coverage/port_coverage.hpp"
#include "verif/results/counters.hpp"

namespace txc {

class CoverageCollector final : public Observer {
 public:
  CoverageCollector(const Config& config, CoverageModel model, const Counters& counters,
                    const PortCoverage& ports)
      : protocol_(config.protocol),
        harts_(config.harts()),
        model_(std::move(model)),
        counters_(counters),
        ports_(ports) {}

  void on_tallies(Cycle cycle, std::span<const Trace> tallies) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  // Throws Failure if an impossible bin was hit. Call it last, as other checkers explain a fault
  // better.
  void check() const;
  [[nodiscard]] Coverage coverage() const;

 private:
  struct Hits {
    std::uint64_t count = 0;
    Cycle first = 0;

    void add(Cycle cycle) { first = count++ == 0 ? cycle : first; }
  };

  using Visit = std::function<void(const Bin& bin, const Hits& hits)>;
  void each_bin(bool if_unreached, const Visit& visit) const;

  Protocol protocol_;
  int harts_;
  CoverageModel model_;
  const Counters& counters_;
  const PortCoverage& ports_;
  std::array<Hits, std::size_t{Cross::kEvents} * Cross::kStates * Cross::kMarks> crosses_{};
  std::array<Hits, kCoverPointNames.size()> points_{};
  std::array<Hits, kCauseNames.size()> aborts_{};
  std::array<bool, kMaxCores> aborted_{};
};

}  // namespace txc
