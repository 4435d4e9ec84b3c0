// The open HMTX transactions: what each has written, and so what each VID must see.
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

  [[nodiscard]] int lcvid() const { return lcvid_; }
  [[nodiscard]] bool is_committed(int vid) const { return vid != 0 && vid <= lcvid_; }
  [[nodiscard]] bool has_uncommitted_marks() const { return highest_mark_ > lcvid_; }
  [[nodiscard]] std::uint64_t aborts() const { return aborts_; }
  [[nodiscard]] std::uint64_t resets() const { return resets_; }
  [[nodiscard]] std::vector<const Attempt*> open_attempts() const;

  // The latest VID to have marked the line, or zero.
  [[nodiscard]] int last_accessor(Addr addr) const;
  // That VID, if it is uncommitted and comes after `vid`; else zero.
  [[nodiscard]] int later_accessor(Addr addr, int vid) const;
  [[nodiscard]] std::vector<Operation> accesses_after(int vid) const;
  // Of these lines, the versions that cannot spill: one for each writer, and else one for the
  // readers.
  [[nodiscard]] int most_pinned(const std::function<bool(Addr line)>& counts) const;
  // Uncommitted value forwarding: the data as the latest writer up to `vid` left it.
  [[nodiscard]] std::uint64_t read(const Request& request, int vid) const;

  // Begins the transaction, if it is not yet open.
  Attempt& attempt(int vid, int core);
  void mark(Addr addr, int vid);
  void write(const Operation& access, int vid);

  // A peek was squashed. Had it marked its line, an earlier VID's store to that would abort.
  void note_squashed(Addr addr, int vid);
  [[nodiscard]] std::uint64_t aborts_avoided() const { return aborts_avoided_; }

  void commit(const Operation& commit);
  void abort(Cycle cycle, Cause cause);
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
