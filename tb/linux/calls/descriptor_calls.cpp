// The calls on open files, pipes and the console.
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <climits>

#include "tb/linux/calls/pipe_waits.hpp"
#include "tb/linux/shared_mappings.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;
using Descriptor = HostFiles::Descriptor;

constexpr Word kLongestTransfer = 0x7fff'f000;

// ---- Transfers

struct Buffer {
  Word addr;
  Word size;
};

template <bool kIsVector>
std::vector<Buffer> buffers_of(SystemCall& call, Right right) {
  std::vector<Buffer> buffers;
  require(!kIsVector || call[2] <= IOV_MAX, EINVAL);
  for (Word index = 0; index < (kIsVector ? call[2] : 1); ++index)
    buffers.push_back(kIsVector ? call.load<Buffer>(call[1] + index * sizeof(Buffer))
                                : Buffer{call[1], call[2]});
  Word room = kLongestTransfer;
  for (Buffer& buffer : buffers) {
    require(buffer.size <= SSIZE_MAX, kIsVector ? EINVAL : EFAULT);
    room -= buffer.size = std::min(buffer.size, room);
    call.check(buffer.addr, buffer.size, right);
  }
  return buffers;
}

// These two work at the offset, or else at the descriptor's position.
Result read_bytes(SystemCall& call, int file, std::optional<Word> offset, Word most,
                  std::string& bytes) {
  HostFiles& files = call.process.files;
  const auto at_offset = [&] {
    bytes.resize(most);
    bytes.resize(
        checked(pread(files.host(file, ESPIPE), bytes.data(), most, static_cast<off_t>(*offset))));
    return std::ssize(bytes);
  };
  const Result result = offset ? files.record(at_offset, &bytes) : files.read(file, most, bytes);
  if (result <= 0) return result;
  stir_pipes(call);
  read_through_shared(call, file, offset, bytes);
  return result;
}

Result write_bytes(SystemCall& call, int file, std::optional<Word> offset, std::string_view bytes) {
  HostFiles& files = call.process.files;
  const auto at_offset = [&] {
    return checked(
        pwrite(files.host(file, ESPIPE), bytes.data(), bytes.size(), static_cast<off_t>(*offset)));
  };
  const Result result = offset ? files.record(at_offset) : files.write(file, bytes);
  if (result <= 0) return result;
  stir_pipes(call);
  write_through_shared(call, file, offset, bytes.substr(0, result));
  return result;
}

template <bool kIsVector, bool kHasOffset>
Result sys_read(SystemCall& call) {
  HostFiles& files = call.process.files;
  const std::vector<Buffer> buffers = buffers_of<kIsVector>(call, kWrite);
  Word most = 0;
  for (const Buffer& buffer : buffers) most += buffer.size;
  std::string bytes;
  const Result result = read_bytes(call, call.integer(0),
                                   kHasOffset ? std::optional(call[3]) : std::nullopt, most, bytes);
  if (result == -EAGAIN && files.blocks(call.integer(0)))
    return call.wakeup == Wakeup::kInterrupted ? SystemCall::kRestartable : await_pipes(call);
  std::string_view rest = bytes;
  for (const Buffer& buffer : buffers) {
    call.copy_out(buffer.addr, rest.substr(0, buffer.size));
    rest.remove_prefix(std::min(rest.size(), buffer.size));
  }
  return result;
}

// At most `most` of the buffers' bytes, after the first `skipped`.
std::string gather_bytes(SystemCall& call, const std::vector<Buffer>& buffers, Word skipped = 0,
                         Word most = kLongestTransfer) {
  std::string bytes;
  for (const Buffer& buffer : buffers) {
    const Word start = std::min(skipped, buffer.size);
    skipped -= start;
    bytes += call.copy_in(buffer.addr + start, std::min(buffer.size - start, most - bytes.size()));
  }
  return bytes;
}

