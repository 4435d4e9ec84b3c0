// Trains a layer of linear units by least mean squares, one unit an iteration. All read the same
// samples, and each writes only its own weights, which it then prints. Numbers are fixed-point.
#include <fmt/format.h>

#include <cstring>
#include <vector>

#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class Train final : public Loop {
 public:
  // Each unit's targets come from hidden weights, which it should approach.
  Train(int units, Rng& rng) : hidden_(units) {
    std::array<Vector, kSampleCount> samples{};
    for (Addr s = 0; s < kSampleCount; ++s) {
      for (Addr i = 0; i < kInputs; ++i)
        preset(row(kSamples, s) + 4 * i, 4, samples[s][i] = rng.between(-kOne, kOne));
    }
    for (Addr unit = 0; unit < hidden_.size(); ++unit) {
      for (std::int32_t& weight : hidden_[unit]) weight = rng.between(-kOne, kOne);
      for (Addr s = 0; s < kSampleCount; ++s) {
        std::int64_t sum = 0;
        for (Addr i = 0; i < kInputs; ++i) sum += std::int64_t{hidden_[unit][i]} * samples[s][i];
        preset(target(unit, s), 4, sum / kOne);
      }
    }
  }

  std::optional<std::uint64_t> advance(Cpu& cpu, std::uint64_t index,
                                       Input& /*input*/) const override {
    return cpu.branch(index < hidden_.size()) ? std::optional(index) : std::nullopt;
  }

  bool work(Cpu& cpu, std::uint64_t unit, Output& output) const override {
    const Addr weights = row(kWeights, unit);
    for (Addr s = 0; cpu.branch(s < kSampleCount, {.taken = row(kSamples, s)}); ++s) {
      const Addr sample = row(kSamples, s);
      std::int64_t sum = 0;
      for (Addr i = 0; cpu.branch(i < 4 * kInputs, {.taken = weights + i}); i += 4) {
        const std::int64_t weight = number(cpu, weights + i);
        sum += weight * number(cpu, sample + i);
        cpu.compute(2);
      }
      const std::int64_t step = (number(cpu, target(unit, s)) - sum / kOne) / kInverseRate;
      cpu.compute(3);
      for (Addr i = 0; cpu.branch(i < 4 * kInputs, {.taken = weights + i}); i += 4) {
        const std::int64_t weight = number(cpu, weights + i);
        cpu.store(weights + i, 4, weight + step * number(cpu, sample + i) / kOne);
        cpu.compute(3);
      }
    }
    for (Addr i = 0; cpu.branch(i < 4 * kInputs, {.taken = weights + i}); i += 4)
      output.write(4, cpu.load(weights + i, 4));
    return true;
  }

  [[nodiscard]] std::string objection(std::string_view output) const override {
    if (output.size() != hidden_.size() * sizeof(Vector))
      return "it is not one row of weights for each unit";
    for (std::size_t unit = 0; unit < hidden_.size(); ++unit) {
      Vector learnt{};
      std::memcpy(learnt.data(), output.substr(unit * sizeof(Vector)).data(), sizeof(Vector));
      double before = 0;
      double after = 0;
      for (Addr i = 0; i < kInputs; ++i) {
        const double hidden = hidden_[unit][i];
        before += hidden * hidden;
        after += (hidden - learnt[i]) * (hidden - learnt[i]);
      }
      if (after >= before) return fmt::format("unit {} has learnt nothing", unit);
    }
    return "";
  }

 private:
  static constexpr Addr kInputs = 16;
  static constexpr Addr kSampleCount = 32;
  static constexpr int kOne = 1 << 12;
  static constexpr int kInverseRate = 8;

  static constexpr Addr kSamples = 0x1'0000;
  static constexpr Addr kWeights = 0x100'0000;
  static constexpr Addr kTargets = 0x200'0000;

  using Vector = std::array<std::int32_t, kInputs>;

  static Addr row(Addr matrix, Addr index) { return matrix + index * 4 * kInputs; }
  static Addr target(Addr unit, Addr sample) {
    return kTargets + 4 * (unit * kSampleCount + sample);
  }
  static std::int64_t number(Cpu& cpu, Addr addr) {
    return static_cast<std::int32_t>(cpu.load(addr, 4));
  }

  std::vector<Vector> hidden_;
};

}  // namespace

std::unique_ptr<Loop> make_train(int iterations, const Config& /*config*/, Rng& rng) {
  return std::make_unique<Train>(iterations, rng);
}

}  // namespace txc
