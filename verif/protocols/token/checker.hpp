// Follows the tokens through the L1s, the L2 and memory. Each line of a live transaction must be
// protected, and a line that no transaction has must have no token but those that may linger.
#pragma once

#include <unordered_set>
#include <vector>

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"
#include "tb/machine/token_table.hpp"
#include "tb/protocols/token/variant.hpp"
#include "verif/protocols/token/attempts.hpp"

namespace txc {

// With no W bit, LiteTM takes a token on a Modified line for a writer's.
inline bool approximates_writes(const Config& config) {
  return is_variant(config, Variant::kTwoBit) || is_variant(config, Variant::kOneBit);
}

class TokenChecker {
 public:
  TokenChecker(const Machine& machine, const CacheView& view, const TokenAttempts& attempts)
      : machine_(machine), view_(view), attempts_(attempts), table_(machine.config()) {}

  // Call this when the line's holders change. The view reports changes of its tokens.
  void recheck(Addr line) { to_check_.push_back(line); }
  // Call this when a transaction may have taken one more token for the line.
  void note_demand(Addr line);

  // These throw Failure.
  void check_changes();
  void check_memory() const;

 private:
  struct Census {
    Addr line = 0;
    std::vector<CachedLine> copies{};  // in the L1s
    Tokens home{};
  };

  [[nodiscard]] Census census(Addr line) const;
  void check(const Census& census) const;
  void check_protected(const Census& census, const TokenAttempt& holder, bool written) const;
  void check_counted(const Census& census) const;
  void check_none_left(const Census& census) const;
  [[nodiscard]] bool is_countless(const Tokens& home) const;
  [[noreturn]] void fail(const Census& census, const std::string& expected) const;

  const Machine& machine_;
  const CacheView& view_;
  const TokenAttempts& attempts_;
  TokenTable table_;
  std::vector<Addr> to_check_;
  std::unordered_set<Addr> crowded_;  // the lines that may have had more tokens than TokenTM counts
};

}  // namespace txc
