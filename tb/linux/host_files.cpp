#include "tb/linux/host_files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "tb/support/error.hpp"

namespace txc::riscv {
namespace {

// How many of these bytes a regular file has.
std::uint64_t bytes_from(int host, std::uint64_t offset, std::uint64_t most) {
  struct stat status {};
  checked(fstat(host, &status));
  require(S_ISREG(status.st_mode), ENODEV);
  const auto size = static_cast<std::uint64_t>(status.st_size);
  return std::min(most, size - std::min(size, offset));
}

HostFiles::Held owned(std::int64_t host) {
  return {new int(static_cast<int>(host)), [](const int* open) {
            ::close(*open);
            delete open;
          }};
}

Sandbox::Path path_of(int host) {
  std::error_code error;
  Sandbox::Path path = canonical(Sandbox::Path(fmt::format("/proc/self/fd/{}", host)), error);
  require(!error, error.value());
  return path;
}

}  // namespace

HostFiles::HostFiles(Console& console, bool allows_writes)
    : console_(console),
      sandbox_(allows_writes, [this](const std::string& text) { warn(text); }),
      descriptors_{{0, {dup(STDIN_FILENO), Descriptor::kInput}},
                   {1, {dup(console.output), Descriptor::kOutput}},
                   {2, {dup(STDERR_FILENO), Descriptor::kOutput}}} {
  enter(sandbox_.root());
}

HostFiles::~HostFiles() {
  for (const auto& [file, descriptor] : descriptors_) ::close(descriptor.host);
}

HostFiles::Result HostFiles::record(const std::function<Result()>& work, std::string* bytes) {
  if (replayed_) {
    if (*replayed_ == journal_.size())
      throw Failure("the replay has gone further than the first run");
    const Entry& entry = journal_[(*replayed_)++];
    if (bytes != nullptr) *bytes = entry.bytes;
    return entry.result;
  }
  Result result = 0;
  try {
    result = work();
  } catch (const Errno& error) {
    result = -error.number;
    if (bytes != nullptr) bytes->clear();
  }
  journal_.push_back({result, bytes != nullptr ? *bytes : ""});
  return result;
}

void HostFiles::warn(const std::string& text) {
  if (replayed_ || !warnings_.insert(text).second) return;
  const std::string line = fmt::format("txsim: {}\n", text);
  if (console_.before_writing) console_.before_writing(STDERR_FILENO, line);
  fmt::print(stderr, "{}", line);
}

HostFiles::Result HostFiles::read(int file, std::uint64_t most, std::string& bytes) {
  return record(
      [&] {
        const Descriptor& descriptor = (*this)[file];
        require(descriptor.kind != Descriptor::kOutput, EBADF);
        if (descriptor.kind == Descriptor::kInput) return read_input(descriptor.host, most, bytes);
        // A piece at a time, as a buffer may be far larger than what there is to read.
        std::string piece(std::min<std::uint64_t>(most, 1 << 16), '\0');
        bytes.clear();
        for (;;) {
          const Result count =
              ::read(descriptor.host, piece.data(), std::min(piece.size(), most - bytes.size()));
          bytes.append(piece, 0, bytes.empty() ? checked(count) : std::max<Result>(count, 0));
          if (count < std::ssize(piece) || bytes.size() == most) return std::ssize(bytes);
        }
      },
      &bytes);
}

// Except from a terminal, a read is short only at the end of the input. Otherwise a run would
// depend on how fast a pipe fills.
HostFiles::Result HostFiles::read_input(int host, std::uint64_t most, std::string& bytes) {
  std::string& input = console_.input;
  const std::size_t enough =
      input_taken_ + (isatty(host) != 0 ? std::min<std::uint64_t>(most, 1) : most);
  for (std::array<char, 4096> block{}; input.size() < enough;) {
    const Result count = checked(::read(host, block.data(), block.size()));
    if (count == 0) break;
    input.append(block.data(), count);
  }
  bytes = input.substr(input_taken_, most);
  input_taken_ += bytes.size();
  return std::ssize(bytes);
}

HostFiles::Result HostFiles::write(int file, std::string_view bytes) {
  return record([&]() -> Result {
    const Descriptor& descriptor = (*this)[file];
    require(descriptor.kind != Descriptor::kInput, EBADF);
    // The signal for a pipe with no reader is the program's, and must not reach txsim.
    pollfd pipe{descriptor.host, POLLOUT, 0};
    if (descriptor.kind == Descriptor::kPipe && poll(&pipe, 1, 0) > 0)
      require((pipe.revents & POLLERR) == 0, EPIPE);
    if (!descriptor.is_console())
      return checked(::write(descriptor.host, bytes.data(), bytes.size()));

    if (console_.before_writing) console_.before_writing(descriptor.host, bytes);
    if (file == STDOUT_FILENO && !bytes.empty()) console_.is_in_line = !bytes.ends_with('\n');
    for (std::string_view rest = bytes; !rest.empty();) {
      const ssize_t written = ::write(descriptor.host, rest.data(), rest.size());
      if (written < 0 && errno != EINTR)
        throw InputError(
            fmt::format("cannot write the program's output: {}", std::strerror(errno)));
      rest.remove_prefix(std::max<ssize_t>(written, 0));
    }
    return std::ssize(bytes);
  });
}

bool HostFiles::blocks(int file) {
  return record([&] { return static_cast<Result>(*(*this)[file].blocks); }) > 0;
}

std::uint64_t HostFiles::inode(int file) {
  return record([&]() -> Result {
    struct stat status {};
    checked(fstat((*this)[file].host, &status));
    const bool is_file = S_ISREG(status.st_mode) && !(*this)[file].is_console();
    return is_file ? static_cast<Result>(status.st_ino ^ status.st_dev << 40) : 0;
  });
}

bool HostFiles::read_for_mapping(int file, std::uint64_t offset, std::uint64_t most,
                                 std::string& bytes) {
  const Result access = record(
      [&] {
        const int descriptor = host(file, ENODEV);
        const Result mode = checked(fcntl(descriptor, F_GETFL)) & O_ACCMODE;
        require(mode != O_WRONLY, EACCES);
        bytes.resize(bytes_from(descriptor, offset, most));
        bytes.resize(
            checked(pread(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(offset))));
        return mode;
      },
      &bytes);
  require(access >= 0, static_cast<int>(-access));
  return access == O_RDWR;
}

HostFiles::Held HostFiles::hold(int file) {
  Held held;
  require(record([&] { return *(held = owned(checked(dup(host(file, ENODEV))))); }) >= 0, ENFILE);
  return held;
}

std::uint64_t HostFiles::size_of(const Held& file) {
  return record([&] { return static_cast<Result>(bytes_from(*file, 0, INT64_MAX)); });
}

// A mapping never makes its file longer, even if that is open for appending.
void HostFiles::write_back(const Held& file, std::uint64_t offset, std::string_view bytes) {
  const Result result = record([&] {
    const int flags = fcntl(*file, F_GETFL);
    checked(fcntl(*file, F_SETFL, flags & ~O_APPEND));
    checked(pwrite(*file, bytes.data(), bytes_from(*file, offset, bytes.size()),
                   static_cast<off_t>(offset)));
    return checked(fcntl(*file, F_SETFL, flags));
  });
  if (result < 0)
    throw InputError(fmt::format("cannot write a file that the program has mapped: {}",
                                 std::strerror(static_cast<int>(-result))));
}

HostFiles::Descriptor& HostFiles::operator[](int file) {
  require(is_open(file), EBADF);
  return descriptors_.at(file);
}

int HostFiles::host(int file, int error) {
  require(!(*this)[file].is_console(), error);
  return (*this)[file].host;
}

int HostFiles::add(const Descriptor& descriptor, int least) {
  for (int file = least; file < descriptor_limit; ++file) {
    if (descriptors_.emplace(file, descriptor).second) return file;
  }
  ::close(descriptor.host);
  throw Errno{EMFILE};
}

void HostFiles::close(int file) {
  const int descriptor = (*this)[file].host;
  descriptors_.erase(file);
  checked(::close(descriptor));
}

int HostFiles::host_to_change(int file) {
  const int descriptor = host(file, EPERM);
  sandbox_.check(sandbox_.root(), fmt::format("descriptor {}", file), Sandbox::Use::kWrite);
  return descriptor;
}

Sandbox::Path HostFiles::working_directory() const { return path_of(*working_directory_); }

void HostFiles::enter(const Sandbox::Path& folder) {
  working_directory_ = owned(checked(open((folder / ".").c_str(), O_PATH | O_CLOEXEC)));
}

Sandbox::Path HostFiles::resolve(int folder, const std::string& path, Sandbox::Use use,
                                 bool may_be_empty) {
  Sandbox::Path base = "/";
  if (!path.starts_with('/'))
    base = folder == AT_FDCWD ? working_directory() : path_of(host(folder, ENOTDIR));
  Sandbox::Path resolved =
      sandbox_.resolve(base, path.empty() && may_be_empty ? base.string() : path, use);
  if (console_.on_path) console_.on_path(resolved, use);
  return resolved;
}

}  // namespace txc::riscv
