// Lets a run close its files before Ctrl-C or a kill ends the process.
#pragma once

#include <array>
#include <csignal>
#include <stdexcept>

namespace txc {

struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("interrupted") {}
};

// While this object exists, those signals are only recorded. Its destructor raises a recorded one.
// Signals are the whole process's, so there can be just one at a time.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();

  // Returns the recorded signal and clears it. The caller raises it after printing its results.
  static int take() {
    const int signal = noted;
    noted = 0;
    return signal;
  }

  // Any long loop calls this.
  static void throw_if_noted() {
    if (noted != 0) throw Interrupted();
  }

 private:
  static constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  static void note(int signal);
  static inline volatile std::sig_atomic_t noted = 0;

  std::array<struct sigaction, kSignals.size()> former_{};
};

}  // namespace txc
