// Which of LiteTM's variants a machine is.
#pragma once

#include "tb/config.hpp"

namespace txc {

// False for TokenTM, whatever litetm.variant says.
inline bool is_variant(const Config& config, Variant variant) {
  return config.protocol == Protocol::kLiteTm && config.litetm.variant == variant;
}

}  // namespace txc
