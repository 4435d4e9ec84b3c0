#include "sim/regress/regression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/machines.hpp"
#include "sim/runs/progress.hpp"
#include "tb/protocols/software.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

Json plan_object(const Plan& plan) {
  Json object = {{"rtl", plan.rtl},
                 {"testbench", plan.testbench},
                 {"accesses", plan.accesses},
                 {"first_seed", plan.first_seed},
                 {"seeds", plan.seeds},
                 {"settings", plan.settings},
                 {"line_coverage", plan.line_coverage}};
  for (const Protocol protocol : plan.protocols) object["protocols"].push_back(name_of(protocol));
  for (const Geometry& geometry : plan.geometries) {
    object["machines"][geometry.name] = geometry.settings;
    if (plan.is_campaign) object["shares"][geometry.name] = geometry.share;
  }
  return object;
}

// Token handlers make an access cost 30 times as much on some machines as on others, so those
// protocols go by the machines' shares. The others divide the accesses evenly.
std::uint64_t campaign_accesses(const Plan& plan, Protocol protocol, const Geometry& geometry) {
  const auto weight = [&](const Geometry& each) {
    return traits_of(protocol).has_tokens ? each.share : 1;
  };
  std::uint64_t parts = 0;
  for (const Geometry& each : plan.geometries) parts += weight(each) * plan.seeds;
  // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): `geometry` is one of the plan's
  return (plan.accesses * weight(geometry) - 1) / parts + 1;  // rounded up
}

// Throws InputError unless the result is of this run and plan. The first release stored no
// checksums: its plans name no testbench, and its results no plan.
void check_origin(const Json& result, const Plan& plan, const std::string& checksum,
                  const Plan::Run& run) {
  if (result.value("plan", plan.testbench.empty() ? checksum : "") != checksum)
    throw InputError("it was made for another plan or other RTL; remove it");
  if (result.at("protocol").get<std::string>() != name_of(run.protocol) ||
      result.at("name") != run.geometry || result.at("seed") != run.seed)
    throw InputError("it is the result of another run; remove it");
}

}  // namespace

