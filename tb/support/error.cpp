#include "tb/support/error.hpp"

#include <fmt/format.h>

#include "tb/machine/memory.hpp"

namespace txc {
namespace {

std::string describe(const Place& place) {
  std::string text = fmt::format("cycle {}", place.cycle);
  if (place.core) text += fmt::format(", core {}", *place.core);
  if (place.addr) text += fmt::format(", line {:#x}", line_of(*place.addr));
  return text;
}

}  // namespace

Failure::Failure(const Place& place, const std::string& subject, const std::string& expected,
                 const std::string& seen)
    : std::runtime_error(
          fmt::format("{}: {}: expected {}, saw {}", describe(place), subject, expected, seen)) {}

}  // namespace txc
