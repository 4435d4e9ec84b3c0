// One powered-up copy of a model, with nothing attached to its pins.
#pragma once

#include <filesystem>
#include <memory>

#include "tb/config.hpp"
#include "tb/model/pins.hpp"
#include "tb/waves/wave.hpp"

namespace txc {

class ModelInstance {
 public:
  struct Options {
    Wave wave{};                            // a path needs a model with waveforms
    std::filesystem::path line_coverage{};  // where a model with line coverage writes its counts
    bool skips = true;                      // skip the cycles in which the design is idle
  };

  // Powers up in a random state that follows from the seed. `model` must be built for `config`.
  ModelInstance(const ModelApi& model, const Config& config, std::uint64_t seed,
                const Options& options);

  Tick tick(const Inputs& inputs, Outputs& outputs) { return tick_(model_.get(), inputs, outputs); }

 private:
  decltype(ModelApi::tick) tick_;
  std::unique_ptr<void, void (*)(void*)> model_;
};

}  // namespace txc
