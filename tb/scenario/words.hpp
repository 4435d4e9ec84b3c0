// The words that a scenario's statements are made of. Each reader throws InputError with the cause.
#pragma once

#include <fmt/format.h>

#include <map>
#include <span>

#include "tb/machine/operation.hpp"
#include "tb/support/spelling.hpp"

namespace txc::syntax {

using Words = std::span<const std::string_view>;

template <typename... Args>
[[noreturn]] void reject(fmt::format_string<Args...> format, Args&&... args) {
  throw InputError(fmt::format(format, std::forward<Args>(args)...));
}

// `usage` is a statement's form, such as "init ADDR VALUE", and so says how many words it has.
void expect_form(Words given, std::string_view usage);

// Closes up the blanks within "A + 8", "0 .. 4", "M | E" and "S-O(0, 1)", so that each is one word.
std::string tighten(std::string_view text);

bool is_name(std::string_view word);
std::optional<int> as_thread(std::string_view word);
int thread(std::string_view word);
Cause cause(std::string_view word);

// Reads numbers, which may be sums, and may use the names that `let` has defined.
class Numbers {
 public:
  void define(std::string_view name, std::string_view text);

  // `keywords` could have stood there too, and so may be what a misspelt name meant.
  [[nodiscard]] std::uint64_t number(std::string_view text, const Choices& keywords = {}) const;
  [[nodiscard]] std::uint64_t value(std::string_view text, int size) const;
  [[nodiscard]] Addr address(std::string_view text) const;

 private:
  std::map<std::string, std::uint64_t, std::less<>> names_;
};

// A step such as "store4 A+8 1".
Request request(std::string_view text, const Numbers& numbers);

}  // namespace txc::syntax
