#include "tb/machine/replay.hpp"

#include <chrono>

namespace txc {

Profile& Profile::operator+=(const Profile& other) {
  cycles += other.cycles;
  skipped_cycles += other.skipped_cycles;
  model_seconds += other.model_seconds;
  return *this;
}

void Replay::note(const Inputs& inputs, const Outputs& outputs) {
  constexpr std::size_t kCyclesATurn = 256;
  waiting_.push_back(inputs);
  if (waiting_.size() < kCyclesATurn) return;
  catch_up();
  if (outputs_ != outputs)
    throw Failure({profile_.cycles - 1}, "replay", "the same outputs from the same inputs",
                  "others");
}

Profile Replay::finish() {
  catch_up();
  return profile_;
}

void Replay::catch_up() {
  const auto start = std::chrono::steady_clock::now();
  for (const Inputs& inputs : waiting_)
    profile_.skipped_cycles += twin_.tick(inputs, outputs_).skipped ? 1 : 0;
  profile_.model_seconds +=
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  profile_.cycles += waiting_.size();
  waiting_.clear();
}

}  // namespace txc
