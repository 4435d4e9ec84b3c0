#include "tb/machine/tokens.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

namespace txc {

Tokens Tokens::at_home(std::uint32_t bits) {
  const auto kind = static_cast<TokenKind>(TokenBits::kKind.of(bits));
  return {.readers = kind == TokenKind::kCounted ? TokenBits::kAttribute.of(bits)
                                                 : static_cast<int>(kind == TokenKind::kOneReader),
          .writer = kind == TokenKind::kWriter,
          .uncounted = kind == TokenKind::kUncounted};
}

void Tokens::flash_clear(unsigned cleared) {
  harts &= ~cleared;
  written = written && harts != 0;
}

void Tokens::flash_or(unsigned leaving) {
  if ((harts & leaving) == 0) return;
  writer = writer || written;
  readers += written ? 0 : 1;
  flash_clear(leaving);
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
