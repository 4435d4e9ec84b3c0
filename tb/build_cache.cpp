#include "tb/build_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "tb/error.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, const std::error_code& error) {
  throw InputError(fmt::format("{}: cannot use the model cache: {}; TXSIM_CACHE moves it",
                               path.string(), error.message()));
}

// The kernel releases it when its holder dies.
class FileLock {
 public:
  explicit FileLock(const fs::path& path)
      : descriptor_(open(path.c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) refuse(path, {errno, std::generic_category()});
    while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
    }
  }
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() { close(descriptor_); }

 private:
  int descriptor_;
};

// A compiler may outlive a killed builder, so each builder has a subfolder of its own.
class Scratch {
 public:
  explicit Scratch(fs::path root) : root_(std::move(root)) {
    fs::create_directories(root_);
    std::string pattern = root_ / "XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) refuse(root_, {errno, std::generic_category()});
    path_ = pattern;
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(root_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path root_;
  fs::path path_;
};

// A builder that was killed has left its scratch folder behind, but not its lock.
void remove_abandoned(const fs::path& folder) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder, ignored)) {
    const fs::path& scratch = entry.path();
    if (scratch.extension() != ".build") continue;
    const int lock = open(fs::path(scratch).replace_extension(".lock").c_str(), O_RDWR | O_CLOEXEC);
    if (lock < 0) continue;
    if (flock(lock, LOCK_EX | LOCK_NB) == 0) fs::remove_all(scratch, ignored);
    close(lock);
  }
}

fs::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

fs::path BuildCache::default_folder() {
  if (fs::path own = from_environment("TXSIM_CACHE"); !own.empty()) return own;
  if (fs::path xdg = from_environment("XDG_CACHE_HOME"); !xdg.empty()) return xdg / "txcache";
  if (fs::path home = from_environment("HOME"); !home.empty()) return home / ".cache" / "txcache";
  throw InputError("the model cache has no place, as HOME is not set; TXSIM_CACHE gives it one");
}

fs::path BuildCache::get(const std::string& name, const std::string& inputs,
                         const Recipe& recipe) const {
  fs::path entry =
      fs::absolute(folder_) / fmt::format("{:016x}-{}", std::hash<std::string>{}(inputs), name);
  if (fs::exists(entry)) return entry;

  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) refuse(folder_, error);

  remove_abandoned(folder_);
  const FileLock lock(entry.string() + ".lock");
  if (!fs::exists(entry)) {
    const Scratch scratch(entry.string() + ".build");
    fs::rename(recipe(scratch.path()), entry);
  }
  return entry;
}

}  // namespace txc
