// Reading and writing files. Whatever goes wrong throws InputError, with the path and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace txc {

inline constexpr std::uintmax_t kLargestFileMiB = 256;

// A file's bytes. One that is larger than the limit is refused unread.
std::string read_file(const std::filesystem::path& path, std::uintmax_t most_mib = kLargestFileMiB);

// The same as UTF-8 with LF line ends and plain spaces, whichever way an editor saved it.
std::string read_text(const std::filesystem::path& path, std::uintmax_t most_mib = kLargestFileMiB);

void write_file(const std::filesystem::path& path, std::string_view text);

// The same, but whenever the process or its host dies, the file is either whole or as it was.
void replace_file(const std::filesystem::path& path, std::string_view text);

// These throw if write_file() or replace_file() would fail. They change nothing.
void check_writable(const std::filesystem::path& path);
void check_replaceable(const std::filesystem::path& path);

// A file that is written line by line. With an empty path, no file is opened.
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

}  // namespace txc
