// For --profile: gives a run's inputs to a second copy of its model, which nothing checks, and
// times that copy. Its time is the least that any testbench could take. The two copies run in
// turns, so a busy host slows both alike.
#pragma once

#include <vector>

#include "tb/builder/model_instance.hpp"
#include "tb/support/error.hpp"

namespace txc {

struct Profile {
  Cycle cycles = 0;  // all of the run's, from reset to the end of its flush
  Cycle skipped_cycles = 0;
  double model_seconds = 0;

  Profile& operator+=(const Profile& other);
};

class Replay {
 public:
  explicit Replay(ModelInstance twin) : twin_(std::move(twin)) {}

  // Takes one cycle of the run's own model. Throws Failure if the copy gives other outputs.
  void note(const Inputs& inputs, const Outputs& outputs);
  Profile finish();

 private:
  void catch_up();

  ModelInstance twin_;
  std::vector<Inputs> waiting_;
  Outputs outputs_;
  Profile profile_;
};

}  // namespace txc
