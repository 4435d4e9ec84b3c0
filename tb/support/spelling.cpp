#include "tb/support/spelling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

#include "tb/support/text.hpp"

namespace txc {
namespace {

// How many letters must be added, dropped, changed or swapped with a neighbour to turn one word
// into the other.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t change = from[i - 1] == to[j - 1] ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view word, const Choices& choices) {
  constexpr std::size_t kLongestWord = 100;
  if (word.empty() || word.size() > kLongestWord) return "";
  const std::string typed = lowercase(word);
  // A third of the word may be wrong, but not all of it.
  std::size_t too_far = std::min((typed.size() + 2) / 3 + 1, typed.size());
  std::string_view nearest;
  for (const std::string& choice : choices) {
    const bool lacks_only_group = choice.ends_with("." + typed);
    const std::size_t distance = lacks_only_group ? 0 : edit_distance(typed, lowercase(choice));
    if (distance < too_far) std::tie(too_far, nearest) = std::tie(distance, choice);
  }
  return nearest.empty() ? "" : fmt::format("; did you mean '{}'?", nearest);
}

InputError unknown(std::string_view kind, std::string_view word, const Choices& choices,
                   std::string_view hint) {
  std::string help = suggestion(word, choices);
  if (help.empty() && !hint.empty()) help = fmt::format("; {}", hint);
  if (help.empty()) help = fmt::format("; there are {}", fmt::join(choices, ", "));
  return InputError{fmt::format("unknown {} '{}'{}", kind, word, help)};
}

std::size_t choose(std::string_view kind, std::string_view word, const Choices& choices,
                   std::string_view hint) {
  const auto found = std::ranges::find(choices, lowercase(word));
  if (found == choices.end()) throw unknown(kind, word, choices, hint);
  return found - choices.begin();
}

}  // namespace txc
