// The attempts at transactions under a token protocol, and the lines that each has accessed, as the
// ports have shown them. An attempt outlives its commit or abort until its handler is done.
#pragma once

#include <list>
#include <map>
#include <span>
#include <unordered_map>
#include <utility>

#include "verif/checkers/footprint.hpp"
#include "verif/checkers/scoreboard.hpp"

namespace txc {

struct TokenAttempt {
  enum class Stage : std::uint8_t {
    kRunning,
    kDoomed,  // it has aborted, but its stores and its tokens are still there
    kEnding,  // its tokens may go
    kRetired,
  };

  struct Use {
    bool read = false;
    bool written = false;
    bool tried_write = false;
    bool looks_written = false;  // it may have the line Modified, which LiteTM takes for written
    bool releasing = false;      // early: its tokens may go
    int accesses = 0;            // each may have taken a token
    LineData data{};             // once written

    // The bytes that it has accessed or trapped on, and those of them to write.
    ByteSet bytes = 0;
    ByteSet bytes_to_write = 0;

    [[nodiscard]] bool is_empty() const { return bytes == 0; }
    [[nodiscard]] bool needs_token() const { return written || (read && !releasing); }

    void add(const Request& access) {
      bytes |= bytes_of(access);
      if (writes(access.op)) bytes_to_write |= bytes_of(access);
    }
  };

  // What it had done with a line before it released that early, and when it last did so.
  struct Released {
    Use use;
    Cycle cycle = 0;
  };

  std::uint32_t tag = 0;
  std::pair<Cycle, int> age;
  std::optional<int> hart;  // unless it is switched out
  int depth = 1;
  Stage stage = Stage::kRunning;
  Cause cause = Cause::kOther;  // once doomed
  bool notified = false;        // of that, before it was switched out
  Cycle retired_in = 0;
  Attempt attempt;
  std::map<Addr, Use> lines{};  // including those on which it has only trapped
  std::map<Addr, Released> released{};

  [[nodiscard]] bool needs_tokens() const { return stage < Stage::kEnding; }

  void finish_release(Addr line, Cycle cycle) {
    const Use use = std::exchange(lines.at(line), {});
    Released& former = released[line];
    former.cycle = cycle;
    former.use.read |= use.read;
    former.use.tried_write |= use.tried_write;
    former.use.looks_written |= use.looks_written;
    former.use.bytes |= use.bytes;
    former.use.bytes_to_write |= use.bytes_to_write;
  }
};

class TokenAttempts {
 public:
  TokenAttempt& add(const TokenAttempt& attempt) { return all_.emplace_back(attempt); }

  TokenAttempt::Use& use(TokenAttempt& attempt, Addr line) {
    const auto [entry, is_new] = attempt.lines.try_emplace(line);
    if (is_new) users_[line].push_back(&attempt);
    return entry->second;
  }

  [[nodiscard]] std::span<TokenAttempt* const> users(Addr line) const {
    const auto found = users_.find(line);
    return found == users_.end() ? std::span<TokenAttempt* const>{} : found->second;
  }

  // Null if no attempt has this tag.
  TokenAttempt* tagged(std::uint32_t tag) {
    const auto found = std::ranges::find(all_, tag, &TokenAttempt::tag);
    return found == all_.end() ? nullptr : &*found;
  }

  void forget_retired(Cycle before) {
    all_.remove_if([&](TokenAttempt& attempt) {
      if (attempt.stage != TokenAttempt::Stage::kRetired || attempt.retired_in >= before)
        return false;
      for (const auto& [line, use] : attempt.lines) std::erase(users_[line], &attempt);
      return true;
    });
  }

  [[nodiscard]] const std::list<TokenAttempt>& all() const { return all_; }

 private:
  std::list<TokenAttempt> all_;
  std::unordered_map<Addr, std::vector<TokenAttempt*>> users_;
};

}  // namespace txc
