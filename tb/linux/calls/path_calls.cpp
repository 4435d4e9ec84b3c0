// The calls that name files. Each path goes through the sandbox.
#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <climits>
#include <cstdio>

#include "tb/linux/shared_mappings.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;
using Use = Sandbox::Use;

// A path that a call gives, with the descriptor of the folder that it starts from.
class PathArgument {
 public:
  PathArgument(SystemCall& call, int folder, Word path, bool may_be_empty = false)
      : files_(call.process.files),
        folder_(folder),
        text_(path == 0 && may_be_empty ? "" : call.path(path)),
        may_be_empty_(may_be_empty) {}
  // Takes the descriptor and the path from the first two arguments, where most calls have them.
  explicit PathArgument(SystemCall& call) : PathArgument(call, call.integer(0), call[1]) {}

  // Call this only from inside HostFiles::record().
  [[nodiscard]] std::string on_host(Use use) const {
    return files_.resolve(folder_, text_, use, may_be_empty_);
  }
  [[nodiscard]] bool is_empty() const { return text_.empty(); }

 private:
  HostFiles& files_;
  int folder_;
  std::string text_;
  bool may_be_empty_;
};

// Makes one call of the host, which sets errno.
Result call_host(SystemCall& call, const std::function<Result()>& work) {
  return call.process.files.record([&] { return checked(work()); });
}

// The same for one that fills a buffer of the program's.
Result fill_from_host(SystemCall& call, Word addr, Word most,
                      const std::function<Result(std::string&)>& work) {
  constexpr Word kEnough = 1 << 16;
  std::string bytes(std::min(most, kEnough), '\0');
  const Result count = call.process.files.record(
      [&] {
        bytes.resize(checked(work(bytes)));
        return std::ssize(bytes);
      },
      &bytes);
  call.copy_out(addr, bytes);
  return count;
}

mode_t creation_mode(const SystemCall& call, Word mode) {
  return mode & 01777 & ~call.process.files.creation_mask;
}

Result sys_openat(SystemCall& call) {
  // These have other numbers on AArch64.
  constexpr int kDirectory = 0200000;
  constexpr int kNoFollow = 0400000;
  constexpr int kUnnamed = 020000000;
  const PathArgument path(call);
  const int given = call.integer(2);
  int flags = given & (O_ACCMODE | O_CREAT | O_EXCL | O_TRUNC | O_APPEND | O_PATH | kUnnamed);
  if ((given & kDirectory) != 0) flags |= O_DIRECTORY;
  const bool writes = (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) != 0;
  HostFiles& files = call.process.files;
  const Result file = files.record([&] {
    const std::string target = path.on_host(writes ? Use::kWrite : Use::kRead);
    std::error_code absent;
    if (((given & kNoFollow) != 0 || (flags & O_EXCL) != 0) &&
        std::filesystem::is_symlink(path.on_host(Use::kInspectLink), absent))
      throw Errno{(flags & O_EXCL) != 0 ? EEXIST : ELOOP};
    const Result host =
        checked(open(target.c_str(), flags | O_CLOEXEC, creation_mode(call, call[3])));
    return files.add({.host = static_cast<int>(host),
                      .closes_on_exec = (given & O_CLOEXEC) != 0,
                      .blocks = std::make_shared<bool>((given & O_NONBLOCK) == 0)});
  });
  return (flags & O_TRUNC) != 0 ? after_truncation(call, file) : file;
}

// Linux's struct stat.
struct FileStatus {
  Word device = 0;
  Word inode = 0;
  std::uint32_t mode = 0;
  std::uint32_t links = 1;
  std::array<std::uint32_t, 2> owners = {kUserId, kUserId};
  Word special_device = 0;
  Word padding = 0;
  std::int64_t size = 0;
  std::int64_t block_size = kPageBytes;  // not the host's, as it sizes the C library's buffers
  std::int64_t blocks = 0;
  std::array<timespec, 3> times{};
  Word unused = 0;
};
static_assert(sizeof(FileStatus) == 128);

// The console has a pseudo-terminal's device number, which makes glibc flush each line.
FileStatus status_of_console() {
  constexpr unsigned kPseudoTerminals = 136;
  return {.mode = S_IFCHR | 0620, .special_device = makedev(kPseudoTerminals, 0)};
}

