// The reference SoC's memory, as its RTL and its runtime lay it out.
#pragma once

#include "tb/machine/memory.hpp"

namespace txc::soc {

// [[[cog print(f"inline constexpr Addr kRamBase = {sources.address('RamBase'):#x};") ]]]
inline constexpr Addr kRamBase = 0x80000000;
// [[[end]]]
// [[[cog cpp.constant("RamBits") ]]]
inline constexpr int kRamBits = 27;
// [[[end]]]

// The token handlers have the last quarter of RAM, in whole pages.
constexpr Addr handler_bytes(Addr ram_bytes) { return ram_bytes / 4 & ~Addr{0xfff}; }

}  // namespace txc::soc
