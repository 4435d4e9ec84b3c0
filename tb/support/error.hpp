// The two ways that a run ends badly.
#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace txc {

using Cycle = std::uint64_t;

// Bad usage or input, or a model that does not build: exit status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Does the work. An InputError from it gets `where`, such as "file:line", put before it.
template <typename Work>
decltype(auto) in_context(const std::string& where, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(where + ": " + error.what());
  }
}

struct Place {
  Cycle cycle = 0;
  std::optional<int> core{};
  std::optional<std::uint32_t> addr{};
};

// A check did not hold: exit status 1.
class Failure : public std::runtime_error {
 public:
  // "cycle 12, core 1, line 0x1000: SUBJECT: expected EXPECTED, saw SEEN"
  Failure(const Place& place, const std::string& subject, const std::string& expected,
          const std::string& seen);
  using std::runtime_error::runtime_error;
};

}  // namespace txc
