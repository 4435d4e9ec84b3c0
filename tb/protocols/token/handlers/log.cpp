#include "tb/protocols/token/handlers/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

namespace txc {
namespace {

// An entry is one word: the attempt, a size and an address.
constexpr int kSizeLsb = 32;
constexpr int kAttemptLsb = 36;

constexpr Addr kSmallestIndex = 8;

}  // namespace

void Log::propose(Hart& hart, const Request& access, bool may_take_token) {
  const bool token = may_take_token && !std::exchange(proposes_token_, true);
  const bool store = writes(access.op) && !std::exchange(proposes_write_, true);
  if (token) write(hart, Part::kTokens, tokens_, {line_of(access.addr), kHeld});
  if (store) write(hart, Part::kWrites, writes_, {access.addr, access.size});
  if (token || store) hart.fence();
}

void Log::conclude(Hart& hart, const Operation& access) {
  const bool done = access.status == Status::kOk;
  if (std::exchange(proposes_token_, false)) {
    if (done && access.took_token) {
      ++tokens_;
    } else {
      hart.store(place(Part::kTokens, tokens_), 0);
    }
  }
  if (!std::exchange(proposes_write_, false)) return;
  if (done) {
    hart.store(place(Part::kWrites, writes_++) + 8, access.data);
  } else {
    hart.store(place(Part::kWrites, writes_), 0);
  }
}

void Log::keep_one_token(Hart& hart, Addr line) const {
  bool kept = false;
  for (Addr index = 0; index < tokens_; ++index) {
    if (names(read(hart, Part::kTokens, index), line) && std::exchange(kept, true))
      write(hart, Part::kTokens, index, {line, kVoid});
  }
}

// The token is released before its entry is voided. Otherwise a lazy clearing could discard the
// token, and this release would then take another reader's.
void Log::drop_read_tokens(Hart& hart, Addr line, const std::function<void()>& release) {
  if (tokens_ == 0 || !update_index(hart)) return;
  for_each_indexed(hart, line, [&](Addr index, const Entry& entry) {
    if (entry.size == kWritten) return false;
    release();
    write(hart, Part::kTokens, index, {line, kVoid});
    return true;
  });
  hart.fence();
}

void Log::for_each_token(Hart& hart, const std::function<void(Addr)>& visit) const {
  for (Addr index = 0; index < tokens_; ++index) {
    const std::optional<Entry> entry = read(hart, Part::kTokens, index);
    if (entry && entry->size != kVoid) visit(entry->addr);
  }
}

void Log::for_each_write(Hart& hart, const std::function<void(const Request&)>& visit) const {
  for (Addr index = writes_; index-- > 0;) {
    if (const std::optional<Entry> entry = read(hart, Part::kWrites, index)) {
      visit({.op = Op::kStore,
             .addr = entry->addr,
             .size = entry->size,
             .data = hart.load(place(Part::kWrites, index) + 8),
             .intent = Intent::kRollback});
    }
  }
}

bool Log::has(Hart& hart, Part part, Addr line, std::uint64_t& steps) const {
  for (Addr index = length(part); index-- > 0;) {
    ++steps;
    if (names(read(hart, part, index), line)) return true;
  }
  return false;
}

int Log::count_tokens(Hart& hart, Addr line, std::uint64_t& steps) const {
  int count = 0;
  for_each_token(hart, [&](Addr held) { count += held == line ? 1 : 0; });
  steps += tokens_;
  return count;
}

bool Log::shows(Hart& hart, Part part, Addr line, std::uint64_t& steps) const {
  for (Addr index = 0;; ++index) {
    const std::optional<Entry> entry = read(hart, part, index);
    if (!entry) return false;
    ++steps;
    if (names(entry, line)) return true;
  }
}

void Log::find_lengths(Hart& hart) {
  while (read(hart, Part::kTokens, tokens_)) ++tokens_;
  while (read(hart, Part::kWrites, writes_)) ++writes_;
}

Addr Log::place(Part part, Addr index) const {
  return part == Part::kTokens ? area_.tokens + 8 * index : area_.writes + 16 * index;
}

// The last entry stays empty, so that a walk always finds an end.
void Log::require_room(Addr places) const {
  if (places < area_.entries) return;
  throw InputError(
      fmt::format("a transaction has filled its log, of {} stores or lines; with fewer threads, "
                  "each log is longer",
                  area_.entries - 1));
}

void Log::write(Hart& hart, Part part, Addr index, const Entry& entry) const {
  require_room(index + 1 + (part == Part::kTokens ? 2 * index_size_ : 0));
  hart.store(place(part, index), std::uint64_t{attempt_} << kAttemptLsb |
                                     std::uint64_t{entry.size} << kSizeLsb | entry.addr);
}

std::optional<Log::Entry> Log::read(Hart& hart, Part part, Addr index) const {
  const std::uint64_t word = hart.load(place(part, index));
  hart.compute(1);
  if (word >> kAttemptLsb != attempt_) return std::nullopt;
  return Entry{static_cast<Addr>(word), static_cast<std::uint8_t>(word >> kSizeLsb & 15)};
}

bool Log::names(const std::optional<Entry>& entry, Addr line) {
  return entry && entry->size != kVoid && line_of(entry->addr) == line;
}

// Returns false if the attempt is aborted first, as its winner must not wait for this.
bool Log::update_index(Hart& hart) {
  if (tokens_ > index_size_) {
    index_size_ = std::max(kSmallestIndex, std::bit_ceil(tokens_));
    require_room(tokens_ + 2 * index_size_);
    indexed_tokens_ = 0;
    for (Addr bucket = 0; bucket + 1 < index_size_ && !hart.pending_abort(); ++bucket)
      hart.store(bucket_of(bucket * kLineBytes), 0);
  }
  for (; indexed_tokens_ < tokens_ && !hart.pending_abort(); ++indexed_tokens_) {
    const std::optional<Entry> entry = read(hart, Part::kTokens, indexed_tokens_);
    if (!entry || entry->size == kVoid) continue;
    hart.store(link_of(indexed_tokens_), hart.load(bucket_of(entry->addr)));
    hart.store(bucket_of(entry->addr), indexed_tokens_ + 1);
  }
  std::optional<Addr> last_line;
  for (; indexed_writes_ < writes_ && !hart.pending_abort(); ++indexed_writes_) {
    const std::optional<Entry> store = read(hart, Part::kWrites, indexed_writes_);
    if (!store || last_line == line_of(store->addr)) continue;
    last_line = line_of(store->addr);
    for_each_indexed(hart, *last_line, [&](Addr index, const Entry& entry) {
      if (entry.size != kWritten) write(hart, Part::kTokens, index, {entry.addr, kWritten});
      return false;
    });
  }
  return !hart.pending_abort();
}

// `visit` returns whether it has voided the entry. Void entries leave the chain, so that a line
// which is read and released again and again keeps it short.
void Log::for_each_indexed(Hart& hart, Addr line,
                           const std::function<bool(Addr, const Entry&)>& visit) const {
  Addr link = bucket_of(line);
  hart.compute(2);
  for (auto next = static_cast<Addr>(hart.load(link)); next != 0;) {
    const Addr index = next - 1;
    const Entry entry = read(hart, Part::kTokens, index).value_or(Entry{line, kVoid});
    next = static_cast<Addr>(hart.load(link_of(index)));
    if (entry.size == kVoid || (entry.addr == line && visit(index, entry))) {
      hart.store(link, next);
    } else {
      link = link_of(index);
    }
  }
}

// An odd modulus spreads lines whose stride is a power of two.
Addr Log::bucket_of(Addr line) const {
  return place(Part::kTokens, area_.entries - index_size_ + line / kLineBytes % (index_size_ - 1));
}

Addr Log::link_of(Addr index) const {
  return place(Part::kTokens, area_.entries - 2 * index_size_ + index);
}

}  // namespace txc
