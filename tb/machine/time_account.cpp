#include "tb/machine/time_account.hpp"

#include <bit>

namespace txc {
namespace {

void add_sample(Histogram& histogram, std::uint64_t value) {
  ++histogram[value == 0 ? 0 : std::bit_ceil(value)];
}

}  // namespace

ThreadFigures& ThreadFigures::operator+=(const ThreadFigures& other) {
  for (std::size_t activity = 0; activity < time.size(); ++activity)
    time[activity] += other.time[activity];
  for (const auto histogram :
       {&ThreadFigures::length, &ThreadFigures::read_set, &ThreadFigures::write_set}) {
    for (const auto& [bucket, count] : other.*histogram) (this->*histogram)[bucket] += count;
  }
  return *this;
}

void TimeAccount::charge(Activity activity, std::optional<Owner> owner) {
  Cycle* cycles = &figures_[activity];
  if (owner) {
    OpenAttempt& attempt = open_[*owner];
    ++attempt.length;
    if (activity == Activity::kPlain) cycles = &attempt.measured;
  }
  if (measures_) ++*cycles;
}

void TimeAccount::note_access(Owner owner, const Request& access) {
  OpenAttempt& attempt = open_[owner];
  if (reads(access.op)) attempt.read.insert(line_of(access.addr));
  if (writes(access.op)) attempt.written.insert(line_of(access.addr));
}

void TimeAccount::commit(Owner owner) {
  const OpenAttempt& attempt = open_[owner];
  figures_[Activity::kCommitted] += attempt.measured;
  if (measures_) {
    add_sample(figures_.length, attempt.length);
    add_sample(figures_.read_set, attempt.read.size());
    add_sample(figures_.write_set, attempt.written.size());
  }
  open_.erase(owner);
}

void TimeAccount::abort(Owner owner) {
  std::erase_if(open_, [&](const auto& entry) {
    const bool ends = std::min(entry.first, of_vid(0)) == std::min(owner, of_vid(0));
    if (ends) figures_[Activity::kAborted] += entry.second.measured;
    return ends;
  });
}

void TimeAccount::restart() {
  figures_ = {};
  for (auto& [owner, attempt] : open_) attempt.measured = 0;
}

ThreadFigures TimeAccount::figures() const {
  ThreadFigures all = figures_;
  for (const auto& [owner, attempt] : open_) all[Activity::kAborted] += attempt.measured;
  return all;
}

}  // namespace txc
