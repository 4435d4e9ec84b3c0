// A folder's files as they were when they were read, so that what is hashed is also what is used.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "tb/support/files.hpp"

namespace txc {

struct Snapshot {
  // Follows links. It leaves out hidden files, such as those of an editor, of git or of NFS.
  static Snapshot of(const std::filesystem::path& folder,
                     std::uintmax_t most_mib = kLargestFileMiB);

  [[nodiscard]] Snapshot without(const std::filesystem::path& subfolder) const;
  void write(const std::filesystem::path& folder) const;
  // Every file's name and bytes, which are the same for equal copies of a folder.
  [[nodiscard]] std::string contents() const;

  bool operator==(const Snapshot&) const = default;

  std::map<std::filesystem::path, std::string> files;  // by their paths within the folder
};

}  // namespace txc
