// Made-up words, drawn about as unevenly as those of a real language.
#pragma once

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "tb/support/rng.hpp"

namespace txc {

class Vocabulary {
 public:
  static constexpr int kLongestWord = 8;

  Vocabulary(int size, Rng& rng) {
    std::set<std::string> seen;
    while (std::ssize(words_) < size) {
      if (const std::string word = invent(rng); seen.insert(word).second) words_.push_back(word);
    }
    // Zipf's law: the nth word has a weight of 1/n.
    int total = 0;
    for (int rank = 1; rank <= size; ++rank) weights_up_to_.push_back(total += 1'000'000 / rank);
  }

  static std::string invent(Rng& rng) {
    constexpr std::array<std::string_view, 2> kLetters = {"bcdfghklmnprstvw", "aeiou"};
    std::string word;
    for (int left = rng.between(2, kLongestWord); left > 0; --left)
      word += rng.pick(kLetters.at(left % 2));
    return word;
  }

  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

  [[nodiscard]] const std::string& draw(Rng& rng) const {
    const auto chosen = std::ranges::upper_bound(weights_up_to_, rng.below(weights_up_to_.back()));
    return words_.at(chosen - weights_up_to_.begin());
  }

 private:
  std::vector<std::string> words_;
  std::vector<int> weights_up_to_;
};

}  // namespace txc
