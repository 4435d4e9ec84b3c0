#include "verif/protocols/hmtx/flight.hpp"

#include <algorithm>

namespace txc {

std::vector<const Attempt*> HmtxFlight::open_attempts() const {
  std::vector<const Attempt*> attempts;
  attempts.reserve(open_.size());
  for (const auto& [vid, open] : open_) attempts.push_back(&open.attempt);
  return attempts;
}

int HmtxFlight::last_accessor(Addr addr) const {
  const auto last = last_accessor_.find(line_of(addr));
  return last == last_accessor_.end() ? 0 : last->second;
}

int HmtxFlight::later_accessor(Addr addr, int vid) const {
  const int last = last_accessor(addr);
  return last > std::max(vid, lcvid_) ? last : 0;
}

std::vector<Operation> HmtxFlight::accesses_after(int vid) const {
  std::vector<Operation> accesses;
  for (auto open = open_.upper_bound(vid); open != open_.end(); ++open)
    std::ranges::copy(open->second.attempt.accesses, std::back_inserter(accesses));
  return accesses;
}

int HmtxFlight::most_pinned(const std::function<bool(Addr line)>& counts) const {
  int versions = 0;
  for (const auto& [line, last] : last_accessor_) {
    if (last <= lcvid_ || !counts(line)) continue;
    int writers = 0;
    for (const auto& [vid, open] : open_) writers += open.writes.lines().contains(line) ? 1 : 0;
    versions += std::max(writers, 1);
  }
  return versions;
}

std::uint64_t HmtxFlight::read(const Request& request, int vid) const {
  return visible_line(request.addr, vid).read(request.addr, request.size);
}

Attempt& HmtxFlight::attempt(int vid, int core) {
  auto open = open_.find(vid);
  if (open == open_.end())
    open = open_.emplace(vid, Transaction{scoreboard_.begin(core, vid)}).first;
  return open->second.attempt;
}

void HmtxFlight::mark(Addr addr, int vid) {
  int& last = last_accessor_[line_of(addr)];
  last = std::max(last, vid);
  highest_mark_ = std::max(highest_mark_, vid);
}

void HmtxFlight::write(const Operation& access, int vid) {
  const Request& request = access.request;
  LineData line = visible_line(request.addr, vid);
  store_into(line, request, access.written());
  open_.at(vid).writes.set_line(request.addr, line);

  const auto squashed = last_squashed_.find(line_of(request.addr));
  if (squashed != last_squashed_.end() && squashed->second > vid) {
    ++aborts_avoided_;
    last_squashed_.erase(squashed);
  }
}

void HmtxFlight::note_squashed(Addr addr, int vid) {
  int& last = last_squashed_[line_of(addr)];
  last = std::max(last, vid);
}

void HmtxFlight::commit(const Operation& commit) {
  ++lcvid_;
  scoreboard_.commit(attempt(lcvid_, commit.core), commit, lcvid_);
  open_.erase(lcvid_);
}

void HmtxFlight::abort(Cycle cycle, Cause cause) {
  ++aborts_;
  for (const auto& [vid, open] : open_) scoreboard_.abort(open.attempt, cycle, cause);
  open_.clear();
  forget_marks();
}

void HmtxFlight::reset() {
  ++resets_;
  lcvid_ = 0;
  forget_marks();
}

LineData HmtxFlight::visible_line(Addr addr, int vid) const {
  for (auto open = std::make_reverse_iterator(open_.upper_bound(vid)); open != open_.rend();
       ++open) {
    if (open->second.writes.lines().contains(line_of(addr))) return open->second.writes.line(addr);
  }
  return scoreboard_.golden().memory().line(addr);
}

void HmtxFlight::forget_marks() {
  // clear() would keep the buckets of the largest flight, and sweep them all each time.
  last_accessor_ = decltype(last_accessor_)();
  last_squashed_ = decltype(last_squashed_)();
  highest_mark_ = 0;
}

}  // namespace txc
