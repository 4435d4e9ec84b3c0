// Plays a scenario on a machine.
#pragma once

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"
#include "tb/scenario.hpp"

namespace txc {

// Of each step that has a name.
using NamedResults = std::map<std::string, Operation>;

struct Playback {
  NamedResults named;
  std::vector<int> unmet_faults;  // the line of each `fail` that no access has met
};

// Throws Failure, naming the scenario's line, if an expectation or any checker does not hold.
// The machine must not have run yet, and `view` must be attached to it.
Playback play_scenario(const Scenario& scenario, const Scenario::SweepPoint& point,
                       Machine& machine, const CacheView& view);

}  // namespace txc
