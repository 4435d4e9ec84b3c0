#include "sim/regression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/machines.hpp"
#include "tb/files.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

// Choices that need no new model, and so can change with the seed.
constexpr std::array<std::string_view, 5> kVariedBySeed = {
    "hmtx.overflow", "dptm.getx", "dptm.sendsets", "dptm.predict", "dptm.updates"};

}  // namespace

std::vector<Geometry> standard_geometries() {
  std::vector<Geometry> geometries;
  const std::string text = read_text(data_folder() / "verif" / "campaign.txt");
  for (const std::string_view line : split(text, '\n')) {
    if (line.empty() || line.starts_with('#')) continue;
    Geometry& geometry = geometries.emplace_back(Geometry{std::string(words(line).front()), {}});
    for (const std::string_view word : words(line)) {
      const std::vector<std::string_view> sides = split(word, '=');
      if (sides.size() == 2) geometry.settings.emplace_back(sides[0], sides[1]);
    }
  }
  return geometries;
}

Choices regression_machine_names() {
  Choices names = preset_names();
  for (const Geometry& geometry : standard_geometries()) names.push_back(geometry.name);
  return names;
}

std::string Plan::Run::name() const {
  return fmt::format("{}-{}-{}", name_of(protocol), geometry, seed);
}

Plan::Run Plan::run(std::uint64_t index) const {
  const std::uint64_t machine = index / protocols.size() % geometries.size();
  Run run{.protocol = protocols.at(index % protocols.size()),
          .geometry = geometries.at(machine).name,
          .seed = first_seed + index / protocols.size() / geometries.size(),
          .settings = {}};

  // The seed counts through the combinations, from another start on each geometry.
  std::map<std::string, std::string> chosen;
  std::uint64_t combination = run.seed + 7 * machine;
  for (const std::string_view key : kVariedBySeed) {
    if (!concerns(key, run.protocol)) continue;
    const std::vector<std::string_view> values = words(find_setting(key).values.names);
    chosen.emplace(key, values.at(combination % values.size()));
    combination /= values.size();
  }
  for (const Assignments* layer : {&geometries.at(machine).settings, &settings}) {
    for (const auto& [key, value] : *layer) {
      if (concerns(key, run.protocol)) chosen[key] = value;
    }
  }
  run.settings.assign(chosen.begin(), chosen.end());
  return run;
}

std::string_view Plan::difference(const Plan& other) const {
  if (rtl != other.rtl) return "other RTL";
  if (protocols != other.protocols) return "other protocols";
  if (geometries != other.geometries) return "other machines";
  if (settings != other.settings) return "other settings";
  if (line_coverage != other.line_coverage) return "another choice of --line-coverage";
  if (accesses != other.accesses) return "another number of accesses";
  return first_seed != other.first_seed ? "another first seed" : "";
}

void RegressionFolder::adopt(const Plan& plan) const {
  if (state_.has_plan()) {
    const Plan kept = this->plan();
    if (const std::string_view difference = kept.difference(plan); !difference.empty()) {
      throw InputError(
          fmt::format("{} holds a regression with {}; choose another --state, or remove it",
                      state_.path().string(), difference));
    }
    state_.create();
    if (kept.seeds >= plan.seeds) return;
  }
  Json object = {
      {"rtl", plan.rtl},     {"accesses", plan.accesses}, {"first_seed", plan.first_seed},
      {"seeds", plan.seeds}, {"settings", plan.settings}, {"line_coverage", plan.line_coverage}};
  for (const Protocol protocol : plan.protocols) object["protocols"].push_back(name_of(protocol));
  for (const Geometry& geometry : plan.geometries)
    object["machines"][geometry.name] = geometry.settings;
  state_.save_plan(kRegressionKind, object);
}

Plan RegressionFolder::plan() const {
  Plan plan;
  state_.read_plan(kRegressionKind, [&](const Json& object) {
    plan = {.rtl = object.at("rtl"),
            .protocols = {},
            .geometries = {},
            .settings = object.at("settings").get<Assignments>(),
            .accesses = object.at("accesses"),
            .first_seed = object.at("first_seed"),
            .seeds = object.at("seeds"),
            .line_coverage = object.at("line_coverage")};
    for (const Json& name : object.at("protocols"))
      plan.protocols.push_back(parse_protocol(name.get<std::string>()));
    for (const auto& machine : object.at("machines").items())
      plan.geometries.push_back({machine.key(), machine.value().get<Assignments>()});
  });
  return plan;
}

Results RegressionFolder::results(const Plan& plan, const RunIndices& indices) const {
  Results found;
  for (const std::uint64_t index : indices) {
    state_.read_result(plan.run(index).name(),
                       [&](const Json& result) { found.emplace(index, record_of(result)); });
  }
  return found;
}

Coverage RegressionFolder::coverage(const Plan& plan, const Results& results) const {
  Coverage sum;
  for (const auto& [index, record] : results) {
    if (!record.result.failure) sum.add_file(coverage_file(plan.run(index)));
  }
  return sum;
}

}  // namespace txc
