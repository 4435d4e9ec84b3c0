// The files that a suite's programs read. A result counts only while they are as it found them.
#pragma once

#include <set>

#include "sim/suite/summary.hpp"
#include "tb/linux/sandbox.hpp"

namespace txc {

// Listens to one run. A file that the program changes itself is no input.
class InputRecorder {
 public:
  void note(const std::filesystem::path& path, riscv::Sandbox::Use use);
  // Checksums by path. An absent file's is empty.
  [[nodiscard]] const std::map<std::string, std::string>& checksums() const { return checksums_; }

 private:
  std::map<std::string, std::string> checksums_;
  std::set<std::string> changed_;
};

// Sets aside each result whose input files have changed, so that its run is made again.
void set_outdated_aside(const Suite& suite, const SuiteResults& results, const StateFolder& state);

// Throws InputError if two of the runs have found one file with different contents.
void check_same_inputs(const SuiteResults& results);

}  // namespace txc
