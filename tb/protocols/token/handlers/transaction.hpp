// The handlers that begin and end a thread's transactions, and take it off its hart and back.
#pragma once

#include "tb/protocols/token/handlers/descriptor.hpp"
#include "tb/protocols/token/handlers/figures.hpp"
#include "tb/protocols/token/handlers/log.hpp"

namespace txc {

// Rolls back a parked attempt that the caller has marked as ending, on behalf of its thread.
void undo_parked(Hart& hart, const Descriptor& parked);

// One thread's transaction state, which a real thread would keep in registers.
class TokenThread {
 public:
  TokenThread(const Config& config, int id, HandlerFigures& figures)
      : figures_(&figures), self_{id}, log_(config, id, 0) {}

  Operation begin(Hart& hart, bool is_retry);
  Operation commit(Hart& hart);
  Operation release_early(Hart& hart, Request request);
  // Call this once the hart's abort notice is raised.
  void roll_back(Hart& hart);
  void switch_out(Hart& hart);
  void switch_in(Hart& hart);

  // The hybrid bound (6.1): once a line has spilled, each token costs a store to a shared table.
  void note_token(Hart& hart, Addr line, bool spilled);

  // The program has yet to acknowledge this.
  std::optional<Cause>& pending_abort() { return pending_; }
  [[nodiscard]] std::optional<Cause> pending_abort() const { return pending_; }
  [[nodiscard]] bool in_transaction() const { return depth_ > 0; }
  [[nodiscard]] bool is_parked() const { return context_.has_value(); }
  [[nodiscard]] const Descriptor& descriptor() const { return self_; }
  Log& log() { return log_; }

 private:
  void leave_running(Hart& hart, AttemptState next) const;

  HandlerFigures* figures_;
  Descriptor self_;
  Log log_;
  AttemptState running_ = AttemptState::kRunning;  // what it publishes while it is on a hart
  int depth_ = 0;
  bool unfinished_ = false;  // its last attempt did not commit
  bool in_software_ = false;
  std::optional<Cause> pending_;
  std::optional<std::uint64_t> context_;  // the thread unit's, while it is parked
};

}  // namespace txc
