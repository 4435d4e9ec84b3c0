#include "tb/support/text.hpp"

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <cctype>
#include <charconv>

namespace txc {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\v'; }

}  // namespace

std::optional<std::uint64_t> parse_number(std::string_view text) {
  if (text.starts_with('_')) return std::nullopt;
  const std::string digits = replaced(lowercase(text), "_", "");
  const bool hexadecimal = digits.starts_with("0x");
  const char* last = digits.data() + digits.size();
  std::uint64_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.data() + (hexadecimal ? 2 : 0), last, value, hexadecimal ? 16 : 10);
  if (error != std::errc{} || end != last) return std::nullopt;
  return value;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  return boost::replace_all_copy(std::string(text), from, to);
}

std::string lowercase(std::string_view text) { return boost::to_lower_copy(std::string(text)); }

std::string uppercase(std::string_view text) { return boost::to_upper_copy(std::string(text)); }

std::string_view trim(std::string_view text) { return boost::trim_copy_if(text, is_blank); }

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  boost::split(pieces, text, [separator](char c) { return c == separator; });
  std::ranges::transform(pieces, pieces.begin(), trim);
  return pieces;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> pieces;
  boost::split(pieces, text, is_blank);
  std::erase(pieces, "");
  return pieces;
}

std::string shell_quote(std::string_view word) {
  const bool safe = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=.,/:").find(static_cast<char>(c)) != std::string_view::npos;
  });
  return safe ? std::string(word) : "'" + replaced(word, "'", "'\\''") + "'";
}

}  // namespace txc
