#include "sim/options/toml_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "tb/config.hpp"
#include "tb/support/encoding.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr int kDeepestToml = 16;

std::string text_of(const toml::node& node) {
  if (const auto* number = node.as_integer()) return std::to_string(number->get());
  if (const auto* text = node.as_string()) return text->get();
  std::ostringstream text;
  node.visit([&](const auto& value) { text << value; });
  return text.str();
}

// Throws InputError unless `name` is a group of settings, such as "l1".
void check_group(const std::string& name) {
  Choices groups;
  for (const Setting& setting : settings()) {
    const std::size_t dot = setting.key.find('.');
    const std::string_view group = setting.key.substr(0, dot);
    if (dot != std::string_view::npos && std::ranges::count(groups, group) == 0)
      groups.emplace_back(group);
  }
  choose("group of settings", name, groups);
}

// toml++ reports an unquoted word as a misspelt number or boolean, so this says that it needs
// quotes.
std::string explain(const toml::parse_error& error, std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const std::string_view line =
      lines.at(std::min<std::size_t>(error.source().begin.line, lines.size()) - 1);
  const std::vector<std::string_view> sides = split(line.substr(0, line.find('#')), '=');
  const std::string_view value = sides.size() == 2 ? sides[1] : "";
  const bool is_bare_word =
      !value.empty() && value != "true" && value != "false" &&
      value.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string_view::npos;
  if (!is_bare_word) {
    const std::string description(error.description());
    const bool may_be_word = description.starts_with("Error while parsing value") ||
                             description.starts_with("Error while parsing boolean") ||
                             description.starts_with("Error while parsing floating-point");
    return description + (may_be_word ? "; text needs quotes" : "");
  }
  Choices all_words = names_of(kProtocols, &ProtocolInfo::name);
  for (const Setting& setting : settings())
    std::ranges::copy(names_of(words(setting.values.names)), std::back_inserter(all_words));
  const bool is_misspelt = std::ranges::count(all_words, value) == 0;
  return fmt::format("'{}' is no TOML value, as any word but true or false needs quotes{}", value,
                     is_misspelt ? suggestion(value, all_words) : "");
}

// The length of the comment or the string that `text` starts with; or 1 if it starts with neither.
std::size_t toml_token_size(std::string_view text) {
  if (text.front() == '#') return std::min(text.find('\n'), text.size());
  if (text.front() != '"' && text.front() != '\'') return 1;
  const std::string triple(3, text.front());
  const std::string_view quote = text.substr(0, text.starts_with(triple) ? 3 : 1);
  std::size_t end = quote.size();
  while (end < text.size() && !text.substr(end).starts_with(quote))
    end += text[end] == '\\' && text.front() == '"' ? 2 : 1;
  // A long string may end in quotes of its own.
  end = quote.size() == 1 ? end + 1 : text.find_first_not_of(text.front(), end);
  return std::min(end, text.size());
}

// A string keeps each of its characters, as a file's name or an argument may need them.
std::string with_plain_spaces_outside_strings(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::size_t start = std::min(text.find_first_of("#\"'"), text.size());
    const std::string token(text.substr(0, start == 0 ? toml_token_size(text) : start));
    plain += token.front() == '"' || token.front() == '\'' ? token : with_plain_spaces(token);
    text.remove_prefix(token.size());
  }
  return plain;
}

// toml++ follows a dotted key until the stack overflows, and its behaviour is undefined for some
// letters outside a string.
void check_toml_shape(std::string_view text, const std::filesystem::path& path) {
  const auto refuse = [&](std::size_t at, const std::string& cause) {
    throw InputError(fmt::format("{}:{}: {}", path.string(),
                                 std::ranges::count(text.substr(0, at), '\n') + 1, cause));
  };
  int brackets = 0;
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); at += toml_token_size(text.substr(at))) {
    const auto c = static_cast<unsigned char>(text[at]);
    if (c >= 0x80) refuse(at, "what is not ASCII must stand in straight quotes, as \"this\" does");
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') --brackets;
    if (c == '.') ++dots;
    if (c == ',' || c == '\n') dots = 0;
    if (brackets + dots > kDeepestToml)
      refuse(at, fmt::format("it nests deeper than the limit of {}", kDeepestToml));
  }
}

}  // namespace

toml::table parse_toml(const std::string& saved, const std::filesystem::path& path) {
  const std::string text = with_plain_spaces_outside_strings(saved);
  check_toml_shape(text, path);
  try {
    return toml::parse(text, path.string());
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: {}", path.string(), error.source().begin.line, explain(error, text)));
  }
}

void for_each_setting(const toml::table& table, const SettingTaker& take,
                      const std::string& prefix) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + lowercase(name.str());
    if (const toml::table* inner = node.as_table()) {
      for_each_setting(*inner, take, key + ".");
      in_context(origin_of(node), [&] { check_group(key); });
    } else {
      take(key, text_of(node), origin_of(node));
    }
  }
}

std::string origin_of(const toml::node& node) {
  const toml::source_region& source = node.source();
  return fmt::format("{}:{}", source.path ? *source.path : "", source.begin.line);
}

}  // namespace txc