FileStatus status_from(const std::function<int(struct stat*)>& ask) {
  struct stat host {};
  checked(ask(&host));
  return {.device = host.st_dev,
          .inode = host.st_ino,
          .mode = host.st_mode,
          .links = static_cast<std::uint32_t>(host.st_nlink),
          .size = host.st_size,
          .blocks = host.st_blocks,
          .times = {host.st_atim, host.st_mtim, host.st_ctim}};
}

FileStatus recorded_status(SystemCall& call, const std::function<FileStatus()>& find) {
  std::string bytes;
  const Result result = call.process.files.record(
      [&] {
        bytes = bytes_in(find());
        return 0;
      },
      &bytes);
  require(result == 0, static_cast<int>(-result));
  return value_in<FileStatus>(bytes);
}

FileStatus status_of_descriptor(SystemCall& call) {
  return recorded_status(call, [&] {
    const HostFiles::Descriptor& file = call.process.files[call.integer(0)];
    return file.is_console()
               ? status_of_console()
               : status_from([&](struct stat* into) { return fstat(file.host, into); });
  });
}

FileStatus status_of_path(SystemCall& call, Word flags) {
  constexpr Word kKnown =
      AT_EMPTY_PATH | AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_STATX_SYNC_TYPE;
  require((flags & ~kKnown) == 0, EINVAL);
  const bool may_be_empty = (flags & AT_EMPTY_PATH) != 0;
  const bool follows = (flags & AT_SYMLINK_NOFOLLOW) == 0;
  const PathArgument path(call, call.integer(0), call[1], may_be_empty);
  if (path.is_empty() && may_be_empty && call.integer(0) != AT_FDCWD)
    return status_of_descriptor(call);
  return recorded_status(call, [&] {
    const std::string target = path.on_host(follows ? Use::kInspect : Use::kInspectLink);
    return status_from(
        [&](struct stat* into) { return (follows ? stat : lstat)(target.c_str(), into); });
  });
}

// Its structure is the same on every architecture.
Result sys_statx(SystemCall& call) {
  const FileStatus status = status_of_path(call, call[2]);
  const auto time = [&](int which) {
    return statx_timestamp{status.times.at(which).tv_sec,
                           static_cast<std::uint32_t>(status.times.at(which).tv_nsec), 0};
  };
  struct statx wide {};
  wide.stx_mask = STATX_BASIC_STATS;
  wide.stx_blksize = status.block_size;
  wide.stx_nlink = status.links;
  wide.stx_uid = wide.stx_gid = kUserId;
  wide.stx_mode = status.mode;
  wide.stx_ino = status.inode;
  wide.stx_size = status.size;
  wide.stx_blocks = status.blocks;
  wide.stx_atime = time(0);
  wide.stx_mtime = time(1);
  wide.stx_ctime = time(2);
  wide.stx_rdev_major = major(status.special_device);
  wide.stx_dev_major = major(status.device);
  wide.stx_dev_minor = minor(status.device);
  return call.store(call[4], wide);
}

Result sys_faccessat(SystemCall& call) {
  const PathArgument path(call);
  require(call[2] <= (R_OK | W_OK | X_OK), EINVAL);
  const Use use = (call[2] & W_OK) != 0 ? Use::kWrite
                  : call[2] == F_OK     ? Use::kInspect
                                        : Use::kRead;
  return call_host(call, [&] { return access(path.on_host(use).c_str(), call.integer(2)); });
}

Result sys_readlinkat(SystemCall& call) {
  require(call.integer(3) > 0, EINVAL);
  const PathArgument path(call);
  return fill_from_host(call, call[2], call.integer(3), [&](std::string& bytes) {
    return readlink(path.on_host(Use::kInspectLink).c_str(), bytes.data(), bytes.size());
  });
}

Result sys_getdents(SystemCall& call) {
  return fill_from_host(call, call[1], call[2], [&](std::string& bytes) {
    return getdents64(call.process.files.host(call.integer(0), ENOTDIR), bytes.data(),
                      bytes.size());
  });
}

Result sys_getcwd(SystemCall& call) {
  return fill_from_host(call, call[0], call[1], [&](std::string& bytes) {
    bytes = call.process.files.working_directory().string() + '\0';
    require(bytes.size() <= call[1], ERANGE);
    return std::ssize(bytes);
  });
}

Result change_directory(SystemCall& call, const PathArgument& path) {
  return call.process.files.record([&] {
    call.process.files.enter(path.on_host(Use::kRead));
    return 0;
  });
}

Result sys_mkdirat(SystemCall& call) {
  const PathArgument path(call);
  return call_host(call, [&] {
    return mkdir(path.on_host(Use::kChangeEntry).c_str(), creation_mode(call, call[2]));
  });
}

