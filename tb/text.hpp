// Reading what users write.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace txc {

// A file's bytes. Throws InputError if it cannot be read.
std::string read_file(const std::filesystem::path& path);

// A file's text with LF line ends and plain spaces, whichever way an editor saved it.
std::string read_text(const std::filesystem::path& path);

// Throws InputError if the file cannot be written in full.
void write_file(const std::filesystem::path& path, std::string_view text);

// Decimal, or hexadecimal after 0x. Underscores may group the digits.
std::optional<std::uint64_t> parse_number(std::string_view text);

std::string lowercase(std::string_view text);
std::string uppercase(std::string_view text);
std::string_view trim(std::string_view text);

// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> words(std::string_view text);

// The word as a POSIX shell must be given it.
std::string shell_quote(std::string_view word);

}  // namespace txc
