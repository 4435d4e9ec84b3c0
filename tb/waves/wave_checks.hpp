// Verilator does not tell when it cannot write a waveform: it goes on, or crashes.
#pragma once

#include <array>
#include <csignal>

#include "tb/waves/wave.hpp"

namespace txc {

// Throws InputError if the waveform could not be written.
void check_wave_writable(const Wave& wave);

// Throws InputError if the closed file is incomplete, and removes it, as it could hang a viewer.
// `error` is errno after the close.
void check_wave_complete(const Wave& wave, int error);

// While this exists, a crash on a full disk ends the process with a message that says so. Signal
// handlers belong to the whole process, so only one may exist at a time.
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