std::vector<Geometry> standard_geometries() {
  std::vector<Geometry> geometries;
  const std::string text = read_text(data_folder() / "verif" / "campaign.txt");
  for (const std::string_view line : split(text, '\n')) {
    if (line.empty() || line.starts_with('#')) continue;
    Geometry& geometry = geometries.emplace_back(Geometry{std::string(words(line).front()), {}});
    for (const std::string_view word : words(line)) {
      if (const std::optional<std::uint64_t> share = parse_number(word)) geometry.share = *share;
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
  const std::uint64_t round = index / protocols.size() / geometries.size();
  const Protocol protocol = protocols.at(index % protocols.size());
  const Geometry& geometry = geometries.at(machine);
  Run run{.protocol = protocol,
          .geometry = geometry.name,
          .seed = first_seed + round + (is_campaign ? machine * seeds : 0),
          .accesses = is_campaign ? campaign_accesses(*this, protocol, geometry) : accesses,
          .settings = {}};

  // The seed counts through the combinations of the protocol's options. Geometries that share their
  // seeds each start at another combination.
  std::map<std::string, std::string> chosen;
  std::uint64_t combination = run.seed + (is_campaign ? 0 : 7 * machine);
  for (const std::string_view key : software_of(run.protocol).varied_settings()) {
    const std::vector<std::string_view> values = words(find_setting(key).values.names);
    chosen.emplace(key, values.at(combination % values.size()));
    combination /= values.size();
  }
  for (const Assignments* layer : {&geometry.settings, &settings}) {
    for (const auto& [key, value] : *layer) {
      if (concerns(key, run.protocol)) chosen[key] = value;
    }
  }
  run.settings.assign(chosen.begin(), chosen.end());
  return run;
}

std::string_view Plan::difference(const Plan& other) const {
  if (rtl != other.rtl) return "other RTL";
  if (!testbench.empty() && !other.testbench.empty() && testbench != other.testbench)
    return "another txsim";
  if (protocols != other.protocols) return "other protocols";
  if (is_campaign != other.is_campaign) return "another choice of --campaign";
  if (is_campaign && seeds != other.seeds) return "another number of seeds";
  if (geometries != other.geometries) return "other machines";
  if (settings != other.settings) return "other settings";
  if (line_coverage != other.line_coverage) return "another choice of --line-coverage";
  if (accesses != other.accesses) return "another number of accesses";
  return first_seed != other.first_seed ? "another first seed" : "";
}

std::string Plan::checksum() const {
  Json object = plan_object(*this);
  if (!is_campaign) object.erase("seeds");  // more of them extend a regression
  return checksum_of(json_line(object));
}

Plan RegressionFolder::adopt(Plan plan) const {
  if (!state_.has_plan()) {
    check_orphans(plan);
    state_.save_plan(kRegressionKind, plan_object(plan));
    return plan;
  }
  const Plan kept = this->plan();
  if (const std::string_view difference = kept.difference(plan); !difference.empty()) {
    throw InputError(
        fmt::format("{} holds a regression with {}; choose another --state, or remove it",
                    state_.path().string(), difference));
  }
  plan.testbench = kept.testbench;
  state_.create();
  if (kept.seeds < plan.seeds) state_.save_plan(kRegressionKind, plan_object(plan));
  return plan;
}

// If plan.json is lost, only the plan that made the folder's results may take them over.
void RegressionFolder::check_orphans(const Plan& plan) const {
  const std::string checksum = plan.checksum();
  for (const std::string& run : state_.runs()) {
    bool is_own = false;
    state_.read_result(run,
                       [&](const Json& result) { is_own = result.value("plan", "") == checksum; });
    if (is_own) continue;
    throw InputError(fmt::format(
        "{} has no plan.json, and results that this command did not make, such as {}; choose "
        "another --state, or remove it",
        state_.path().string(), run));
  }
}

void RegressionFolder::stamp(const Plan& plan, const Plan::Run& run, Json& result) const {
  result["plan"] = adopt(plan).checksum();  // another command may have taken the folder over
  if (!is_failure(result)) result["coverage"] = checksum_of_file(coverage_file(run));
}

bool RegressionFolder::has_lost_coverage(const Plan::Run& run, const Json& result) const {
  if (is_failure(result)) return false;
  const std::filesystem::path file = coverage_file(run);
  if (result.contains("coverage")) return result["coverage"] != checksum_of_file(file);
  // The first release stored no checksum. Each of its whole files ends with this bin.
  return !exists(file) ||
         read_file(file).find("memory fails a read while a request waits") == std::string::npos;
}

void RegressionFolder::set_damaged_aside(const Plan& plan, const RunIndices& indices) const {
  const std::string checksum = plan.checksum();
  for (const std::uint64_t index : indices) {
    const Plan::Run run = plan.run(index);
    bool is_damaged = false;
    state_.read_result(run.name(), [&](const Json& result) {
      check_origin(result, plan, checksum, run);
      is_damaged = has_lost_coverage(run, result);
    });
    if (!is_damaged) continue;
    warn(coverage_file(run).string() + " is damaged, so its run is made again");
    state_.set_result_aside(run.name());
  }
}

Plan RegressionFolder::plan() const {
  Plan plan;
  state_.read_plan(kRegressionKind, [&](const Json& object) {
    plan = {.rtl = object.at("rtl"),
            .testbench = object.value("testbench", ""),
            .settings = object.at("settings").get<Assignments>(),
            .accesses = object.at("accesses"),
            .first_seed = object.at("first_seed"),
            .seeds = object.at("seeds"),
            .line_coverage = object.at("line_coverage"),
            .is_campaign = object.contains("shares")};
    for (const Json& name : object.at("protocols"))
      plan.protocols.push_back(parse_protocol(name.get<std::string>()));
    for (const auto& machine : object.at("machines").items()) {
      const std::uint16_t share =
          plan.is_campaign ? object.at("shares").at(machine.key()).get<std::uint16_t>() : 1;
      if (share == 0) throw InputError("a machine has no share");
      plan.geometries.push_back({machine.key(), machine.value().get<Assignments>(), share});
    }
    if (plan.size() == 0 || plan.seeds > Plan::kMostSeeds)
      throw InputError("it has no runs, or too many seeds");
  });
  return plan;
}

Results RegressionFolder::results(const Plan& plan, const RunIndices& indices) const {
  const std::string checksum = plan.checksum();
  Results found;
  for (const std::uint64_t index : indices) {
    const Plan::Run run = plan.run(index);
    state_.read_result(run.name(), [&](const Json& result) {
      check_origin(result, plan, checksum, run);
      if (has_lost_coverage(run, result))
        throw InputError("its coverage file is damaged; `txsim regress` makes the run again");
      found.emplace(index, record_of(result));
    });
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
