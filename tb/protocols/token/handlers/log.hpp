// The log of one attempt at a transaction, in simulated memory. It has two parts: an entry for each
// token acquired, and one with the old value for each store.
//
// An entry is written before its access, so a walker never misses a token that exists. Each bears
// its attempt's number, so a walker finds the end without asking the owner.
//
// An attempt that releases lines early also has an index of its tokens by line, which only its
// owner uses. That is a chained hash table at the far end of the tokens' part. Each release first
// adds what has been logged since the last, so other attempts pay nothing for it.
#pragma once

#include <functional>
#include <optional>

#include "tb/protocols/token/handlers/hart.hpp"
#include "tb/protocols/token/handlers/layout.hpp"

namespace txc {

class Log {
 public:
  enum class Part : std::uint8_t { kTokens, kWrites };

  Log(const Config& config, int thread, std::uint32_t attempt)
      : area_(config, thread), attempt_(attempt) {}

  // ---- For its owner, who has its lengths in registers

  // Writes the entries that the access may need, unless they are there. Hardware cannot tell a
  // line's first store from its tenth, so each has one.
  void propose(Hart& hart, const Request& access, bool may_take_token);
  // Keeps the proposed entries that the access has made true, and takes back the others.
  void conclude(Hart& hart, const Operation& access);

  // Voids all but one of the line's token entries, after a claim has merged those tokens.
  void keep_one_token(Hart& hart, Addr line) const;
  // Unless the line is written, calls `release` for each of its tokens, and then voids that entry.
  // If the attempt is aborted meanwhile, it may leave them to the rollback.
  void drop_read_tokens(Hart& hart, Addr line, const std::function<void()>& release);
  void for_each_token(Hart& hart, const std::function<void(Addr line)>& visit) const;
  // Visits the store that undoes each write, newest first.
  void for_each_write(Hart& hart, const std::function<void(const Request& undo)>& visit) const;

  // These add the entries that they read to `steps`. The first starts from the newest.
  bool has(Hart& hart, Part part, Addr line, std::uint64_t& steps) const;
  int count_tokens(Hart& hart, Addr line, std::uint64_t& steps) const;

  // ---- For other threads

  bool shows(Hart& hart, Part part, Addr line, std::uint64_t& steps) const;
  // Of a log that no longer grows.
  void find_lengths(Hart& hart);

 private:
  struct Entry {
    Addr addr;
    std::uint8_t size;  // of a store; or for a token, one of the values below
  };

  static constexpr std::uint8_t kVoid = 0;
  static constexpr std::uint8_t kHeld = 1;
  static constexpr std::uint8_t kWritten = 2;  // held, and the index has seen a store to its line

  [[nodiscard]] Addr place(Part part, Addr index) const;
  [[nodiscard]] Addr length(Part part) const { return part == Part::kTokens ? tokens_ : writes_; }
  void write(Hart& hart, Part part, Addr index, const Entry& entry) const;
  std::optional<Entry> read(Hart& hart, Part part, Addr index) const;
  static bool names(const std::optional<Entry>& entry, Addr line);
  void require_room(Addr places) const;

  // The index. A bucket or a link holds 1 + the number of a token's entry, or 0 at a chain's end.
  bool update_index(Hart& hart);
  void for_each_indexed(Hart& hart, Addr line,
                        const std::function<bool(Addr index, const Entry&)>& visit) const;
  [[nodiscard]] Addr bucket_of(Addr line) const;
  [[nodiscard]] Addr link_of(Addr index) const;

  LogArea area_;
  std::uint32_t attempt_;
  Addr tokens_ = 0;
  Addr writes_ = 0;
  Addr index_size_ = 0;  // its buckets, and as many links
  Addr indexed_tokens_ = 0;
  Addr indexed_writes_ = 0;
  bool proposes_token_ = false;
  bool proposes_write_ = false;
};

}  // namespace txc