// A write to a blocking pipe sleeps until all of it is written, or a signal comes.
template <bool kIsVector>
Result sys_write(SystemCall& call) {
  constexpr Word kPipeBytes = 1 << 16;
  Process& process = call.process;
  Word& written = call.thread.task.bytes_written;
  if (!call.wakeup) written = 0;
  const std::vector<Buffer> buffers = buffers_of<kIsVector>(call, kRead);
  Result result = 0;
  for (std::string bytes =
           gather_bytes(call, buffers, written, call.wakeup ? kPipeBytes : kLongestTransfer);
       ;) {
    result = write_bytes(call, call.integer(0), std::nullopt, bytes);
    if (result <= 0) break;
    bytes = gather_bytes(call, buffers, written += result, kPipeBytes);
    if (bytes.empty()) break;
  }

  if (result == -EAGAIN && process.files.blocks(call.integer(0))) {
    if (call.wakeup != Wakeup::kInterrupted) return await_pipes(call);
    result = SystemCall::kRestartable;
  }
  if (result == -EPIPE)
    process.signals.send(process.threads, {.signal = SIGPIPE, .origin = kOwnSender},
                         call.thread.task.tid);
  return written != 0 ? static_cast<Result>(written) : result;
}

template <bool kIsVector>
Result sys_pwrite(SystemCall& call) {
  return write_bytes(call, call.integer(0), call[3],
                     gather_bytes(call, buffers_of<kIsVector>(call, kRead)));
}

// A descriptor, and the address of an offset that stands in for its position; or null.
struct CopyEnd {
  int file;
  Word offset_addr;

  std::optional<Word> offset(SystemCall& call) const {
    return offset_addr == 0 ? std::nullopt : std::optional(call.load<Word>(offset_addr));
  }
};

// It takes from the source only as much as it has written.
Result copy_between(SystemCall& call, CopyEnd from, CopyEnd to, Word most) {
  constexpr Word kMostAtOnce = 64 << 20;
  HostFiles& files = call.process.files;
  const auto seek = [&](Word step) {
    return files.record([&] {
      return checked(lseek(files.host(from.file, EINVAL), static_cast<off_t>(step), SEEK_CUR));
    });
  };
  const Result position = seek(0);
  if (position < 0) return position == -ESPIPE ? -EINVAL : position;
  const Word source = from.offset(call).value_or(position);
  const std::optional<Word> target = to.offset(call);
  std::string bytes;
  Result count = read_bytes(call, from.file, source, std::min(most, kMostAtOnce), bytes);
  if (count >= 0) count = write_bytes(call, to.file, target, bytes);
  if (count == -EAGAIN && files.blocks(to.file))
    return call.wakeup == Wakeup::kInterrupted ? SystemCall::kRestartable : await_pipes(call);
  if (count < 0) return count;
  from.offset_addr == 0 ? seek(count) : call.store(from.offset_addr, source + count);
  if (target) call.store(to.offset_addr, *target + count);
  return count;
}

// ---- Descriptors

// Passes a call straight to the host. On the console it fails with `error`.
template <typename HostCall, typename... Arguments>
Result on_host(SystemCall& call, int error, HostCall host_call, Arguments... arguments) {
  HostFiles& files = call.process.files;
  return files.record(
      [&] { return checked(host_call(files.host(call.integer(0), error), arguments...)); });
}

Result sys_close(SystemCall& call) {
  stir_pipes(call);
  return call.process.files.record([&] {
    call.process.files.close(call.integer(0));
    return 0;
  });
}

Descriptor copy_of(Descriptor descriptor, bool closes_on_exec) {
  descriptor.host = static_cast<int>(checked(dup(descriptor.host)));
  descriptor.closes_on_exec = closes_on_exec;
  return descriptor;
}

Result sys_dup(SystemCall& call) {
  HostFiles& files = call.process.files;
  return files.record([&] { return files.add(copy_of(files[call.integer(0)], false)); });
}

Result sys_dup3(SystemCall& call) {
  HostFiles& files = call.process.files;
  const int to = call.integer(1);
  require(call.integer(0) != to && (call[2] & ~Word{O_CLOEXEC}) == 0, EINVAL);
  require(to >= 0 && to < files.descriptor_limit, EBADF);
  stir_pipes(call);
  return files.record([&] {
    const Descriptor copy = copy_of(files[call.integer(0)], call[2] != 0);
    if (files.is_open(to)) files.close(to);
    return files.add(copy, to);
  });
}

