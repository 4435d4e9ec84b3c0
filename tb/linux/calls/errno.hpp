// How a system call fails.
#pragma once

#include <cerrno>
#include <cstdint>

namespace txc::riscv {

struct Errno {
  int number;
};

inline void require(bool condition, int error) {
  if (!condition) throw Errno{error};
}

// The result of one of the host's calls, unless that has failed.
inline std::int64_t checked(std::int64_t result) {
  if (result < 0) throw Errno{errno};
  return result;
}

}  // namespace txc::riscv
