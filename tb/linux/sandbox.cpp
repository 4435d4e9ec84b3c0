#include "tb/linux/sandbox.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "tb/linux/errno.hpp"

namespace txc::riscv {
namespace {

using Path = Sandbox::Path;

bool is_within(const Path& inner, const Path& outer) {
  return std::ranges::mismatch(outer, inner).in1 == outer.end();
}

// glibc looks for these of its own accord, and does without them.
bool is_optional_to_glibc(std::string_view path) {
  constexpr std::array<std::string_view, 10> kStarts = {"/etc/localtime",
                                                        "/proc/self/exe",
                                                        "/proc/stat",
                                                        "/proc/sys/vm/",
                                                        "/sys/devices/system/cpu",
                                                        "/sys/kernel/mm/",
                                                        "/usr/lib/locale",
                                                        "/usr/lib/riscv64-linux-gnu/gconv",
                                                        "/usr/share/locale",
                                                        "/usr/share/zoneinfo"};
  return std::ranges::any_of(kStarts,
                             [&](std::string_view start) { return path.starts_with(start); });
}

// Where the path leads, through any links. As the kernel does, it goes no further than a folder
// that is missing: else `..` could lead back from there to a link that has not been followed.
Path followed(Path resolved, const Path& path) {
  std::error_code missing;
  for (const Path& step : path) {
    if (missing) return resolved / (step.empty() ? "" : "missing");
    const Path next = canonical(resolved / step, missing);
    resolved = missing ? resolved / step : next;
  }
  return resolved;
}

// The same, and on through a last link to nothing, which is where a new file would land.
Path target_of(const Path& base, const Path& path) {
  constexpr int kMostLinks = 40;
  Path target = followed(base, path);
  std::error_code absent;
  for (int links = 0; is_symlink(target, absent); ++links) {
    require(links < kMostLinks, ELOOP);
    target = followed(target.parent_path(), read_symlink(target, absent));
  }
  return target;
}

}  // namespace

Path Sandbox::resolve(const Path& base, const std::string& path, Use use) const {
  require(!path.empty(), ENOENT);
  const bool names_link = use == Use::kInspectLink && !path.ends_with('/') &&
                          Path(path).filename() != "." && Path(path).filename() != "..";
  if (use == Use::kChangeEntry) {
    check(followed(base, path), path, use);
  } else if (!names_link) {
    Path target = target_of(base, path);
    check(target, path, use);
    return target;
  }

  const Path entry = path.substr(0, path.find_last_not_of('/') + 1);
  const Path folder = followed(base, entry.parent_path());
  check(names_link ? folder / entry.filename() : folder, path, use);
  return folder / (entry.filename().string() + (path.ends_with('/') ? "/" : ""));
}

void Sandbox::check(const Path& resolved, const std::string& path, Use use) const {
  const bool inspects = use == Use::kInspect || use == Use::kInspectLink;
  const bool is_below = is_within(resolved, root_);
  if (inspects ? is_below || is_within(root_, resolved)
               : is_below && (allows_writes_ || use == Use::kRead))
    return;
  if (is_below) {
    warn_(fmt::format("the program may not write '{}' without --allow-write", path));
  } else if (!is_optional_to_glibc(path)) {
    warn_(fmt::format("the program may not open '{}', which is not below the working directory",
                      path));
  }
  throw Errno{EACCES};
}

}  // namespace txc::riscv
