// Help with a misspelt word.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tb/support/error.hpp"

namespace txc {

using Choices = std::vector<std::string>;

template <typename Range, typename Name = std::identity>
Choices names_of(const Range& things, Name name = {}) {
  Choices names;
  for (const auto& thing : things) names.emplace_back(std::invoke(name, thing));
  return names;
}

// Like "; did you mean 'load'?", with the nearest of the choices. Empty if none is near.
std::string suggestion(std::string_view word, const Choices& choices);

// Like "unknown step 'lod'; did you mean 'load'?". If no choice is near, it gives `hint`, or
// lists them all.
InputError unknown(std::string_view kind, std::string_view word, const Choices& choices,
                   std::string_view hint = {});

// The word's place among the choices, in any letter case. Throws unknown() if it has none.
std::size_t choose(std::string_view kind, std::string_view word, const Choices& choices,
                   std::string_view hint = {});

}  // namespace txc
