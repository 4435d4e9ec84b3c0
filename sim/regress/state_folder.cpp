#include "sim/regress/state_folder.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <random>

#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kStateFormat = 1;
constexpr int kDeepestJson = 16;

// The library copies a value by recursion, until the stack overflows.
bool limit_depth(int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
  if (depth > kDeepestJson)
    throw InputError(fmt::format("it nests deeper than the limit of {}", kDeepestJson));
  return true;
}

void read_state(const std::filesystem::path& file, const StateFolder::Reader& reader) {
  const std::string text = read_file(file);
  try {
    const Json object = Json::parse(text, limit_depth);
    if (object.at("format") != kStateFormat) throw InputError("a later txsim has written it");
    reader(object);
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot be used: {}", file.string(), error.what()));
  }
}

}  // namespace

void check_copy(const Snapshot& snapshot, const std::filesystem::path& copy) {
  for (const auto& [name, bytes] : snapshot.files) {
    if (exists(copy / name) && read_file(copy / name) == bytes) continue;
    throw InputError(fmt::format("{}: its {} has changed; remove that folder, and run again",
                                 copy.string(), name.string()));
  }
}

std::string json_line(const Json& object) {
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

void StateFolder::save_plan(std::string_view kind, const Json& plan) const {
  Json object = {{"format", kStateFormat}, {"kind", kind}};
  object.update(plan);
  create();
  replace_file(plan_file(), json_line(object));
}

void StateFolder::save_result(const std::string& run, const Json& result) const {
  replace_file(file_of(run, ".json"), json_line(result));
}

void StateFolder::set_result_aside(const std::string& run) const {
  std::error_code error;
  rename(file_of(run, ".json"), file_of(run, ".stale"), error);
  if (error && exists(file_of(run, ".json")))  // or else another shard has been first
    throw InputError(file_of(run, ".json").string() + ": cannot rename: " + error.message());
}

std::filesystem::path StateFolder::keep(const Snapshot& snapshot) const {
  std::filesystem::path copy = absolute(path_) / "snapshots" / checksum_of(snapshot.contents());
  if (!exists(copy)) {
    const std::filesystem::path draft =
        fmt::format("{}.{:08x}", copy.string(), std::random_device()());
    snapshot.write(draft);
    std::error_code another_was_first;
    rename(draft, copy, another_was_first);
    remove_all(draft);
  }
  check_copy(snapshot, copy);
  return copy;
}

std::vector<std::string> StateFolder::runs() const {
  std::vector<std::string> names;
  std::error_code absent;
  for (const auto& file : std::filesystem::directory_iterator(path_ / "runs", absent)) {
    if (file.path().extension() == ".json") names.push_back(file.path().stem());
  }
  return names;
}

std::string StateFolder::kind() const {
  std::string kind;
  read_state(plan_file(),
             [&](const Json& plan) { kind = plan.value("kind", std::string(kRegressionKind)); });
  return kind;
}

void StateFolder::read_plan(std::string_view kind, const Reader& reader) const {
  if (const std::string kept = this->kind(); kept != kind)
    throw InputError(fmt::format("{} holds a {}, and not a {}", path_.string(), kept, kind));
  read_state(plan_file(), reader);
}

void StateFolder::read_result(const std::string& run, const Reader& reader) const {
  if (const std::filesystem::path file = file_of(run, ".json"); exists(file))
    read_state(file, reader);
}

void StateFolder::check_not_overwritten(const Options& options) const {
  std::error_code absent;
  for (const auto& file : std::filesystem::directory_iterator(path_ / "runs", absent))
    options.check_not_overwritten(file);
  options.check_not_overwritten(plan_file());
}

}  // namespace txc
