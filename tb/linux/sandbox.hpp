// The files that a program may use: those below txsim's working directory, wherever links lead.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace txc::riscv {

class Sandbox {
 public:
  using Path = std::filesystem::path;
  enum class Use : std::uint8_t {
    kRead,
    kWrite,
    kInspect,      // its status, which the folders above the sandbox may show too
    kInspectLink,  // the same, of a link itself
    kChangeEntry,  // to create, remove or rename; of a link itself
  };

  Sandbox(bool allows_writes, std::function<void(const std::string&)> warn)
      : allows_writes_(allows_writes), warn_(std::move(warn)) {}

  [[nodiscard]] const Path& root() const { return root_; }

  // The host's path for one that the program gives, from the folder `base`. Throws Errno, and warns
  // of a refusal.
  [[nodiscard]] Path resolve(const Path& base, const std::string& path, Use use) const;
  // Checks a path that is resolved already, in the same way. `path` is for the warning.
  void check(const Path& resolved, const std::string& path, Use use) const;

 private:
  Path root_ = std::filesystem::current_path();
  bool allows_writes_;
  std::function<void(const std::string&)> warn_;
};

}  // namespace txc::riscv
