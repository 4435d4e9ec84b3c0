#include "tb/protocols/token/token_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "tb/protocols/token/handlers/report.hpp"

namespace txc {

Tokens Tokens::at_home(std::uint32_t bits) {
  const auto kind = static_cast<TokenKind>(bits & 3);
  return {.readers = kind == TokenKind::kCounted ? static_cast<int>(bits >> 2)
                                                 : static_cast<int>(kind == TokenKind::kOneReader),
          .writer = kind == TokenKind::kWriter,
          .uncounted = kind == TokenKind::kUncounted};
}

// From bit 0 up: R, W, R', W', R+ and the attribute.
Tokens Tokens::in_tokentm_l1(std::uint32_t bits) {
  const bool r_prime = (bits & 4) != 0;
  const bool r_plus = (bits & 16) != 0;
  return {.harts = (bits & 3) != 0 ? 1U : 0U,
          .written = (bits & 2) != 0,
          .readers = r_plus ? static_cast<int>(bits >> 5) : static_cast<int>(r_prime),
          .writer = (bits & 8) != 0,
          .uncounted = r_prime && r_plus};
}

// From bit 0 up: T', a T for each hart, W', and a W for each hart.
Tokens Tokens::in_litetm_l1(std::uint32_t bits) {
  return {.harts = bits >> 1 & 3,
          .written = (bits >> 4 & 3) != 0,
          .readers = static_cast<int>(bits & 1),
          .writer = (bits & 8) != 0};
}

void Tokens::flash_clear(unsigned cleared) {
  harts &= ~cleared;
  written = written && harts != 0;
}

void Tokens::flash_or() {
  writer = writer || written;
  readers += harts != 0 && !written ? 1 : 0;
  flash_clear(harts);
}

std::string Tokens::describe() const {
  std::vector<std::string> parts;
  if (harts != 0)
    parts.push_back(fmt::format("the {} of harts {:#b}", written ? "W" : "token", harts));
  if (readers != 0) parts.push_back(fmt::format("{} reader{}", readers, readers == 1 ? "" : "s"));
  if (writer) parts.emplace_back("a writer");
  if (uncounted) parts.emplace_back("uncounted readers");
  return parts.empty() ? "no token" : fmt::format("{}", fmt::join(parts, " and "));
}

}  // namespace txc
