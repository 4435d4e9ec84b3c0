#include "tb/builder/model_instance.hpp"

#include <limits>

#include "tb/support/rng.hpp"

namespace txc {
namespace {

void* power_up(const ModelApi& model, const Config& config, std::uint64_t seed,
               const ModelInstance::Options& options) {
  const Wave& wave = options.wave;
  Rng rng(seed, Rng::Stream::kPowerUp);
  std::vector<std::uint32_t> settings;
  for (const TiedInput& input : config.tied_inputs()) settings.push_back(input.value);
  return model.create({.power_up_seed = rng.between(1, std::numeric_limits<int>::max() - 1),
                       .settings = settings,
                       .wave_path = wave.path.empty() ? nullptr : wave.path.c_str(),
                       .wave_from = wave.from,
                       .wave_to = wave.to,
                       .coverage_path = options.line_coverage.c_str(),
                       .skips = options.skips});
}

}  // namespace

ModelInstance::ModelInstance(const ModelApi& model, const Config& config, std::uint64_t seed,
                             const Options& options)
    : tick_(model.tick), model_(power_up(model, config, seed, options), model.destroy) {}

}  // namespace txc