// The console's flags are txsim's own too, and so do not change.
Result control(HostFiles& files, int file, int command, int value) {
  Descriptor& descriptor = files[file];
  const bool is_pipe = descriptor.kind == Descriptor::kPipe;
  switch (command) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
      require(value >= 0 && value < files.descriptor_limit, EINVAL);
      return files.add(copy_of(descriptor, command != F_DUPFD), value);
    case F_GETFD:
      return descriptor.closes_on_exec ? FD_CLOEXEC : 0;
    case F_SETFD:
      descriptor.closes_on_exec = (value & FD_CLOEXEC) != 0;
      return 0;
    case F_GETFL:
      if (descriptor.is_console())
        return descriptor.kind == Descriptor::kInput ? O_RDONLY : O_WRONLY;
      return (checked(fcntl(descriptor.host, F_GETFL)) & (O_ACCMODE | O_APPEND)) |
             (*descriptor.blocks ? 0 : O_NONBLOCK);
    case F_SETFL:
      *descriptor.blocks = (value & O_NONBLOCK) == 0;
      if (descriptor.is_console() || is_pipe) return 0;
      return checked(fcntl(descriptor.host, F_SETFL, value & O_APPEND));
    default:
      throw Errno{EINVAL};
  }
}

// File locks always succeed, as there is only one process.
Result sys_fcntl(SystemCall& call) {
  HostFiles& files = call.process.files;
  const int command = call.integer(1);
  const bool locks = command == F_GETLK || command == F_SETLK || command == F_SETLKW;
  const Result result = files.record(
      [&] { return control(files, call.integer(0), locks ? F_GETFD : command, call.integer(2)); });
  if (!locks || result < 0) return result;
  return command == F_GETLK ? call.store<std::int16_t>(call[2], F_UNLCK) : 0;
}

// Nothing is a terminal, so no run depends on where its output goes.
Result sys_ioctl(SystemCall& call) {
  HostFiles& files = call.process.files;
  const Result result = files.record([&] {
    int waiting = 0;
    const int descriptor = files.host(call.integer(0), ENOTTY);
    require(call[1] == FIONREAD, ENOTTY);
    checked(ioctl(descriptor, FIONREAD, &waiting));
    return waiting;
  });
  return result < 0 ? result : call.store(call[2], static_cast<std::int32_t>(result));
}

Result sys_pipe2(SystemCall& call) {
  HostFiles& files = call.process.files;
  require((call[1] & ~Word{O_CLOEXEC | O_NONBLOCK}) == 0, EINVAL);
  call.check(call[0], 8, kWrite);
  std::string numbers;
  const Result result = files.record(
      [&] {
        std::array<int, 2> ends{};
        checked(pipe2(ends.data(), O_NONBLOCK | O_CLOEXEC));
        for (int& end : ends)
          end = files.add({end, Descriptor::kPipe, (call[1] & O_CLOEXEC) != 0,
                           std::make_shared<bool>((call[1] & O_NONBLOCK) == 0)});
        numbers = bytes_in(ends);
        return 0;
      },
      &numbers);
  call.copy_out(call[0], numbers);
  return result;
}

}  // namespace

CallTable descriptor_calls() {
  return {
      {"close", sys_close},
      {"copy_file_range",
       [](SystemCall& call) {
         return copy_between(call, {call.integer(0), call[1]}, {call.integer(2), call[3]}, call[4]);
       }},
      {"dup", sys_dup},
      {"dup3", sys_dup3},
      {"fallocate",
       [](SystemCall& call) {
         return on_host(call, ESPIPE, fallocate, call[1], call[2], call[3]);
       }},
      {"fcntl", sys_fcntl},
      {"fdatasync", [](SystemCall& call) { return on_host(call, EINVAL, fdatasync); }},
      {"fsync", [](SystemCall& call) { return on_host(call, EINVAL, fsync); }},
      {"ftruncate",
       [](SystemCall& call) {
         return after_truncation(call, on_host(call, EINVAL, ftruncate, call[1]));
       }},
      {"ioctl", sys_ioctl},
      {"lseek", [](SystemCall& call) { return on_host(call, ESPIPE, lseek, call[1], call[2]); }},
      {"pipe2", sys_pipe2},
      {"pread64", sys_read<false, true>},
      {"preadv", sys_read<true, true>},
      {"pwrite64", sys_pwrite<false>},
      {"pwritev", sys_pwrite<true>},
      {"read", sys_read<false, false>},
      {"readv", sys_read<true, false>},
      {"sendfile",
       [](SystemCall& call) {
         return copy_between(call, {call.integer(1), call[2]}, {call.integer(0), 0}, call[3]);
       }},
      {"write", sys_write<false>},
      {"writev", sys_write<true>}};
}

}  // namespace txc::riscv
