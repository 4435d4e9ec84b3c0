// This is in no library. Each program is compiled with its own, and so with its own two paths.
#include "tb/support/data_folder.hpp"

#include <cstdlib>

#include "tb/support/error.hpp"

namespace txc {
namespace {

// A relative path starts at the program, so that an installation can be moved.
std::filesystem::path locate(const std::filesystem::path& folder) {
  std::filesystem::path path =
      (std::filesystem::read_symlink("/proc/self/exe").parent_path() / folder).lexically_normal();
  if (!is_directory(path))
    throw InputError(path.string() + ": txcache's files are missing here; install it again");
  return path;
}

}  // namespace

std::filesystem::path data_folder() {
  const char* copy = std::getenv("TXSIM_DATA");
  return locate(copy != nullptr && *copy != '\0' ? std::filesystem::absolute(copy) : TXC_DATA_DIR);
}

std::filesystem::path include_folder() { return locate(TXC_INCLUDE_DIR); }

}  // namespace txc
