// A waveform to write, and the GTKWave save file that goes with it.
#pragma once

#include <filesystem>
#include <limits>

#include "tb/config.hpp"
#include "tb/support/error.hpp"

namespace txc {

struct Wave {
  std::filesystem::path path{};  // or empty, for none
  Cycle from = 0;
  Cycle to = std::numeric_limits<Cycle>::max();

  [[nodiscard]] bool shows(Cycle cycle) const { return from <= cycle && cycle <= to; }
  [[nodiscard]] std::filesystem::path layout() const {
    return std::filesystem::path(path).replace_extension(".gtkw");
  }
};

// Writes the save file: signals grouped by core, states by name, and the marker on one cycle.
// It leaves alone one that the user has saved or edited.
void write_wave_layout(const Wave& wave, const Config& config, Cycle marked);

}  // namespace txc
