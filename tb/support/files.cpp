#include "tb/support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <random>
#include <system_error>

#include "tb/support/encoding.hpp"
#include "tb/support/error.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

[[noreturn]] void refuse(std::string_view verb, const std::filesystem::path& path, int error) {
  throw InputError(fmt::format("{}: cannot {}: {}", path.string(), verb,
                               std::generic_category().message(error)));
}

bool may_create(const std::filesystem::path& path) {
  return access(absolute(path).parent_path().c_str(), W_OK | X_OK) == 0;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::uintmax_t most_mib) {
  const auto check_size = [&](std::uintmax_t bytes) {
    if (bytes > most_mib << 20)
      throw InputError(fmt::format("{}: larger than the limit of {} MiB", path.string(), most_mib));
  };
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse("read", path, errno);
  if (is_regular_file(path)) check_size(file_size(path));

  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    check_size(bytes.size());  // a pipe or a device has none to ask for
  }
  if (file.bad()) refuse("read", path, errno);
  return bytes;
}

std::string read_text(const std::filesystem::path& path, std::uintmax_t most_mib) {
  const std::string bytes = read_file(path, most_mib);
  return in_context(path.string(), [&] { return with_plain_spaces(decode_text(bytes)); });
}

void write_file(const std::filesystem::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush)) refuse("write", path, errno);
}

void replace_file(const std::filesystem::path& path, std::string_view text) {
  const std::string target = weakly_canonical(path);  // a link stays one
  const std::string draft = fmt::format("{}.{:08x}", target, std::random_device()());
  const int descriptor = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) refuse("write", path, errno);
  if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(descriptor, old.st_mode & 0777);
  errno = 0;
  const bool written = write(descriptor, text.data(), text.size()) == std::ssize(text) &&
                       fsync(descriptor) == 0 && rename(draft.c_str(), target.c_str()) == 0;
  const int error = errno == 0 ? ENOSPC : errno;
  close(descriptor);
  if (written) return;
  unlink(draft.c_str());
  refuse("write", path, error);
}

void check_writable(const std::filesystem::path& path) {
  if (access(path.c_str(), W_OK) != 0) {
    if (errno != ENOENT || !may_create(path)) refuse("write", path, errno);
  } else if (is_directory(path)) {
    refuse("write", path, EISDIR);
  }
}

void check_replaceable(const std::filesystem::path& path) {
  check_writable(path);
  if (is_other(path)) throw InputError(path.string() + ": cannot write: not a regular file");
  if (!may_create(weakly_canonical(absolute(path)))) refuse("write", path, errno);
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

}  // namespace txc