Result sys_unlinkat(SystemCall& call) {
  const PathArgument path(call);
  return call_host(call, [&] {
    return unlinkat(AT_FDCWD, path.on_host(Use::kChangeEntry).c_str(), call.integer(2));
  });
}

Result sys_renameat2(SystemCall& call) {
  const PathArgument from(call);
  const PathArgument to(call, call.integer(2), call[3]);
  require(call[4] <= RENAME_EXCHANGE, EINVAL);
  return call_host(call, [&] {
    return renameat2(AT_FDCWD, from.on_host(Use::kChangeEntry).c_str(), AT_FDCWD,
                     to.on_host(Use::kChangeEntry).c_str(), call[4]);
  });
}

Result sys_linkat(SystemCall& call) {
  const PathArgument from(call);
  const PathArgument to(call, call.integer(2), call[3]);
  require((call[4] & ~Word{AT_SYMLINK_FOLLOW}) == 0, EINVAL);
  return call_host(call, [&] {
    return link(from.on_host(call[4] != 0 ? Use::kWrite : Use::kChangeEntry).c_str(),
                to.on_host(Use::kChangeEntry).c_str());
  });
}

Result sys_symlinkat(SystemCall& call) {
  const std::string target = call.path(call[0]);
  const PathArgument path(call, call.integer(1), call[2]);
  return call_host(
      call, [&] { return symlink(target.c_str(), path.on_host(Use::kChangeEntry).c_str()); });
}

Result sys_fchmod(SystemCall& call) {
  return call_host(call, [&] {
    return fchmod(call.process.files.host_to_change(call.integer(0)), call[1] & 01777);
  });
}

Result sys_fchmodat(SystemCall& call) {
  const PathArgument path(call);
  return call_host(call, [&] { return chmod(path.on_host(Use::kWrite).c_str(), call[2] & 01777); });
}

Result sys_truncate(SystemCall& call) {
  const PathArgument path(call, AT_FDCWD, call[0]);
  return after_truncation(call, call_host(call, [&] {
                            return ::truncate(path.on_host(Use::kWrite).c_str(),
                                              static_cast<off_t>(call[1]));
                          }));
}

Result sys_utimensat(SystemCall& call) {
  using Times = std::array<timespec, 2>;
  const PathArgument path(call, call.integer(0), call[1], call[1] == 0);
  const Times times =
      call[2] == 0 ? Times{{{0, UTIME_NOW}, {0, UTIME_NOW}}} : call.load<Times>(call[2]);
  const Use use = (call[3] & AT_SYMLINK_NOFOLLOW) != 0 ? Use::kChangeEntry : Use::kWrite;
  return call_host(call, [&] {
    if (call[1] == 0)
      return futimens(call.process.files.host_to_change(call.integer(0)), times.data());
    return utimensat(AT_FDCWD, path.on_host(use).c_str(), times.data(), call.integer(3));
  });
}

}  // namespace

CallTable path_calls() {
  return {
      {"chdir",
       [](SystemCall& call) {
         return change_directory(call, {call, AT_FDCWD, call[0]});
       }},
      {"faccessat", sys_faccessat},
      {"faccessat2", sys_faccessat},
      {"fchdir",
       [](SystemCall& call) {
         return change_directory(call, {call, call.integer(0), 0, true});
       }},
      {"fchmod", sys_fchmod},
      {"fchmodat", sys_fchmodat},
      {"fstat", [](SystemCall& call) { return call.store(call[1], status_of_descriptor(call)); }},
      {"getcwd", sys_getcwd},
      {"getdents64", sys_getdents},
      {"linkat", sys_linkat},
      {"mkdirat", sys_mkdirat},
      {"newfstatat",
       [](SystemCall& call) { return call.store(call[2], status_of_path(call, call[3])); }},
      {"openat", sys_openat},
      {"readlinkat", sys_readlinkat},
      {"renameat2", sys_renameat2},
      {"statx", sys_statx},
      {"symlinkat", sys_symlinkat},
      {"truncate", sys_truncate},
      {"umask",
       [](SystemCall& call) {
         HostFiles& files = call.process.files;
         return files.record(
             [&] { return std::exchange(files.creation_mask, call.integer(0) & 0777); });
       }},
      {"unlinkat", sys_unlinkat},
      {"utimensat", sys_utimensat}};
}

}  // namespace txc::riscv
