#include "verif/protocols/token/log_checker.hpp"

#include <fmt/format.h>

#include "tb/protocols/token/firmware.hpp"

namespace txc {
namespace {

std::uint64_t entry_for(std::uint32_t tag, Addr addr, int size) {
  return std::uint64_t{tag} >> TXC_ATTRIBUTE_BITS << TXC_LOG_ATTEMPT_LSB |
         std::uint64_t{addr} << TXC_LOG_ADDRESS_LSB | size;
}

bool holds(const std::map<Addr, std::uint64_t>& words, Addr addr, std::uint64_t value) {
  const auto word = words.find(addr);
  return word != words.end() && word->second == value;
}

}  // namespace

void LogChecker::note_store(int hart, Addr addr, std::uint64_t value, bool has_failed) {
  logs_.at(hart).words[addr] = value;
  logs_[hart].has_failed |= has_failed;
}

void LogChecker::note_access(int hart, const Operation& access) {
  if (access.took_token || writes(access.request.op)) logs_.at(hart).accesses.push_back(access);
}

void LogChecker::begin(int hart, std::uint32_t tag) {
  Log& log = logs_.at(hart);
  log = {.origin = log.origin, .tag = tag, .has_failed = log.has_failed};
}

void LogChecker::check_barrier(int hart, const Operation& barrier) {
  const Request& request = barrier.request;
  if (request.op == Op::kLogSync) {
    for (Log& any : logs_) check_accesses(any, barrier.start, barrier);
  }
  Log& log = logs_.at(hart);
  check_accesses(log, barrier.end, barrier);
  if (!log.words.empty()) {
    const auto [addr, value] = *log.words.begin();
    throw Failure({barrier.end, barrier.core, addr}, "log", "no store but for an access's entry",
                  fmt::format("{:#x} at {:#x}", value, addr));
  }

  if (request.op == Op::kLogSet) {
    log = {.origin = line_of(request.addr),
           .tag = log.tag,
           .tokens = txc_log_state_tokens(request.data),
           .stores = txc_log_state_stores(request.data)};
  } else if (request.op == Op::kLogGet &&
             (txc_log_state_tokens(barrier.data) != log.tokens ||
              txc_log_state_stores(barrier.data) != log.stores ||
              (txc_log_state_failed(barrier.data) != 0) != log.has_failed)) {
    throw barrier.failure(fmt::format("{} tokens and {} stores, {}", log.tokens, log.stores,
                                      log.has_failed ? "and a failure" : "all written"),
                          fmt::format("{:#x}", barrier.data));
  }
}

void LogChecker::check_accesses(Log& log, Cycle before, const Operation& barrier) {
  for (; !log.accesses.empty() && log.accesses.front().end < before; log.accesses.pop_front()) {
    const Operation& access = log.accesses.front();
    const bool lacks_token = access.took_token && !take_token_entry(log, access);
    if (!lacks_token && (!writes(access.request.op) || take_store_entry(log, access))) continue;
    throw Failure(
        access.place(barrier.end), "log, at " + describe(barrier.request),
        fmt::format("an entry for the {} of {} in cycle {}", lacks_token ? "token" : "old value",
                    describe(access.request), access.end),
        "none");
  }
}

bool LogChecker::take_token_entry(Log& log, const Operation& access) {
  const Addr place = log.origin + log.tokens++ * TXC_TOKEN_ENTRY_BYTES;
  return holds(log.words, place, entry_for(log.tag, line_of(access.request.addr), 1)) &&
         log.words.erase(place) != 0;
}

// Returns true, too, if the store needs no entry.
bool LogChecker::take_store_entry(Log& log, const Operation& store) {
  const Request& request = store.request;
  const Addr place = log.origin - (log.stores + 1) * TXC_WRITE_ENTRY_BYTES;
  const ByteSet bytes = bytes_of({.addr = request.addr, .size = request.size});
  ByteSet& saved = log.saved[line_of(request.addr)];
  if (holds(log.words, place, entry_for(log.tag, request.addr, request.size)) &&
      holds(log.words, place + 8, store.data)) {
    log.words.erase(place);
    log.words.erase(place + 8);
    ++log.stores;
    saved |= bytes;
  }
  return (bytes & ~saved) == 0;
}

}  // namespace txc
