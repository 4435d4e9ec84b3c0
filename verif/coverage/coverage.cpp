// A line of the file is C 'KEY' COUNT. The key is fields, each \1 NAME \2 VALUE. A comment at the
// top says how many such lines follow, so that a reader can tell if the file is whole.
#include "verif/coverage/coverage.hpp"

#include <fmt/format.h>

#include "tb/support/error.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr std::string_view kCoverageHeader = "# SystemC::Coverage-3\n";
constexpr std::string_view kPointsComment = "# points: ";
constexpr std::string_view kBinPage = "v_user/functional";

std::string field(std::string_view name, std::string_view value) {
  return fmt::format("\1{}\2{}", name, value);
}

// Verilator names a page and an instance for each set of parameters.
std::string without_instance(std::string_view key) {
  if (key.find(kBinPage) != std::string_view::npos) return std::string(key);
  std::string common;
  for (const std::string_view part : split(key.substr(1), '\1')) {
    if (part.starts_with("f\2") && !part.starts_with("f\2rtl/")) return "";
    if (part.starts_with("h\2")) continue;
    common.append("\1").append(part.starts_with("page\2") ? part.substr(0, part.find('/')) : part);
  }
  return common;
}

}  // namespace

void Coverage::add_bin(std::string_view protocol, std::string_view group, std::string_view name,
                       std::string_view excuse, std::uint64_t count) {
  std::string key =
      field("page", kBinPage) + field("h", protocol) + field("group", group) + field("o", name);
  if (!excuse.empty()) key += field("excuse", excuse);
  counts_[key] += count;
}

void Coverage::add_file(const std::filesystem::path& path) {
  const std::string text = read_file(path);
  const std::string cut = path.string() + ": the coverage file is cut short; was the disk full?";
  if (!text.ends_with('\n')) throw InputError(cut);
  std::uint64_t declared = 0;
  std::uint64_t points = 0;
  int number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (line.starts_with(kPointsComment))
      declared += parse_number(line.substr(kPointsComment.size())).value_or(0);
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t end = line.rfind("' ");
    const bool has_key = line.starts_with("C '\1") && end != std::string_view::npos && end > 3;
    const auto count = has_key ? parse_number(line.substr(end + 2)) : std::nullopt;
    if (!count)
      throw InputError(fmt::format("{}:{}: no line of a coverage file", path.string(), number));
    if (const std::string key = without_instance(line.substr(3, end - 3)); !key.empty())
      counts_[key] += *count;
    ++points;
  }
  if (points < declared || (points == 0 && text == kCoverageHeader)) throw InputError(cut);
}

Coverage& Coverage::operator+=(const Coverage& other) {
  for (const auto& [key, count] : other.counts_) counts_[key] += count;
  return *this;
}

void Coverage::write(const std::filesystem::path& path) const {
  std::string text = fmt::format("{}{}{}\n", kCoverageHeader, kPointsComment, counts_.size());
  for (const auto& [key, count] : counts_) text += fmt::format("C '{}' {}\n", key, count);
  replace_file(path, text);
}

std::string Coverage::summary() const {
  int bins = 0;
  int reached = 0;
  for (const auto& [key, count] : counts_) {
    if (key.find(kBinPage) == std::string::npos ||
        key.find(field("excuse", "")) != std::string::npos)
      continue;
    ++bins;
    reached += count == 0 ? 0 : 1;
  }
  return fmt::format("{} of {} functional bins", reached, bins);
}

}  // namespace txc
