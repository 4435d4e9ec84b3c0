// Taking text apart, and putting it together.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace txc {

// Decimal, or hexadecimal after 0x. Underscores may group the digits.
std::optional<std::uint64_t> parse_number(std::string_view text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);
std::string lowercase(std::string_view text);
std::string uppercase(std::string_view text);
std::string_view trim(std::string_view text);

// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> words(std::string_view text);

// The word as a POSIX shell must be given it.
std::string shell_quote(std::string_view word);

}  // namespace txc
