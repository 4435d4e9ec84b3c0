// An entry is a folder, with the built file and its checksum. Renaming one folder onto another
// fails, so an entry that is in use is never replaced. Locks only save work: a cluster's file
// system may refuse them, or keep them within each host.
#include "tb/builder/build_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "tb/builder/snapshot.hpp"
#include "tb/support/error.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kScratchMark = ".build";
constexpr const char* kChecksumFile = ".checksum";  // hidden, and so no part of what it sums

[[noreturn]] void refuse(const fs::path& path, const std::error_code& error) {
  throw InputError(fmt::format("{}: cannot use the model cache: {}; TXSIM_CACHE moves it",
                               path.string(), error.message()));
}

utsname this_host() {
  utsname host{};
  uname(&host);
  return host;
}

// Two hosts can load each other's libraries only if this text is the same on both.
std::string host_platform() {
  std::array<char, 64> c_library{};
  confstr(_CS_GNU_LIBC_VERSION, c_library.data(), c_library.size());
  return fmt::format("{} {}", this_host().machine, c_library.data());
}

// A file lock. The kernel releases it if its holder dies.
class EntryLock {
 public:
  // NFS locks a file only if it is open for writing.
  EntryLock(const std::string& entry, int operation)
      : descriptor_(open((entry + ".lock").c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666)) {
    do {
      is_held_ = flock(descriptor_, operation) == 0;
    } while (!is_held_ && errno == EINTR);
  }
  EntryLock(const EntryLock&) = delete;
  EntryLock& operator=(const EntryLock&) = delete;
  ~EntryLock() { close(descriptor_); }

  [[nodiscard]] bool is_held() const { return is_held_; }

 private:
  int descriptor_;
  bool is_held_ = false;
};

// The start of a scratch folder's name. It includes the host's name if the builder holds the lock.
std::string scratch_prefix(const std::string& entry, bool is_locked) {
  return fmt::format("{}{}@{}@", entry, kScratchMark, is_locked ? this_host().nodename : "");
}

class Scratch {
 public:
  explicit Scratch(const std::string& prefix) {
    std::string pattern = prefix + "XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
      refuse(fs::path(prefix).parent_path(), {errno, std::generic_category()});
    path_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] fs::path new_folder(const char* name) const {
    fs::create_directory(path_ / name);
    return path_ / name;
  }

 private:
  fs::path path_;
};

// Removes the scratch folders of killed builders. Holding the lock proves that such a folder of
// this host is abandoned; any other must be old enough.
void remove_abandoned(const fs::path& folder) {
  constexpr std::chrono::weeks kLongestBuild(1);
  std::error_code error;
  for (const fs::path& scratch : fs::directory_iterator(folder, error)) {
    const std::string name = scratch.filename();
    const std::size_t mark = name.find(kScratchMark);
    if (mark == std::string::npos) continue;
    const std::string entry = folder / name.substr(0, mark);
    const fs::file_time_type changed = last_write_time(scratch, error);
    if (error || !exists(fs::path(entry + ".lock"), error)) continue;
    const bool is_old = fs::file_time_type::clock::now() - changed > kLongestBuild;
    const bool is_local = scratch.string().starts_with(scratch_prefix(entry, true));
    if (is_old || (is_local && EntryLock(entry, LOCK_EX | LOCK_NB).is_held()))
      fs::remove_all(scratch, error);
  }
}

std::string checksum_of_entry(const fs::path& entry) {
  constexpr std::uintmax_t kLargestEntryMiB = 4096;
  return std::to_string(std::hash<std::string>{}(Snapshot::of(entry, kLargestEntryMiB).contents()));
}

// Checks an entry, as a crash, a full disk or an interrupted copy may have truncated it.
bool is_intact(const fs::path& entry) {
  try {
    return read_file(entry / kChecksumFile) == checksum_of_entry(entry);
  } catch (const std::runtime_error&) {
    return false;
  }
}

fs::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

// The XDG specification says to ignore a relative path, and to create a missing folder as private.
fs::path BuildCache::default_folder() {
  if (fs::path own = from_environment("TXSIM_CACHE"); !own.empty()) return own;
  fs::path base = from_environment("XDG_CACHE_HOME");
  if (!base.is_absolute()) {
    const fs::path home = from_environment("HOME");
    if (home.empty())
      throw InputError(
          "the model cache has no place, as HOME is not set; TXSIM_CACHE gives it one");
    base = home / ".cache";
  }
  mkdir(base.c_str(), 0700);
  return base / "txcache";
}

fs::path BuildCache::get(const std::string& name, const std::string& inputs,
                         const Recipe& recipe) const {
  const std::size_t key = std::hash<std::string>{}(host_platform() + '\0' + inputs);
  const fs::path entry = fs::absolute(folder_) / fmt::format("{:016x}-{}", key, name);
  if (is_intact(entry)) return entry / name;

  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) refuse(folder_, error);
  remove_abandoned(entry.parent_path());

  const EntryLock lock(entry, LOCK_EX);
  // Creating a folder here also makes NFS drop its cached answer that the entry is absent.
  const Scratch scratch(scratch_prefix(entry, lock.is_held()));
  if (is_intact(entry)) return entry / name;

  const fs::path built = scratch.new_folder("entry");
  fs::rename(recipe(scratch.new_folder("work")), built / name);
  write_file(built / kChecksumFile, checksum_of_entry(built));
  if (exists(entry) && !is_intact(entry))
    fs::rename(entry, scratch.new_folder("damaged") / name, error);
  // Another builder may have been first, and NFS may report a rename as failed that it has made.
  fs::rename(built, entry, error);
  if (error && !is_intact(entry)) refuse(entry, error);
  return entry / name;
}

}  // namespace txc
