#include "sim/state_folder.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/files.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kStateFormat = 1;

void read_state(const std::filesystem::path& file, const StateFolder::Reader& reader) {
  const std::string text = read_file(file);
  try {
    const Json object = Json::parse(text);
    if (object.at("format") != kStateFormat) throw InputError("a later txsim has written it");
    reader(object);
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot be used: {}", file.string(), error.what()));
  }
}

}  // namespace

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
