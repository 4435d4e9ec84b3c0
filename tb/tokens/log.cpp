#include "tb/tokens/log.hpp"

#include <fmt/format.h>

#include <utility>

namespace txc {
namespace {

// An entry is one word: the attempt, a size and an address.
constexpr int kSizeLsb = 32;
constexpr int kAttemptLsb = 36;

}  // namespace

void Log::propose(Hart& hart, const Request& access, bool may_take_token) {
  const bool token = may_take_token && !std::exchange(proposes_token_, true);
  const bool store = writes(access.op) && !std::exchange(proposes_write_, true);
  if (token) write(hart, Part::kTokens, tokens_, {line_of(access.addr), 1});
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
      write(hart, Part::kTokens, index, {line, 0});
  }
}

void Log::for_each_token(Hart& hart, const std::function<void(Addr)>& visit) const {
  for (Addr index = 0; index < tokens_; ++index) {
    const std::optional<Entry> entry = read(hart, Part::kTokens, index);
    if (entry && entry->size != 0) visit(entry->addr);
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

// The last place stays empty, to end a walk.
void Log::write(Hart& hart, Part part, Addr index, const Entry& entry) const {
  if (index + 1 == area_.entries) {
    throw InputError(
        fmt::format("a transaction has filled its log, of {} stores or lines; with fewer threads, "
                    "each log is longer",
                    index));
  }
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
  return entry && entry->size != 0 && line_of(entry->addr) == line;
}

}  // namespace txc
