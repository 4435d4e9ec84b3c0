#include "sim/options/input_kinds.hpp"

#include <elf.h>

#include <algorithm>
#include <array>

#include "sim/machines.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kExecutableFile = "an executable";
constexpr std::string_view kTomlFile = "a machine or a suite";

constexpr std::array<std::pair<std::string_view, std::string_view>, 6> kExtensionsOfKinds = {{
    {kScenarioFile, ".scn"},
    {kTomlFile, ".toml"},
    {kLayoutFile, ".gtkw"},
    {kExecutableFile, ".elf"},
    {"a program's source", ".c .cc .cpp .cxx .h .hpp .s"},
    {"a part of the RTL", ".sv .svh .v .vh .vlt .f"},
}};

std::string_view kind_by_name(const fs::path& path) {
  const std::string extension = lowercase(path.extension().string());
  for (const auto& [kind, extensions] : kExtensionsOfKinds) {
    if (std::ranges::count(words(extensions), extension) != 0) return kind;
  }
  const fs::path folder = path.parent_path();
  const bool is_state = path.filename() == "plan.json"
                            ? exists(folder / "runs")
                            : folder.filename() == "runs" && exists(folder / "../plan.json");
  return is_state ? "a part of a state folder" : "";
}

template <typename Reader>
bool can_be_read(const Reader& read) {
  try {
    return !read().empty();
  } catch (const InputError&) {
    return false;
  }
}

std::string_view kind_by_contents(const fs::path& path) {
  constexpr std::uintmax_t kMostParsedBytes = 1 << 20;
  std::string start(32, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  if (start.starts_with(ELFMAG)) return kExecutableFile;
  if (start.starts_with("# SystemC::Coverage")) return kCoverageFile;
  if (file_size(path) > kMostParsedBytes) return "";
  if (can_be_read([&] { return load_scenario(path).statements; })) return kScenarioFile;
  return can_be_read([&] { return keys_of_machine(path); }) ? kTomlFile : "";
}

}  // namespace

std::string_view input_kind_of(const fs::path& path) {
  std::error_code absent;
  const fs::path target = canonical(path, absent);
  if (!is_regular_file(target, absent) || file_size(target) == 0) return "";
  const std::string_view kind = kind_by_name(target);
  return kind.empty() ? kind_by_contents(target) : kind;
}

}  // namespace txc
