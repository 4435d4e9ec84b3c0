#include "verif/protocols/token/checker.hpp"

#include <fmt/format.h>

#include <utility>

#include "tb/protocols/token/firmware.hpp"

namespace txc {
namespace {

bool may_write(const CachedLine& copy) {
  return copy.state == State::kM || copy.state == State::kE;
}

}  // namespace

void TokenChecker::note_demand(Addr line) {
  int tokens = 0;
  for (const TokenAttempt* user : attempts_.users(line)) tokens += user->lines.at(line).accesses;
  if (tokens > machine_.config().most_readers) crowded_.insert(line);
}

void TokenChecker::check_changes() {
  const PageMap& pages = machine_.pages();
  for (const Addr addr : view_.changes()) recheck(pages.virtual_of(addr));
  for (const Addr line : std::exchange(to_check_, {})) {
    if (page_of(line) == kSparePage || view_.locked(pages.physical(line))) continue;
    if (pages.is_moving(line)) {
      recheck(line);
    } else {
      check(census(line));
    }
  }
  std::ranges::sort(to_check_);
  to_check_.erase(std::unique(to_check_.begin(), to_check_.end()), to_check_.end());
}

void TokenChecker::check_memory() const {
  for (const Addr addr : machine_.memory().contents().addresses()) {
    const Addr step = table_.contains(addr) ? table_.entry_bytes() : kLineBytes;
    for (Addr offset = 0; offset < kLineBytes; offset += step)
      check_none_left(census(machine_.pages().virtual_of(table_.line_for(addr + offset))));
  }
}

TokenChecker::Census TokenChecker::census(Addr line) const {
  const Addr addr = machine_.pages().physical(line);
  const std::uint32_t in_memory = table_.tokens_of(machine_.memory().contents(), addr);
  Census census{.line = line, .home = Tokens::at_home(in_memory)};
  for (const CachedLine& held : view_.holders(addr)) {
    if (held.in_l1()) {
      census.copies.push_back(held);
    } else if (in_memory != 0 && machine_.config().has_token_table()) {
      fail(census, "none in the token table, as the L2 has the line");
    } else {
      census.home = held.tokens;
    }
  }
  return census;
}

void TokenChecker::check(const Census& census) const {
  bool in_use = false;
  int holders = 0;
  for (const TokenAttempt* user : attempts_.users(census.line)) {
    const TokenAttempt::Use& use = user->lines.at(census.line);
    in_use = in_use || (user->stage != TokenAttempt::Stage::kRetired && !use.is_empty());
    if (!user->needs_tokens() || !use.needs_token()) continue;
    check_protected(census, *user, use.written);
    ++holders;
  }
  if (!in_use) check_none_left(census);
  if (machine_.config().protocol == Protocol::kTokenTm) check_counted(census);

  // LiteTM's one bit, and its T' beside home's state, stand for any number.
  bool countless = is_countless(census.home);
  int tokens = census.home.readers + static_cast<int>(census.home.writer);
  for (const CachedLine& copy : census.copies) {
    tokens += std::popcount(copy.tokens.harts);
    countless = countless || copy.tokens.uncounted;
    if (!census.home.writer) tokens += copy.tokens.readers + static_cast<int>(copy.tokens.writer);
  }
  if (!countless && tokens < holders)
    fail(census, fmt::format("a token for each of {} transactions", holders));
}

void TokenChecker::check_protected(const Census& census, const TokenAttempt& holder,
                                   bool written) const {
  const Config& config = machine_.config();
  const bool approximates = approximates_writes(config);
  const std::string whose =
      fmt::format("thread {}'s {}", holder.age.second, written ? "store" : "load");

  bool recorded = written ? census.home.writer : census.home.any_foreign();
  for (const CachedLine& copy : census.copies) {
    const Tokens& tokens = copy.tokens;
    const bool own = holder.hart && *holder.hart % config.cores == copy.cache &&
                     (tokens.harts >> (*holder.hart / config.cores) & 1) != 0;
    const bool own_write =
        own && (approximates ? copy.state == State::kM && !tokens.any_foreign() : tokens.written);
    const bool warned = written && !approximates ? tokens.writer : tokens.any_foreign();
    const bool covered = (written ? own_write : own) || warned;
    if (!covered && (written || may_write(copy)))
      fail(census, fmt::format("L1 {} to know of {}", copy.cache, whose));

    // A T' stands for a token only in a writable line, and only for a reader's.
    const bool keeps = config.protocol == Protocol::kTokenTm || (!written && may_write(copy));
    recorded = recorded || (written ? own_write : own) || (warned && keeps);
  }
  if (!recorded) fail(census, "a token for " + whose);
}

// A count that overflows too early is still safe, so no other check would notice it.
void TokenChecker::check_counted(const Census& census) const {
  const auto is_uncounted = [](const CachedLine& copy) { return copy.tokens.uncounted; };
  if ((census.home.uncounted || std::ranges::any_of(census.copies, is_uncounted)) &&
      !crowded_.contains(census.line))
    fail(census, "a count, as the readers have been too few to overflow it");
}

// Uncounted readers and the one-bit variant's bit cannot be released, so they may linger, and so
// may a T' that warns of them.
void TokenChecker::check_none_left(const Census& census) const {
  const bool lingers = is_countless(census.home);
  bool clean = lingers || !census.home.any_foreign();
  for (const CachedLine& copy : census.copies) {
    clean = clean && copy.tokens.harts == 0 &&
            (lingers || copy.tokens.uncounted || !copy.tokens.any_foreign());
  }
  if (!clean) fail(census, "none, as no transaction has the line");
}

bool TokenChecker::is_countless(const Tokens& home) const {
  return home.uncounted || (home.writer && is_variant(machine_.config(), Variant::kOneBit));
}

void TokenChecker::fail(const Census& census, const std::string& expected) const {
  std::string seen;
  for (const CachedLine& copy : census.copies)
    seen += fmt::format("{} with {} in L1 {}, ", copy.name(), copy.tokens.describe(), copy.cache);
  throw Failure({.cycle = machine_.cycle(), .addr = census.line}, "tokens", expected,
                seen + census.home.describe() + " at home");
}

}  // namespace txc
