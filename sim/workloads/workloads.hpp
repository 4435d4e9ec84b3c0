// The built-in workloads. Each makes its data from the seed.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "tb/config.hpp"
#include "tb/rng.hpp"
#include "tb/runtime/loop.hpp"

namespace txc {

struct Workload {
  std::string_view name;
  int iterations;  // unless bench.iterations says otherwise
  std::unique_ptr<Loop> (*make)(int iterations, const Config& config, Rng& rng);
  std::string_view summary;
};

std::unique_ptr<Loop> make_listwalk(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_compress(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_spell(int iterations, const Config& config, Rng& rng);
std::unique_ptr<Loop> make_train(int iterations, const Config& config, Rng& rng);

inline constexpr std::array kWorkloads = {
    Workload{"listwalk", 200, make_listwalk, "sorts each node of a list that may change under it"},
    Workload{"compress", 128, make_compress, "compresses text block by block, in order"},
    Workload{"spell", 300, make_spell, "checks lines of text against a dictionary that grows"},
    Workload{"train", 128, make_train, "fits independent linear models to shared samples"},
};

}  // namespace txc
