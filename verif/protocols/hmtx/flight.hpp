// The oracle's model of a flight, which is one pass through the VIDs: what each open transaction
// has written, and so what each VID must see. A VID marks each line that it reads or writes.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>
#include <vector>

#include "verif/checkers/scoreboard.hpp"

namespace txc {

class HmtxFlight {
 public:
  explicit HmtxFlight(Scoreboard& scoreboard) : scoreboard_(scoreboard) {}

  // The last committed VID.
  [[nodiscard]] int lcvid() const { return lcvid_; }
  [[nodiscard]] bool is_committed(int vid) const { return vid != 0 && vid <= lcvid_; }
  [[nodiscard]] bool has_uncommitted_marks() const { return highest_mark_ > lcvid_; }
  [[nodiscard]] std::uint64_t aborts() const { return aborts_; }
  [[nodiscard]] std::uint64_t resets() const { return resets_; }
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const;

  // The highest VID to have marked the line, or zero.
  [[nodiscard]] int last_accessor(Addr addr) const;
  // That VID, if it is uncommitted and comes after `vid`; else zero.
  [[nodiscard]] int later_accessor(Addr addr, int vid) const;
  // The accesses of every open transaction with a higher VID.
  [[nodiscard]] std::vector<Operation> accesses_after(int vid) const;
  // At most how many versions cannot go back to memory, over the lines that `counts` accepts. A
  // line with an uncommitted mark has one for each open writer, or just one if it has only readers.
  [[nodiscard]] int most_pinned(const std::function<bool(Addr line)>& counts) const;
  // Uncommitted value forwarding: the data as the latest writer up to `vid` left it.
  [[nodiscard]] std::uint64_t read(const Request& request, int vid) const;

  // Begins the transaction, if it is not yet open.
  Attempt& attempt(int vid, int core);
  void mark(Addr addr, int vid);
  void write(const Operation& access, int vid);

  // A peek (a load under an unresolved branch) was squashed, and so never marked its line. If an
  // earlier VID then stores to the line, that counts as an abort avoided.
  void note_squashed(Addr addr, int vid);
  [[nodiscard]] std::uint64_t aborts_avoided() const { return aborts_avoided_; }

  void commit(const Operation& commit);
  void abort(Cycle cycle, Cause cause);
  // Starts the next flight, in which the VIDs are used again.
  void reset();

 private:
  struct Transaction {
    Attempt attempt;
    Memory writes{};  // each line that it has written, whole
  };

  [[nodiscard]] LineData visible_line(Addr addr, int vid) const;
  void forget_marks();

  Scoreboard& scoreboard_;
  std::map<int, Transaction> open_;
  std::unordered_map<Addr, int> last_accessor_;
  std::unordered_map<Addr, int> last_squashed_;
  int highest_mark_ = 0;
  int lcvid_ = 0;
  std::uint64_t aborts_ = 0;
  std::uint64_t resets_ = 0;
  std::uint64_t aborts_avoided_ = 0;
};

}  // namespace txc
