// Where the simulated devices are: in the ranges that txc_top has by default.
#pragma once

#include "tb/machine/memory.hpp"

namespace txc {

// [[[cog cpp.constant("MaxDeviceRanges") ]]]
inline constexpr int kMaxDeviceRanges = 4;
// [[[end]]]
inline constexpr Addr kDeviceBytes = 0x1000;
// From this offset on, a device answers with an error.
inline constexpr Addr kDeviceFaults = 0xf00;

constexpr Addr device_base(int range) { return 0xf003'0000 + 2 * kDeviceBytes * range; }

constexpr bool is_device(Addr addr, int ranges) {
  return addr >= device_base(0) && addr < device_base(ranges) && (addr & kDeviceBytes) == 0;
}

}  // namespace txc
