// Where the threads' cycles go, and how large their transactions are. Only software knows when it
// waits or holds the fallback lock, so whoever runs the threads keeps this account.
#pragma once

#include <array>
#include <map>
#include <string_view>
#include <unordered_set>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

enum class Activity : std::uint8_t { kPlain, kCommitted, kAborted, kWaiting, kHandlers };
inline constexpr std::array<std::string_view, 5> kActivityNames = {"plain", "committed", "aborted",
                                                                   "waiting", "handlers"};

// Counts by bucket. A bucket is named by the most that it holds: 0, 1, 2, 4, 8 and so on.
using Histogram = std::map<std::uint64_t, std::uint64_t>;

struct ThreadFigures {
  std::array<Cycle, kActivityNames.size()> time{};
  // Of committed transactions
  Histogram length;     // in cycles
  Histogram read_set;   // in lines
  Histogram write_set;  // likewise

  Cycle& operator[](Activity activity) { return time.at(static_cast<std::size_t>(activity)); }
  ThreadFigures& operator+=(const ThreadFigures& other);
};

class TimeAccount {
 public:
  // An attempt at a transaction belongs to a thread, or to a VID if it may span threads.
  using Owner = int;
  static constexpr Owner of_vid(int vid) { return kMaxThreads + vid; }

  // Accounts one cycle of one hart. If `owner` has an attempt open, the cycle adds to its length,
  // and plain work counts as committed or aborted once that attempt ends.
  void charge(Activity activity, std::optional<Owner> owner);
  void note_access(Owner owner, const Request& access);
  void commit(Owner owner);
  // The abort of one VID ends them all.
  void abort(Owner owner);

  void set_measuring(bool measures) { measures_ = measures; }
  // Forgets what has been measured.
  void restart();
  // An attempt that is still open has not committed, and so counts as aborted.
  [[nodiscard]] ThreadFigures figures() const;

 private:
  struct OpenAttempt {
    Cycle length = 0;
    Cycle measured = 0;
    std::unordered_set<Addr> read;
    std::unordered_set<Addr> written;
  };

  std::map<Owner, OpenAttempt> open_;
  ThreadFigures figures_;
  bool measures_ = true;
};

}  // namespace txc
