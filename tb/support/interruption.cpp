#include "tb/support/interruption.hpp"

#include <atomic>
#include <cstdio>
#include <ctime>

namespace txc {

DeferredSignals::DeferredSignals() {
  struct sigaction deferring {};
  deferring.sa_handler = note;
  for (std::size_t i = 0; i < kSignals.size(); ++i) {
    sigaction(kSignals[i], nullptr, &former_[i]);
    if (former_[i].sa_handler != SIG_IGN) sigaction(kSignals[i], &deferring, nullptr);
  }
}

DeferredSignals::~DeferredSignals() {
  if (noted != 0) static_cast<void>(std::fflush(stdout));
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &former_[i], nullptr);
  const int signal = noted;
  noted = 0;
  if (signal != 0) static_cast<void>(std::raise(signal));
}

// A user's workload may be stuck, so a later Ctrl-C is not deferred. One that follows at once is,
// as `timeout` sends each signal twice.
void DeferredSignals::note(int signal) {
  constexpr std::time_t kPatienceSeconds = 2;
  static std::atomic<std::time_t> first = 0;
  if (noted == 0) {
    first = std::time(nullptr);
    noted = signal;
  } else if (signal != SIGPIPE && std::time(nullptr) - first >= kPatienceSeconds) {
    static_cast<void>(std::signal(signal, SIG_DFL));
    static_cast<void>(std::raise(signal));
  }
}

}  // namespace txc
