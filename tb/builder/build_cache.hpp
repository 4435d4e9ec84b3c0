// A folder of built files, each named for a hash of all that went into it.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace txc {

class BuildCache {
 public:
  // Builds in the empty folder that it is given, and returns the file to keep.
  using Recipe = std::function<std::filesystem::path(const std::filesystem::path& scratch)>;

  // $TXSIM_CACHE, or else txcache in the user's cache folder.
  static std::filesystem::path default_folder();

  explicit BuildCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // The file for `inputs` on this kind of host, built first if it is absent or damaged. Any number
  // of processes and hosts may ask at once, and any of them may be killed.
  [[nodiscard]] std::filesystem::path get(const std::string& name, const std::string& inputs,
                                          const Recipe& recipe) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace txc
