// Verilator does not tell when it cannot write a waveform: it goes on, or crashes.
#pragma once

#include <array>
#include <csignal>

#include "tb/waves/wave.hpp"

namespace txc {

// Throws InputError if it would not be able to.
void check_wave_writable(const Wave& wave);

// If the closed file is incomplete, removes it, as a viewer may hang on it, and throws InputError.
// `error` is the errno that closing it has left.
void check_wave_complete(const Wave& wave, int error);

// While one lives, a crash with no room left for the waveform ends the process as that error would.
// Signals are the whole process's, so there can be just one at a time.
class FullDiskTrap {
 public:
  explicit FullDiskTrap(const Wave& wave);
  FullDiskTrap(const FullDiskTrap&) = delete;
  FullDiskTrap& operator=(const FullDiskTrap&) = delete;
  ~FullDiskTrap();

 private:
  static constexpr std::array kCrashes = {SIGABRT, SIGBUS, SIGSEGV};
  static void on_crash(int signal);
  static inline const FullDiskTrap* active = nullptr;

  std::string path_;
  std::string scratch_;  // of the writer
  std::string message_;
  std::array<struct sigaction, kCrashes.size()> former_{};
};

}  // namespace txc
