// Finds the transactions that hold a line's tokens, and aborts the losers. The oldest transaction
// wins, and a plain access beats them all.
#pragma once

#include <vector>

#include "tb/protocols/token/handlers/transaction.hpp"

namespace txc {

class ConflictResolver {
 public:
  // `self` is null for a plain access.
  ConflictResolver(Hart& hart, const Descriptor* self, const Request& access,
                   HandlerFigures& figures)
      : hart_(hart),
        self_(self),
        line_(line_of(access.addr)),
        writes_(writes(access.op)),
        figures_(figures) {}

  // The trap names the rivals, by their harts or by a thread's identifier.
  void identify_harts(const Operation& trap);
  void identify_thread(const Operation& trap, int thread);

  // Walks every other thread's log (4.2). Returns whether any may hold a token for the line,
  // whether or not that conflicts. If this thread is aborted meanwhile, the walk stops and assumes
  // a conflict.
  bool walk_all_logs();

  [[nodiscard]] bool has_rivals() const { return abandoned_ || !rivals_.empty(); }

  // Returns once the rivals have ended, or this thread's own abort is pending.
  void resolve();

 private:
  struct Rival : Descriptor {
    bool fused = false;  // a reader whose token this access has taken in
  };

  void consider(const Operation& trap, int thread, bool fused);
  [[nodiscard]] bool beats_self(const Rival& rival) const;
  void spare_one_reader();
  bool abort_all(const std::vector<Rival>& losers);
  bool await_end(const Descriptor& loser);
  void signal(const Descriptor& loser, const Descriptor* winner);
  void narrow(std::uint64_t flags);

  Hart& hart_;
  const Descriptor* self_;
  Addr line_;
  bool writes_;
  HandlerFigures& figures_;
  std::vector<Rival> rivals_;
  bool exact_ = false;  // the line's tokens are those of the fused rivals, and no others
  bool walked_ = false;
  bool abandoned_ = false;
};

}  // namespace txc
