// Settings that a protocol has, but that the rest of a run leaves without effect.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "tb/config.hpp"

namespace txc {

// What drives the machine. `kAny` is a program, or a user's own testbench.
enum class Stimulus : std::uint8_t { kSteps, kRandom, kAny };

// Warns if the setting changes nothing on any of these machines whose protocol has it.
void warn_if_idle(std::string_view origin, std::string_view key, std::span<const Config> configs,
                  Stimulus stimulus);

}  // namespace txc
