// A spelling checker. Stage 1 reads a line, and stage 2 looks each word up in a hash table. For an
// unknown word it prints the word, and how many known ones lie one swap of neighbours away. A word
// after `*` joins the dictionary, which aborts any later line that has looked in that part of it.
//
// A word is eight letters at most, so it fits in one register.
#include <unordered_set>

#include "sim/workloads/vocabulary.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

class Spell final : public Loop {
 public:
  Spell(int lines, Rng& rng) : vocabulary_(2000, rng) {
    Addr entry = kEntries;
    for (const std::string& word : vocabulary_.words()) {
      const Addr bucket = bucket_of(packed(word));
      preset(entry + kWord, 8, packed(word));
      preset(entry + kNext, 4, image().read(bucket, 4));
      preset(bucket, 4, std::exchange(entry, entry + kEntryBytes));
    }
    write_text(lines, rng);
  }

  [[nodiscard]] std::string_view input() const override { return text_; }

  std::optional<std::uint64_t> advance(Cpu& cpu, std::uint64_t /*index*/,
                                       Input& input) const override {
    if (cpu.branch(input.left() == 0)) return std::nullopt;
    Addr length = 0;
    std::uint64_t letter = 0;
    do {
      letter = input.read(1);
      cpu.store(kLine + length++, 1, letter);
      cpu.compute(1);
    } while (cpu.branch(letter != '\n'));
    return length;
  }

  bool work(Cpu& cpu, std::uint64_t length, Output& output) const override {
    for (Addr at = kLine; cpu.branch(at < kLine + length, {.taken = at}); ++at) {
      const bool teaches = cpu.branch(cpu.load(at, 1) == '*');
      std::uint64_t word = 0;
      int letters = 0;
      for (at += teaches ? 1 : 0;; ++at) {
        const std::uint64_t letter = cpu.load(at, 1);
        if (!cpu.branch(letter > ' ', {.taken = at + 1})) break;
        if (letters == Vocabulary::kLongestWord) cpu.fault("a word is too long");
        word |= letter << (8 * letters++);
        cpu.compute(4);
      }
      if (cpu.branch(knows(cpu, word), {.taken = at + 1})) continue;
      if (cpu.branch(teaches)) {
        learn(cpu, word);
      } else {
        output.write(letters, word);
        output.write(1, '0' + near_misses(cpu, word, letters));
      }
    }
    output.write(1, '\n');
    return true;
  }

  [[nodiscard]] std::string objection(std::string_view output) const override {
    std::unordered_set<std::string> known(vocabulary_.words().begin(), vocabulary_.words().end());
    std::string expected;
    for (const std::string_view line : split(trim(text_), '\n')) {
      for (const std::string_view text : words(line)) {
        const std::string word(text);
        if (word.front() == '*') known.insert(word.substr(1));
        if (word.front() == '*' || known.contains(word)) continue;
        int near = 0;
        for (std::size_t i = 1; i < word.size(); ++i) {
          std::string swapped = word;
          std::swap(swapped[i - 1], swapped[i]);
          near += known.contains(swapped) ? 1 : 0;
        }
        expected += word + std::to_string(near);
      }
      expected += '\n';
    }
    return output == expected ? "" : "it is not the text's unknown words";
  }

 private:
  static constexpr Addr kLine = 0x1'0000;
  static constexpr Addr kBuckets = 0x2'0000;
  static constexpr int kBucketBits = 10;
  static constexpr Addr kEntries = 0x3'0000;
  static constexpr Addr kWord = 0;
  static constexpr Addr kNext = 8;
  static constexpr Addr kEntryBytes = 16;

  // One word in 20 has a slip in it, and one line in 100 teaches a word that later lines may use.
  void write_text(int lines, Rng& rng) {
    std::vector<std::string> taught;
    for (; lines > 0; --lines) {
      if (rng.one_in(100)) text_ += '*' + taught.emplace_back(Vocabulary::invent(rng)) + ' ';
      for (int left = rng.between(8, 16); left > 0; --left) {
        std::string word =
            !taught.empty() && rng.one_in(100) ? rng.pick(taught) : vocabulary_.draw(rng);
        if (rng.one_in(20)) {
          const int slip = rng.below(static_cast<int>(word.size()) - 1);
          std::swap(word[slip], word[slip + 1]);
        }
        text_ += word + (left > 1 ? ' ' : '\n');
      }
    }
  }

  static std::uint64_t packed(std::string_view word) {
    std::uint64_t bits = 0;
    for (std::size_t i = word.size(); i > 0; --i) bits = bits << 8 | word[i - 1];
    return bits;
  }

  static Addr bucket_of(std::uint64_t word) {
    return kBuckets + 4 * static_cast<Addr>(word * 0x9e37'79b9'7f4a'7c15 >> (64 - kBucketBits));
  }

  static bool knows(Cpu& cpu, std::uint64_t word) {
    cpu.compute(6);
    for (Addr entry = cpu.load(bucket_of(word), 4); cpu.branch(entry != 0, {.taken = entry});
         entry = cpu.load(entry + kNext, 4)) {
      if (cpu.branch(cpu.load(entry + kWord, 8) == word, {.not_taken = entry + kNext})) return true;
    }
    return false;
  }

  static void learn(Cpu& cpu, std::uint64_t word) {
    const Addr entry = allocate(cpu, kEntryBytes);
    cpu.store(entry + kWord, 8, word);
    cpu.store(entry + kNext, 4, cpu.load(bucket_of(word), 4));
    cpu.store(bucket_of(word), 4, entry);
  }

  static int near_misses(Cpu& cpu, std::uint64_t word, int letters) {
    int found = 0;
    for (int i = 1; cpu.branch(i < letters); ++i) {
      const std::uint64_t difference = (word ^ word >> 8) >> (8 * (i - 1)) & 0xff;
      cpu.compute(8);
      found += knows(cpu, word ^ difference * 0x101 << (8 * (i - 1))) ? 1 : 0;
    }
    return found;
  }

  Vocabulary vocabulary_;
  std::string text_;
};

}  // namespace

std::unique_ptr<Loop> make_spell(int iterations, const Config& /*config*/, Rng& rng) {
  return std::make_unique<Spell>(iterations, rng);
}

}  // namespace txc
