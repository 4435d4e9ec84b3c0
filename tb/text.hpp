// Reading what users write, and writing what they read.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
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

// The same, but whenever the process or its host dies, the file is either whole or as it was.
void replace_file(const std::filesystem::path& path, std::string_view text);
// Throws InputError if that could not be done. It changes nothing.
void check_replaceable(const std::filesystem::path& path);

// A file that is written line by line; with an empty path, none. A failed write throws InputError.
class LineFile {
 public:
  explicit LineFile(std::filesystem::path path);

  [[nodiscard]] bool is_open() const { return file_.is_open(); }
  void write(std::string_view line);
  void close();

 private:
  std::filesystem::path path_;
  std::ofstream file_;
};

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
