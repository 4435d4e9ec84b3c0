#include "tb/riscv/host_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "sdk/include/txcache_abi.h"
#include "tb/error.hpp"

namespace txc::riscv {
namespace {

constexpr std::uint64_t kConsoleFiles = 3;

// Only the errors up to ERANGE have the same numbers in every C library.
HostFiles::Result or_errno(std::int64_t result) {
  if (result >= 0) return result;
  return errno <= ERANGE ? -errno : -EIO;
}

int host_flags(std::uint64_t flags) {
  const auto when = [flags](int given, int host) { return (flags & given) != 0 ? host : 0; };
  return when(TXC_OPEN_WRITE, (flags & TXC_OPEN_READ) != 0 ? O_RDWR : O_WRONLY) |
         when(TXC_OPEN_CREATE, O_CREAT) | when(TXC_OPEN_TRUNCATE, O_TRUNC) |
         when(TXC_OPEN_APPEND, O_APPEND) | when(TXC_OPEN_EXCLUSIVE, O_EXCL);
}

}  // namespace

HostFiles::HostFiles(int output, bool allows_writes)
    : allows_writes_(allows_writes),
      descriptors_{{0, dup(STDIN_FILENO)}, {1, dup(output)}, {2, dup(STDERR_FILENO)}} {}

HostFiles::~HostFiles() {
  for (const auto& [file, descriptor] : descriptors_) ::close(descriptor);
}

HostFiles::Result HostFiles::open(const std::string& path, std::uint64_t flags) {
  return record([&]() -> Result {
    if (path.empty()) return -ENOENT;
    const auto resolved = permitted(path, (flags & ~TXC_OPEN_READ) != 0);
    if (!resolved) return -EACCES;
    // All that can be left is a link to nothing, through which a new file could land anywhere.
    const Result descriptor =
        or_errno(::open(resolved->c_str(), host_flags(flags) | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (descriptor < 0) return descriptor;
    std::uint64_t file = kConsoleFiles;
    while (!descriptors_.emplace(file, descriptor).second) ++file;
    return static_cast<Result>(file);
  });
}

HostFiles::Result HostFiles::close(std::uint64_t file) {
  return record([&] {
    const int descriptor = descriptor_of(file);
    descriptors_.erase(file);
    return or_errno(::close(descriptor));
  });
}

HostFiles::Result HostFiles::read(std::uint64_t file, std::uint64_t most, std::string& bytes) {
  const Result result = record([&] {
    bytes.resize(most);
    return or_errno(::read(descriptor_of(file), bytes.data(), most));
  });
  if (replayed_) {
    bytes = journal_[*replayed_ - 1].bytes;
  } else {
    bytes.resize(std::max<Result>(result, 0));
    journal_.back().bytes = bytes;
  }
  return result;
}

HostFiles::Result HostFiles::write(std::uint64_t file, std::string_view bytes) {
  return record([&]() -> Result {
    // The host's standard input may be a file that is open for writing too.
    const int descriptor = file == 0 ? -1 : descriptor_of(file);
    for (std::string_view rest = bytes; !rest.empty();) {
      const ssize_t written = ::write(descriptor, rest.data(), rest.size());
      if (written < 0 && descriptor >= 0 && file < kConsoleFiles)
        throw InputError(
            fmt::format("cannot write the program's output: {}", std::strerror(errno)));
      if (written < 0) return or_errno(written);
      rest.remove_prefix(written);
    }
    if (file == 1 && !bytes.empty()) ends_line_ = bytes.ends_with('\n');
    return std::ssize(bytes);
  });
}

HostFiles::Result HostFiles::seek(std::uint64_t file, std::int64_t offset, int whence) {
  return record([&] {
    return file < kConsoleFiles ? -ESPIPE : or_errno(lseek(descriptor_of(file), offset, whence));
  });
}

HostFiles::Result HostFiles::size(std::uint64_t file) {
  return record([&]() -> Result {
    struct stat status {};
    if (fstat(descriptor_of(file), &status) != 0) return or_errno(-1);
    if (S_ISDIR(status.st_mode)) return -EISDIR;
    return S_ISREG(status.st_mode) ? status.st_size : -ESPIPE;
  });
}

HostFiles::Result HostFiles::remove(const std::string& path) {
  return record([&] { return may_unlink(path) ? or_errno(unlink(path.c_str())) : -EACCES; });
}

HostFiles::Result HostFiles::rename(const std::string& from, const std::string& to) {
  return record([&] {
    return may_unlink(from) && may_unlink(to) ? or_errno(::rename(from.c_str(), to.c_str()))
                                              : -EACCES;
  });
}

void HostFiles::warn(const std::string& text) {
  if (!replayed_) fmt::print(stderr, "txsim: {}\n", text);
}

HostFiles::Result HostFiles::record(const std::function<Result()>& call) {
  if (!replayed_) return journal_.emplace_back(Entry{call()}).result;
  if (*replayed_ == journal_.size())
    throw Failure("the replay has gone further than the first run");
  return journal_[(*replayed_)++].result;
}

int HostFiles::descriptor_of(std::uint64_t file) const {
  const auto found = descriptors_.find(file);
  return found == descriptors_.end() ? -1 : found->second;
}

// It is a link itself that goes, so its own place counts too.
bool HostFiles::may_unlink(const std::string& path) {
  return permitted(path, true) && permitted(std::filesystem::path(path).parent_path() / ".", true);
}

// Where the path leads, through any links. As the kernel does, it goes no further than a folder
// that is missing: else `..` could lead back from there to a link that has not been followed.
std::optional<std::filesystem::path> HostFiles::permitted(const std::string& path, bool writes) {
  namespace fs = std::filesystem;
  const fs::path root = fs::current_path();
  fs::path resolved = root;
  std::error_code missing;
  for (const fs::path& step : fs::path(path)) {
    if (missing) {
      resolved /= "missing";
      break;
    }
    const fs::path next = fs::canonical(resolved / step, missing);
    resolved = missing ? resolved / step : next;
  }
  const bool is_below = std::ranges::mismatch(root, resolved).in1 == root.end();
  if (is_below && (allows_writes_ || !writes)) return resolved;
  warn(fmt::format(
      fmt::runtime(is_below
                       ? "the program may not write '{}' without --allow-write"
                       : "the program may not open '{}', which is not below the working directory"),
      path));
  return std::nullopt;
}

}  // namespace txc::riscv
