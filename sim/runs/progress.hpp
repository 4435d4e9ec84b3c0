// What txsim says on standard error while it works.
#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <cstdint>
#include <string>

namespace txc {

// A line that each update overwrites, on a terminal only. Empty text clears it.
inline void show_progress(std::string_view text) {
  if (isatty(STDERR_FILENO) != 0) fmt::print(stderr, "\r\x1b[K{}", text);
}

inline void warn(std::string_view text) {
  show_progress("");
  fmt::print(stderr, "txsim: warning: {}\n", text);
}

// Like "[###-------] 30 of 100 runs".
inline std::string progress_bar(std::uint64_t done, std::uint64_t total, std::string_view things) {
  constexpr std::uint64_t kWidth = 30;
  const std::string filled(done >= total ? kWidth : done * kWidth / total, '#');
  return fmt::format("[{:-<{}}] {} of {} {}", filled, kWidth, done, total, things);
}

}  // namespace txc
