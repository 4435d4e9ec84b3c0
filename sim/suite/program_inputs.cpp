#include "sim/suite/program_inputs.hpp"

#include <nlohmann/json.hpp>

#include "sim/runs/progress.hpp"
#include "tb/support/checksum.hpp"

namespace txc {
namespace {

using Checksums = std::map<std::string, std::string>;

Checksums inputs_of(const nlohmann::ordered_json& result) {
  return result.value("inputs", Checksums{});
}

}  // namespace

void InputRecorder::note(const std::filesystem::path& path, riscv::Sandbox::Use use) {
  using enum riscv::Sandbox::Use;
  if (use == kWrite || use == kChangeEntry) {
    changed_.insert(path);
    checksums_.erase(path);
  } else if (!changed_.contains(path) && !checksums_.contains(path)) {
    checksums_.emplace(path, checksum_of_file(path));
  }
}

void set_outdated_aside(const Suite& suite, const SuiteResults& results, const StateFolder& state) {
  Checksums present;
  std::set<std::string> changed;
  for (const auto& [index, result] : results) {
    for (const auto& [path, checksum] : inputs_of(result)) {
      if (!present.contains(path)) present.emplace(path, checksum_of_file(path));
      if (present.at(path) == checksum) continue;
      if (changed.insert(path).second)
        warn(path + " has changed; the runs that have read it are made again");
      state.set_result_aside(suite.name_of_run(index));
    }
  }
}

void check_same_inputs(const SuiteResults& results) {
  Checksums first;
  for (const auto& [index, result] : results) {
    for (const auto& [path, checksum] : inputs_of(result)) {
      if (first.emplace(path, checksum).first->second == checksum) continue;
      throw InputError(
          path + " has changed between two runs; `txsim suite` makes the outdated ones again");
    }
  }
}

}  // namespace txc
