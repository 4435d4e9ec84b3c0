#include "tb/linux/sandbox.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "tb/linux/calls/errno.hpp"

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

// Where a path leads, through any links, as far as it can be followed. Its last step may be absent.
struct Walk {
  Walk(Path base, const Path& path) : end(std::move(base)) {
    for (const Path& step : path) {
      if (is_absent && step.empty()) {  // a final slash
        end /= step;
        continue;
      }
      std::error_code failure;
      const Path next = canonical(end / step, failure);
      if (is_absent || (failure && failure.value() != ENOENT)) {
        error = is_absent ? ENOENT : failure.value();
        return;
      }
      is_absent = static_cast<bool>(failure);
      end = is_absent ? end / step : next;
    }
  }

  Path end;
  bool is_absent = false;
  int error = 0;
};

// Also follows a dangling link at the end, as a new file would be created at its target.
Walk walk_to_target(const Path& base, const Path& path) {
  constexpr int kMostLinks = 40;
  Walk walk(base, path);
  std::error_code absent;
  for (int links = 0; walk.error == 0 && is_symlink(walk.end, absent); ++links) {
    require(links < kMostLinks, ELOOP);
    walk = Walk(walk.end.parent_path(), read_symlink(walk.end, absent));
  }
  return walk;
}

}  // namespace

Path Sandbox::resolve(const Path& base, const std::string& path, Use use) const {
  require(!path.empty(), ENOENT);
  const bool names_link = use == Use::kInspectLink && !path.ends_with('/') &&
                          Path(path).filename() != "." && Path(path).filename() != "..";
  if (!names_link && use != Use::kChangeEntry) {
    const Walk target = walk_to_target(base, path);
    check(target.end, path, use);
    require(target.error == 0, target.error);
    return target.end;
  }

  const Path entry = path.substr(0, path.find_last_not_of('/') + 1);
  const Walk folder(base, entry.parent_path() / ".");
  check(names_link ? folder.end / entry.filename() : folder.end, path, use);
  if (!names_link) check(Walk(base, path).end, path, use);
  require(folder.error == 0 && !folder.is_absent, folder.error != 0 ? folder.error : ENOENT);
  return folder.end / (entry.filename().string() + (path.ends_with('/') ? "/" : ""));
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
