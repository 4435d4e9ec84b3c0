// The GTKWave save file that goes beside a waveform.
#pragma once

#include <filesystem>

#include "tb/config.hpp"

namespace txc {

// For FILE.fst, writes FILE.gtkw: the ports, pipelines and line states, grouped by core.
void write_wave_layout(const std::filesystem::path& wave, const Config& config);

}  // namespace txc
