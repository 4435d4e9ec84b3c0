// A model of what docs/protocols/schedulers.md says the scheduler remembers: no ports, no cycles.
#pragma once

#include <array>
#include <bit>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

void for_each_thread(ThreadSet set, const auto& visit) {
  for (; set != 0; set &= set - 1) visit(std::countr_zero(set));
}

// One thread's past, and what follows from it for its next attempt. Lines are physical addresses.
class ThreadPredictor {
 public:
  explicit ThreadPredictor(const Config& config)
      : config_(&config), filters_(config.sched.window) {}

  void open() { rival_.reset(); }
  // The predictor does these three some cycles after the port has shown them.
  void start_afresh(bool after_commit);
  // These two return whether they have appended the line to a set.
  bool read(Addr line);
  bool write(Addr line);
  void set_rival(std::optional<int> rival) { rival_ = rival; }
  void commit();
  void abort(bool for_conflict);

  [[nodiscard]] bool is_contended() const;
  [[nodiscard]] bool may_have_written(Addr line) const;
  [[nodiscard]] bool follows_abort() const { return last_ != Outcome::kCommit; }
  [[nodiscard]] std::optional<int> rival() const { return rival_; }
  // Between attempts.
  [[nodiscard]] std::span<const Addr> predicted_reads() const { return predicted_reads_; }
  [[nodiscard]] std::span<const Addr> predicted_writes() const {
    return follows_abort() ? written_ : std::span<const Addr>();
  }

 private:
  enum class Outcome : std::uint8_t { kCommit, kConflict, kOtherAbort };
  using Filter = std::bitset<4096>;  // the largest
  static constexpr int kFullRate = 256;

  [[nodiscard]] std::array<std::uint32_t, 2> bits_of(Addr line) const;
  // Moves the success rate towards `goal`.
  void blend_rate(int goal);

  const Config* config_;
  int rate_ = kFullRate;
  Outcome last_ = Outcome::kCommit;
  std::vector<Filter> filters_;
  std::vector<Addr> predicted_reads_;
  std::vector<Addr> written_;
  Filter signature_;  // of those
  std::optional<int> rival_;
};

// Who is in which queue, and whom each waits for. A rival's queue has that thread's number.
class SchedulerQueues {
 public:
  static constexpr int kLock = -1;

  explicit SchedulerQueues(int threads) : tickets_(threads) {}

  // The thread waits for all that are in the queue, and for `others`.
  void join(int thread, int queue, ThreadSet others);
  // Nobody waits for the thread any longer, whether or not it was in a queue.
  void leave(int thread);

  [[nodiscard]] std::optional<int> queue_of(int thread) const { return tickets_[thread].queue; }
  [[nodiscard]] ThreadSet members(int queue) const;
  [[nodiscard]] ThreadSet waiting() const { return waiting_; }

 private:
  struct Ticket {
    std::optional<int> queue;
    ThreadSet awaited = 0;
  };

  std::vector<Ticket> tickets_;
  ThreadSet waiting_ = 0;  // those that await any
};

}  // namespace txc
