#include "verif/coverage/model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/support/text.hpp"

namespace txc {
namespace {

bool is_among(std::string_view name, std::string_view list) {
  return list == "*" || std::ranges::count(split(list, '|'), name) != 0;
}

}  // namespace

CoverageModel::CoverageModel(const Traits& traits)
    : states{State::kI, State::kS, State::kO, State::kE, State::kM},
      l1_marks{"plain"},
      l2_marks{"plain"},
      has_aborts(traits.has_transactions()) {
  using enum CoverEvent;
  using enum CoverPoint;
  events = {kLoad,     kStore, kEvict, kFlush, kReplacement,  kReadProbe, kWriteProbe,
            kOwnProbe, kGetS,  kGetM,  kPut,   kFlushRequest, kVictim};
  points = {kRaceHitUnderMiss,
            kRaceAccessBehindMiss,
            kRaceAccessMeetsWriteback,
            kRaceProbeFindsWriteback,
            kRaceWritebackOvertaken,
            kRaceUpgradeOvertaken,
            kRaceRequestMeetsLock,
            kRaceRequestMeetsVictim,
            kRaceReadErrorWithOthers,
            kRaceWriteMeetsMatchStage,
            kRaceGrantWaitsForStages,
            kRaceAtomicHoldsProbe,
            kRaceStepWaitsForSet,
            kRaceStepWaitsForData,
            kRaceBanksProbeOneL1,
            kRaceBanksGrantToOneL1,
            kRaceBanksWriteMemory,
            kFullAccessQueue,
            kFullMshrs,
            kFullWritebackBuffers,
            kFullTrackers,
            kFullLockedSet};
  if (traits.has_transactions()) events.insert({kTxLoad, kTxStore});
  if (traits.thread_transactions)
    points.insert(
        {kRaceVerdictHoldsNotes, kRaceVerdictMeetsRival, kRaceFlashBetweenStages, kFullNoteQueue});
  if (traits.probes_all) {
    impossible["l2.recalls"] = "the L2 does not include the L1s";
  } else {
    points.insert(kRaceRecallFindsDirty);
    l2_marks.emplace_back("shared");
  }
}

std::optional<Bin> CoverageModel::bin_of(const Cross& cross) const {
  const bool in_l2 = static_cast<CoverEvent>(cross.event) >= CoverEvent::kGetS;
  const std::vector<std::string_view>& all_marks = in_l2 ? l2_marks : l1_marks;
  const std::string_view state = kStateNames.at(cross.state);
  if (!events.contains(static_cast<CoverEvent>(cross.event)) ||
      !states.contains(static_cast<State>(cross.state)) || cross.marks >= std::ssize(all_marks) ||
      (state == "I" && cross.marks != 0) || (in_l2 && is_among(state, "Stale|S|O|S-S"))) {
    return std::nullopt;
  }

  const std::string_view event = kCoverEventNames.at(cross.event);
  const std::string_view marks = all_marks[cross.marks];
  Bin bin{in_l2 ? "L2" : "L1", cross.marks == 0 ? fmt::format("{}: {}", state, event)
                                                : fmt::format("{}, {}: {}", state, marks, event)};
  const auto excluded = std::ranges::find_if(exclusions, [&](const Exclusion& rule) {
    return rule.cache == bin.group && is_among(event, rule.events) &&
           is_among(state, rule.states) && is_among(marks, rule.marks);
  });
  if (excluded != exclusions.end())
    (excluded->kind == Exclusion::kWaived ? bin.waived : bin.impossible) = excluded->reason;
  return bin;
}

std::optional<Bin> CoverageModel::bin_of(CoverPoint point) const {
  if (!points.contains(point)) return std::nullopt;
  return Bin{point < CoverPoint::kFullAccessQueue ? "Races" : "Full",
             std::string(kCoverPointNames.at(static_cast<std::size_t>(point)))};
}

std::optional<Bin> CoverageModel::bin_of(Cause cause) const {
  return has_aborts ? std::optional(named_bin("Aborts", name_of(cause))) : std::nullopt;
}

Bin CoverageModel::bin_of_counter(const std::string& counter) const {
  return named_bin("Events", counter);
}

Bin CoverageModel::named_bin(std::string_view group, std::string_view name) const {
  const auto reason = impossible.find(name);
  return {group, std::string(name), reason == impossible.end() ? "" : reason->second};
}

}  // namespace txc
