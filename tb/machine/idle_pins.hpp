// Drives random values on a channel while its `valid` is low, as the design must ignore them. They
// are drawn only once, when the channel falls idle, so that an idle machine can still skip cycles.
#pragma once

#include "tb/model/pins.hpp"
#include "tb/support/rng.hpp"

namespace txc {

class IdlePins {
 public:
  explicit IdlePins(std::uint64_t seed) : rng_(seed, Rng::Stream::kIdlePins) {}

  // Each takes the channel's last transfer, and leaves it idle.
  void scramble(CoreInputs& core);
  void scramble(AxiReadData& beat);
  void scramble(AxiWriteResponse& response);

 private:
  template <typename Field>
  void vary(Field& field, int bits);

  Rng rng_;
};

}  // namespace txc
