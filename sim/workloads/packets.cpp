// Reassembles flows whose fragments arrive shuffled in one queue. One transaction takes a fragment,
// and another files it under its flow. The thread that completes a flow then digests it in order.
#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class Packets final : public Program {
 public:
  using Program::Program;

  void prepare(Cpu& cpu, Rng& rng) override {
    const int total = setup().threads * setup().iterations;
    std::vector<int> places(total);
    for (int i = 0; i < total; ++i) std::swap(places[i] = i, places[rng.below(i + 1)]);
    for (int made = 0; made < total;) {
      const int count = std::min(rng.between(1, kMostFragments), total - made);
      const std::size_t id = digests_.size();
      std::uint64_t digest = 0;
      for (int index = 0; index < count; ++index) {
        const Addr at = fragment(places[made++]);
        cpu.store(at + kFlow, 4, id);
        cpu.store(at + kIndex, 4, index);
        cpu.store(at + kParts, 4, count);
        for (Addr offset = kPayload; offset < kLineBytes; offset += 8) {
          const std::uint64_t word = rng.bits();
          cpu.store(at + offset, 8, word);
          digest = mix(digest, word);
        }
      }
      cpu.store(result(id), 8, 0);
      digests_.push_back(digest);
    }
    cpu.store(kTaken, 4, 0);
    for (Addr flow = 0; flow < kBuckets; ++flow) cpu.store(bucket(flow), 4, 0);
  }

  void run(TxCpu& cpu, Rng& /*rng*/) override {
    for (;;) {
      Addr taken = 0;
      cpu.atomically([&] { taken = take(cpu); });
      if (cpu.branch(taken == 0)) return;
      Addr first = 0;
      cpu.atomically([&] { first = file(cpu, taken); });
      if (cpu.branch(first != 0)) digest(cpu, first);
    }
  }

  [[nodiscard]] std::string objection(const Memory& memory) const override {
    for (std::size_t flow = 0; flow < digests_.size(); ++flow) {
      if (memory.read(result(flow), 8) != digests_[flow])
        return fmt::format("flow {} has the wrong digest", flow);
      if (memory.read(bucket(flow), 4) != 0)
        return fmt::format("the bucket of flow {} is not empty", flow);
    }
    return "";
  }

 private:
  static constexpr int kMostFragments = 8;
  static constexpr Addr kBuckets = 64;
  static constexpr Addr kTaken = 0x1'0000;

  // A fragment is a line. The first of a flow to be filed is also the flow's entry in its bucket.
  static constexpr Addr kFlow = 0;
  static constexpr Addr kIndex = 4;
  static constexpr Addr kParts = 8;
  static constexpr Addr kNextPart = 12;
  static constexpr Addr kNextFlow = 16;
  static constexpr Addr kFirstPart = 20;
  static constexpr Addr kArrived = 24;
  static constexpr Addr kPayload = 32;

  static Addr bucket(Addr flow) { return 0x1'1000 + flow % kBuckets * 4; }
  static Addr result(Addr flow) { return 0x100'0000 + flow * 8; }
  static Addr fragment(Addr place) { return 0x1000'0000 + place * kLineBytes; }
  static std::uint64_t mix(std::uint64_t digest, std::uint64_t word) {
    return digest * 1'000'003 + word + 1;
  }
  static Addr field(Cpu& cpu, Addr addr) { return cpu.load(addr, 4); }

  Addr take(Cpu& cpu) const {
    const Addr place = field(cpu, kTaken);
    if (cpu.branch(std::cmp_equal(place, setup().threads * setup().iterations))) return 0;
    cpu.store(kTaken, 4, place + 1);
    return fragment(place);
  }

  // Returns the flow's first fragment if that was its last to arrive.
  static Addr file(Cpu& cpu, Addr part) {
    const Addr flow = field(cpu, part + kFlow);
    Addr link = bucket(flow);
    Addr entry = field(cpu, link);
    while (cpu.branch(entry != 0 && field(cpu, entry + kFlow) != flow))
      entry = field(cpu, link = entry + kNextFlow);
    if (cpu.branch(entry == 0)) cpu.store(link, 4, entry = part);

    const Addr index = field(cpu, part + kIndex);
    Addr before = entry + kFirstPart;
    Addr after = field(cpu, before);
    while (cpu.branch(after != 0 && field(cpu, after + kIndex) < index))
      after = field(cpu, before = after + kNextPart);
    cpu.store(part + kNextPart, 4, after);
    cpu.store(before, 4, part);

    const Addr arrived = field(cpu, entry + kArrived) + 1;
    cpu.store(entry + kArrived, 4, arrived);
    if (cpu.branch(arrived != field(cpu, part + kParts))) return 0;
    cpu.store(link, 4, field(cpu, entry + kNextFlow));
    return field(cpu, entry + kFirstPart);
  }

  static void digest(Cpu& cpu, Addr first) {
    constexpr int kScanInstructions = 32;  // four for each byte of a word
    std::uint64_t digest = 0;
    for (Addr part = first; cpu.branch(part != 0); part = field(cpu, part + kNextPart)) {
      for (Addr offset = kPayload; offset < kLineBytes; offset += 8) {
        digest = mix(digest, cpu.load(part + offset, 8));
        cpu.compute(kScanInstructions);
      }
    }
    cpu.store(result(field(cpu, first + kFlow)), 8, digest);
  }

  std::vector<std::uint64_t> digests_;
};

}  // namespace

std::unique_ptr<Program> make_packets(const Setup& setup) {
  return std::make_unique<Packets>(setup);
}

}  // namespace txc
