#include "tb/builder/snapshot.hpp"

namespace txc {

namespace fs = std::filesystem;

Snapshot Snapshot::of(const fs::path& folder, std::uintmax_t most_mib) {
  Snapshot snapshot;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink);
  for (; entry != end(entry); ++entry) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (entry->is_regular_file()) {
      snapshot.files[entry->path().lexically_relative(folder)] = read_file(*entry, most_mib);
    }
  }
  return snapshot;
}

Snapshot Snapshot::without(const fs::path& subfolder) const {
  Snapshot rest = *this;
  std::erase_if(rest.files, [&](const auto& file) { return *file.first.begin() == subfolder; });
  return rest;
}

void Snapshot::write(const fs::path& folder) const {
  for (const auto& [name, bytes] : files) {
    create_directories((folder / name).parent_path());
    write_file(folder / name, bytes);
  }
}

std::string Snapshot::contents() const {
  std::string all;
  for (const auto& [name, bytes] : files)
    all.append(name.string()).append(1, '\0').append(bytes).append(1, '\0');
  return all;
}

}  // namespace txc
