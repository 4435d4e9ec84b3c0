// The calls that wait for any of several descriptors.
#include <poll.h>

#include "tb/linux/calls/pipe_waits.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;
using Descriptor = HostFiles::Descriptor;

// The console is always ready.
int events_of(HostFiles& files, int file, int wanted) {
  return static_cast<int>(files.record([&]() -> Result {
    if (!files.is_open(file)) return file < 0 ? 0 : POLLNVAL;
    const Descriptor& descriptor = files[file];
    if (descriptor.is_console())
      return wanted & (descriptor.kind == Descriptor::kInput ? POLLIN : POLLOUT);
    pollfd question{descriptor.host, static_cast<std::int16_t>(wanted), 0};
    poll(&question, 1, 0);
    return question.revents;
  }));
}

// `look` counts the ready descriptors, in no simulated time. `report` tells the program which they
// are.
Result await_any(SystemCall& call, Word timeout, const std::function<Result()>& look,
                 const std::function<void()>& report) {
  const Cycle deadline = call.deadline_after(timeout);
  const Result ready = look();
  const bool is_interrupted = ready == 0 && call.process.signals.is_due(call.thread.task);
  if (ready == 0 && !is_interrupted && deadline > call.process.clock)
    return await_pipes(call, deadline);
  call.store_unless_null(timeout, TimeSpec::of(deadline - std::min(deadline, call.process.clock)));
  if (is_interrupted) return -EINTR;
  report();
  return ready;
}

Result sys_ppoll(SystemCall& call) {
  require(call[1] <= HostFiles::kMostDescriptors, EINVAL);
  std::vector<pollfd> entries;
  for (Word index = 0; index < call[1]; ++index)
    entries.push_back(call.load<pollfd>(call[0] + index * sizeof(pollfd)));
  call.set_temporary_mask(call[3], call[4]);
  return await_any(
      call, call[2],
      [&] {
        for (pollfd& entry : entries)
          entry.revents =
              static_cast<std::int16_t>(events_of(call.process.files, entry.fd, entry.events));
        return std::ranges::count_if(entries,
                                     [](const pollfd& entry) { return entry.revents != 0; });
      },
      [&] {
        for (Word index = 0; index < entries.size(); ++index)
          call.store(call[0] + index * sizeof(pollfd), entries[index]);
      });
}

Result sys_pselect(SystemCall& call) {
  constexpr std::array kEvents = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, +POLLPRI};
  require(call.integer(0) >= 0, EINVAL);
  const int count = std::min(call.integer(0), HostFiles::kMostDescriptors);
  std::array<std::string, kEvents.size()> sets;
  for (int set = 0; set < std::ssize(sets); ++set) {
    if (call[1 + set] != 0)
      sets[set] = call.copy_in(call[1 + set], (count + 63) / 64 * sizeof(Word));
  }
  using Pair = std::array<Word, 2>;
  const auto [blocked, bytes] = call[5] == 0 ? Pair{} : call.load<Pair>(call[5]);
  call.set_temporary_mask(blocked, bytes);
  return await_any(
      call, call[4],
      [&] {
        Result ready = 0;
        for (int set = 0; set < std::ssize(sets); ++set) {
          for (int file = 0; file < count && !sets[set].empty(); ++file) {
            char& byte = sets[set][file / 8];
            if ((byte >> (file % 8) & 1) == 0) continue;
            const int events = events_of(call.process.files, file, kEvents[set]);
            require(events != POLLNVAL, EBADF);
            if ((events & kEvents[set]) != 0) {
              ++ready;
            } else {
              byte = static_cast<char>(byte ^ 1 << (file % 8));
            }
          }
        }
        return ready;
      },
      [&] {
        for (int set = 0; set < std::ssize(sets); ++set) call.copy_out(call[1 + set], sets[set]);
      });
}

}  // namespace

CallTable poll_calls() { return {{"ppoll", sys_ppoll}, {"pselect6", sys_pselect}}; }

}  // namespace txc::riscv
