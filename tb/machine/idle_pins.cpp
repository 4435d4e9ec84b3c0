#include "tb/machine/idle_pins.hpp"

#include <cstring>

namespace txc {

// Half of the fields keep their last values, as a random address or ID would seldom match one that
// is in use.
template <typename Field>
void IdlePins::vary(Field& field, int bits) {
  const std::uint64_t drawn = rng_.bits();
  if (drawn % 2 != 0) field = static_cast<Field>(drawn >> (64 - bits));
}

void IdlePins::scramble(CoreInputs& core) {
  Request& request = core.request;
  core.valid = false;
  vary(core.id, 8);
  vary(request.op, 6);
  vary(request.addr, 32);
  vary(request.data, 64);
  vary(request.expected, 64);
  vary(request.pc, 32);
  vary(request.hart, 1);
  vary(request.intent, 2);
  request.size = 1 << rng_.below(4);
}

void IdlePins::scramble(AxiReadData& beat) {
  beat.valid = false;
  vary(beat.id, rng_.pick({2, 8}));
  vary(beat.last, 1);
  vary(beat.error, 1);
  vary(beat.user, 16);
  for (std::size_t byte = 0; byte < beat.data.size(); byte += sizeof(std::uint64_t)) {
    const std::uint64_t word = rng_.bits();
    std::memcpy(&beat.data[byte], &word, sizeof word);
  }
}

void IdlePins::scramble(AxiWriteResponse& response) {
  response.valid = false;
  vary(response.id, rng_.pick({2, 8}));
  vary(response.error, 1);
}

}  // namespace txc
