#include "tb/builder/model_instance.hpp"

#include <limits>

#include "tb/machine/memory.hpp"
#include "tb/support/rng.hpp"

namespace txc {
namespace {

void* power_up(const ModelApi& model, const Config& config, std::uint64_t seed,
               const ModelInstance::Options& options) {
  const Wave& wave = options.wave;
  Rng rng(seed, Rng::Stream::kPowerUp);
  return model.create({.power_up_seed = rng.between(1, std::numeric_limits<int>::max() - 1),
                       .l2_latency = config.l2_latency,
                       .sla = config.sla != 0,
                       .overflow = config.overflows(),
                       .overflow_base = kOverflowBase,
                       .overflow_lines = static_cast<std::uint32_t>(config.overflow_lines),
                       .retry_delay = config.retry_delay,
                       .getx = config.getx != 0,
                       .send_sets = config.send_sets != 0,
                       .always_predict = config.always_predict != 0,
                       .updates = config.updates,
                       .sched = {.policy = config.scheduler,
                                 .threads = config.program_threads(),
                                 .threshold = config.sched_threshold,
                                 .confidence = config.sched_confidence,
                                 .c1 = config.sched_c1,
                                 .c2 = config.sched_c2,
                                 .c3 = config.sched_c3,
                                 .ats_memory = config.sched_ats_memory},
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
