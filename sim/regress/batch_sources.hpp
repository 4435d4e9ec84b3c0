// The RTL, the harness and the presets, as they were when a regression or a suite began. Its runs
// read a copy in the state folder, so no later edit reaches them.
#pragma once

#include "sim/regress/state_folder.hpp"

namespace txc {

// The checksum of txsim's own C++ sources. The build generates this function.
const char* source_checksum();

class BatchSources {
 public:
  // `preset` is the machine that the runs' settings start from.
  BatchSources(const Options& options, const StateFolder& state, const std::string& preset);

  // Checksums: of the design, and of all else in txcache that decides a run's result.
  [[nodiscard]] const std::string& rtl() const { return rtl_; }
  [[nodiscard]] const std::string& testbench() const { return testbench_; }

  // Makes the copy, and makes it the data folder of this process and its children.
  void pin();
  // Throws InputError if the copy has been changed.
  void check() const { check_copy(snapshot_, copy_); }

 private:
  StateFolder state_;
  Snapshot snapshot_;
  std::string rtl_;
  std::string testbench_;
  std::filesystem::path copy_;
};

}  // namespace txc
