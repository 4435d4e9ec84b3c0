#include "tb/text.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <iterator>
#include <system_error>

#include "tb/error.hpp"

namespace txc {
namespace {

constexpr std::string_view kBlanks = " \t\n\f\v";

// Only comments may hold anything but ASCII, so other characters need not survive.
std::string from_utf16(std::string_view bytes, bool little_endian) {
  constexpr unsigned kNoBreakSpace = 0xa0;
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const unsigned low = static_cast<unsigned char>(bytes[little_endian ? i : i + 1]);
    const unsigned high = static_cast<unsigned char>(bytes[little_endian ? i + 1 : i]);
    const unsigned unit = high << 8 | low;
    text += unit == kNoBreakSpace ? ' ' : unit < 0x80 ? static_cast<char>(unit) : '?';
  }
  return text;
}

[[noreturn]] void refuse(std::string_view verb, const std::filesystem::path& path, int error) {
  throw InputError(fmt::format("{}: cannot {}: {}", path.string(), verb,
                               std::generic_category().message(error)));
}

}  // namespace

std::string read_file(const std::filesystem::path& path) {
  if (std::filesystem::is_directory(path)) refuse("read", path, EISDIR);
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse("read", path, errno);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string read_text(const std::filesystem::path& path) {
  std::string text = read_file(path);
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    text = from_utf16(std::string_view(text).substr(2), text.front() == '\xff');
  } else if (text.starts_with("\xef\xbb\xbf")) {
    text.erase(0, 3);
  }
  if (text.find('\0') != std::string::npos) {
    throw InputError(path.string() + ": not a text file; save it as UTF-8");
  }
  return replaced(replaced(replaced(text, "\r\n", "\n"), "\r", "\n"), "\xc2\xa0", " ");
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush)) refuse("write", path, errno);
}

void replace_file(const std::filesystem::path& path, std::string_view text) {
  std::string draft = path.string() + ".XXXXXX";
  const int descriptor = mkstemp(draft.data());
  if (descriptor < 0) refuse("write", path, errno);
  errno = 0;
  const bool written = fchmod(descriptor, 0644) == 0 &&
                       write(descriptor, text.data(), text.size()) == std::ssize(text) &&
                       fsync(descriptor) == 0 && rename(draft.c_str(), path.c_str()) == 0;
  const int error = errno == 0 ? ENOSPC : errno;
  close(descriptor);
  if (written) return;
  unlink(draft.c_str());
  refuse("write", path, error);
}

void check_replaceable(const std::filesystem::path& path) {
  if (exists(path) && !is_regular_file(path))
    throw InputError(path.string() + ": not a regular file");
  if (access(absolute(path).parent_path().c_str(), W_OK) != 0) refuse("write", path, errno);
}

LineFile::LineFile(std::filesystem::path path) : path_(std::move(path)) {
  if (path_.empty()) return;
  file_.open(path_);
  if (!file_) refuse("write", path_, errno);
}

void LineFile::write(std::string_view line) {
  if (!(file_ << line << '\n')) refuse("write", path_, errno);
}

void LineFile::close() {
  if (!is_open()) return;
  file_.close();
  if (!file_) refuse("write", path_, errno);
}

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
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string uppercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return result;
}

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> found;
  for (text = trim(text); !text.empty(); text = trim(text.substr(found.back().size()))) {
    found.push_back(text.substr(0, text.find_first_of(kBlanks)));
  }
  return found;
}

std::string shell_quote(std::string_view word) {
  const bool safe = !word.empty() && std::ranges::all_of(word, [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=.,/:").find(static_cast<char>(c)) != std::string_view::npos;
  });
  return safe ? std::string(word) : "'" + replaced(word, "'", "'\\''") + "'";
}

}  // namespace txc
