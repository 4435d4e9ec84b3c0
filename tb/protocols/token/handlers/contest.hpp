// Who holds a line's tokens, and who must give way. The oldest transaction wins, and a plain access
// beats them all.
#pragma once

#include <vector>

#include "tb/protocols/token/handlers/transaction.hpp"

namespace txc {

class Contest {
 public:
  // `self` is null for a plain access.
  Contest(Hart& hart, const Descriptor* self, const Request& access, HandlerFigures& figures)
      : hart_(hart),
        self_(self),
        line_(line_of(access.addr)),
        writes_(writes(access.op)),
        figures_(figures) {}

  // The trap names the rivals, by their harts or by a thread's identifier.
  void identify_harts(const Operation& trap);
  void identify_thread(const Operation& trap, int thread);

  // The all log-walk (4.2). Returns whether any other thread may have a token, in the way or not.
  // If this thread is aborted meanwhile, the walk ends, and takes the line to have rivals.
  bool walk_all_logs();

  [[nodiscard]] bool has_rivals() const { return abandoned_ || !rivals_.empty(); }

  // Returns once the rivals have ended, or this thread's own abort is pending.
  void settle();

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
