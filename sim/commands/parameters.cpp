// `txsim parameters`: a simulated machine, as the parameters and the settings of txc_top.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <nlohmann/json.hpp>

#include "sim/commands/commands.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

// The fields of an assignment pattern for settings_t.
std::vector<std::string> tie_off(const Config& config) {
  std::vector<std::string> fields;
  std::map<std::string_view, std::vector<std::string>> groups;
  for (const auto& [path, type, value] : config.tied_inputs()) {
    const std::vector<std::string_view> names = split(path, '.');
    const std::string constant =
        type.empty() ? std::to_string(value) : fmt::format("{}'('h{:x})", type, value);
    (names.size() == 1 ? fields : groups[names.front()])
        .push_back(fmt::format("{}: {}", names.back(), constant));
  }
  for (const auto& [name, members] : groups)
    fields.push_back(fmt::format("{}: '{{{}}}", name, fmt::join(members, ", ")));
  return fields;
}

}  // namespace

int parameters_command(const Options& options) {
  const Config config = options.configure("small", kPlainProtocol);
  options.check_settings_concern({&config, 1}, Stimulus::kAny);
  const std::vector<std::string> fields = tie_off(config);

  if (options.json) {
    nlohmann::ordered_json object = {{"format", 1}};
    for (const auto& [name, value] : parameters_of(config))
      object["parameters"][std::string(name)] = value;
    for (const auto& [name, value] : macros_of(config)) object["macros"][std::string(name)] = value;
    object["settings"] = fmt::format("'{{{}}}", fmt::join(fields, ", "));
    fmt::print("{}\n", object.dump());
    return 0;
  }
  for (const auto& [name, value] : macros_of(config))
    fmt::print("// Compile the RTL with +define+{}={}\n", name, value);
  for (const auto& [name, value] : parameters_of(config))
    fmt::print("localparam int {} = {};\n", name, value);
  fmt::print("localparam settings_t Settings = '{{\n  {}\n}};\n", fmt::join(fields, ",\n  "));
  return 0;
}

}  // namespace txc
