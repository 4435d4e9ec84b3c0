// LZ77 on blocks of text. Stage 1 reads a block into the one buffer, of which each transaction then
// has its own version. Stage 2 compresses it with a hash table in the thread's scratch area.
//
// In the output, a byte below 128 stands for itself. Any other is 128 plus a length, and is
// followed by two bytes: how far back in the block the copy starts.
#include "sim/workloads/vocabulary.hpp"
#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class Compress final : public Loop {
 public:
  Compress(int blocks, Rng& rng) {
    const Vocabulary vocabulary(2000, rng);
    const std::size_t size = std::size_t{kBlockBytes} * blocks;
    while (text_.size() < size) text_ += vocabulary.draw(rng) + ' ';
    text_.resize(size);
  }

  [[nodiscard]] std::string_view input() const override { return text_; }

  std::optional<std::uint64_t> advance(Cpu& cpu, std::uint64_t /*index*/,
                                       Input& input) const override {
    if (cpu.branch(input.left() == 0)) return std::nullopt;
    for (Addr offset = 0; cpu.branch(offset < kBlockBytes); offset += 8) {
      cpu.store(kBlock + offset, 8, input.read(8));
      cpu.compute(1);
    }
    return kBlockBytes;
  }

  bool work(Cpu& cpu, std::uint64_t length, Output& output) const override {
    const Addr table = scratch(cpu);
    for (Addr offset = 0; cpu.branch(offset < 2 * kHashes); offset += 8)
      cpu.store(table + offset, 8, 0);

    const Addr end = kBlock + length;
    for (Addr at = kBlock; cpu.branch(at < end, {.taken = at});) {
      const std::uint64_t first = cpu.load(at, 1);
      const Addr earlier =
          cpu.branch(at + kShortestCopy <= end) ? swap_candidate(cpu, table, at, first) : 0;
      const Addr common =
          cpu.branch(earlier != 0, {.taken = earlier}) ? common_length(cpu, earlier, at, end) : 0;
      if (cpu.branch(common >= kShortestCopy)) {
        output.write(1, kCopy + common);
        output.write(2, at - earlier);
        at += common;
      } else {
        output.write(1, first);
        ++at;
      }
      cpu.compute(2);
    }
    return true;
  }

  [[nodiscard]] std::string objection(std::string_view output) const override {
    const std::vector<std::uint8_t> bytes(output.begin(), output.end());
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      if (bytes[i] < kCopy) {
        text += output[i];
        continue;
      }
      const std::size_t back = i + 2 < bytes.size() ? bytes[i + 1] + 256 * bytes[i + 2] : 0;
      if (back == 0 || back > text.size()) return "a copy starts outside the text";
      for (int left = bytes[i] - kCopy; left > 0; --left) text += text[text.size() - back];
      i += 2;
    }
    return text == text_ ? "" : "it does not expand to the input";
  }

 private:
  static constexpr Addr kBlock = 0x1'0000;
  static constexpr Addr kBlockBytes = 512;
  static constexpr Addr kHashes = 256;
  static constexpr Addr kShortestCopy = 4;
  static constexpr std::uint8_t kCopy = 128;

  // Notes these three bytes in the table. Returns where their hash was last seen, or zero.
  static Addr swap_candidate(Cpu& cpu, Addr table, Addr at, std::uint64_t first) {
    const std::uint64_t second = cpu.load(at + 1, 1);
    const std::uint64_t third = cpu.load(at + 2, 1);
    const Addr entry = table + 2 * (((first * 33 + second) * 33 + third) % kHashes);
    cpu.compute(7);
    const Addr earlier = cpu.load(entry, 2);
    cpu.store(entry, 2, at - kBlock + 1);
    return earlier == 0 ? 0 : kBlock + earlier - 1;
  }

  static Addr common_length(Cpu& cpu, Addr earlier, Addr at, Addr end) {
    Addr length = 0;
    for (; cpu.branch(at + length < end && length < kCopy - 1); ++length) {
      const std::uint64_t before = cpu.load(earlier + length, 1);
      if (!cpu.branch(before == cpu.load(at + length, 1), {.taken = earlier + length + 1})) break;
      cpu.compute(2);
    }
    return length;
  }

  std::string text_;
};

}  // namespace

std::unique_ptr<Loop> make_compress(int iterations, const Config& /*config*/, Rng& rng) {
  return std::make_unique<Compress>(iterations, rng);
}

}  // namespace txc
