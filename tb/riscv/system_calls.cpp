#include "tb/riscv/system_calls.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <limits>

#include "sdk/include/txcache_abi.h"
#include "tb/riscv/fault.hpp"

namespace txc::riscv {
namespace {

constexpr int kCyclesOfACall = 50;  // beside its accesses
constexpr std::size_t kLongestPath = 4096;

class SystemCall {
 public:
  SystemCall(Process& process, Thread& thread, Bus& bus)
      : process_(process), files_(process.invocation.files), thread_(thread), bus_(bus) {}

  std::int64_t make() {
    switch (const Word number = thread_.x[kA7]) {
      case TXC_SYS_OPEN:
        return files_.open(path(argument(0)), argument(1));
      case TXC_SYS_CLOSE:
        return files_.close(argument(0));
      case TXC_SYS_READ:
        return read();
      case TXC_SYS_WRITE:
        return files_.write(argument(0), copy_in(argument(1), argument(2)));
      case TXC_SYS_SEEK:
        return files_.seek(argument(0), sign_extend(argument(1), 8), static_cast<int>(argument(2)));
      case TXC_SYS_SIZE:
        return files_.size(argument(0));
      case TXC_SYS_REMOVE:
        return files_.remove(path(argument(0)));
      case TXC_SYS_RENAME: {
        const std::string from = path(argument(0));
        return files_.rename(from, path(argument(1)));
      }
      case TXC_SYS_MAP:
        return map();
      case TXC_SYS_SPAWN:
        return spawn();
      case TXC_SYS_SLEEP:
        return sleep();
      case TXC_SYS_WAKE:
        return process_.threads.wake(argument(0), argument(1));
      case TXC_SYS_YIELD:
        thread_.yields = true;
        return 0;
      case TXC_SYS_SETTING:
        return setting();
      case TXC_SYS_EXIT_THREAD:
        return exit_thread(0);
      case TXC_SYS_LEAVE:
        return exit_thread(argument(0));
      case TXC_SYS_EXIT:
        return exit();
      default:
        throw Fault{
            Fault::Reason::kEcall, 0,
            fmt::format("there is no system call {}; was the program built with txcc?", number)};
    }
  }

 private:
  [[nodiscard]] Word argument(int index) const { return thread_.x.at(kA0 + index); }

  void check(Word addr, Word size, AddressSpace::Right right) const {
    if (size == 0 || process_.space.allows(addr, size, right)) return;
    throw Fault{Fault::Reason::kEcall, addr,
                fmt::format("a system call is given {} wild bytes at {:#x}", size, addr)};
  }

  void check_word(Word addr) const {
    check(addr, 4, AddressSpace::kWrite);
    if (addr % 4 != 0)
      throw Fault{Fault::Reason::kEcall, addr, "a system call is given a misaligned word"};
  }

  static Request access(Op op, Word addr, int size, Word data = 0) {
    return {.op = op,
            .addr = static_cast<Addr>(addr),
            .size = static_cast<std::uint8_t>(size),
            .data = data,
            .pc = kKernelPc};
  }
  static int step_at(Word addr, Word end) { return addr % 8 == 0 && end - addr >= 8 ? 8 : 1; }

  std::string copy_in(Word addr, Word size) {
    check(addr, size, AddressSpace::kRead);
    std::string bytes;
    for (const Word end = addr + size; addr < end;) {
      const int step = step_at(addr, end);
      const Word word = bus_.load(access(Op::kLoad, addr, step), 0);
      for (int i = 0; i < step; ++i, ++addr) bytes += static_cast<char>(word >> (8 * i));
    }
    return bytes;
  }

  void copy_out(Word addr, std::string_view bytes) {
    while (!bytes.empty()) {
      const int step = step_at(addr, addr + bytes.size());
      Word word = 0;
      for (int i = 0; i < step; ++i) word |= truncate(bytes[i], 1) << (8 * i);
      bus_.post(access(Op::kStore, addr, step, word), 0);
      addr += step;
      bytes.remove_prefix(step);
    }
    bus_.fence();
  }

  // One that is too long is left so, for the host to refuse.
  std::string path(Word addr) {
    std::string text;
    while (text.size() <= kLongestPath) {
      const char next = copy_in(addr++, 1).front();
      if (next == '\0') break;
      text += next;
    }
    return text;
  }

  std::int64_t read() {
    check(argument(1), argument(2), AddressSpace::kWrite);
    std::string bytes;
    const HostFiles::Result result = files_.read(argument(0), argument(2), bytes);
    copy_out(argument(1), bytes);
    return result;
  }

  std::int64_t map() {
    const std::optional<Addr> pages = process_.space.map(argument(0));
    if (pages && process_.logger == &thread_)
      process_.logged_maps.emplace_back(*pages, argument(0));
    return pages ? std::int64_t{*pages} : -ENOMEM;
  }

  std::int64_t spawn() {
    Thread* child = process_.start_thread(argument(0) & ~Word{1});
    if (child == nullptr) {
      files_.warn(fmt::format("the program cannot have more than {} threads at once",
                              process_.threads.limit()));
      return -EAGAIN;
    }
    child->x[kSp] = argument(1);
    child->x[kGp] = thread_.x[kGp];
    child->x[kA0] = argument(2);
    return 0;
  }

  // It listens before it loads the word, so that no wake is lost in between.
  std::int64_t sleep() {
    const Word word = argument(0);
    if (word != 0) {
      check_word(word);
      process_.threads.listen(thread_, word);
      const bool has_changed = bus_.load(access(Op::kLoad, word, 4), 0) != truncate(argument(1), 4);
      if (has_changed) thread_.sleeps_on.reset();
      if (!thread_.sleeps_on) return 0;
    }
    process_.threads.sleep(thread_, argument(2));
    return 0;
  }

  std::int64_t exit_thread(Word word) {
    if (thread_.recovery) bus_.execute({.op = Op::kSave});
    if (thread_.depth > 0)
      throw Fault{Fault::Reason::kEcall, 0, "a thread exits inside a transaction"};
    if (word != 0) {
      check_word(word);
      copy_out(word, std::string(4, '\0'));
      process_.threads.wake(word, kMaxThreads);
    }
    process_.threads.remove(thread_);
    return process_.threads.any_exists() ? 0 : exit();
  }

  std::int64_t exit() {
    process_.exit(static_cast<int>(truncate(argument(0), 1)));
    return 0;
  }

  [[nodiscard]] std::int64_t setting() const {
    const Config& config = process_.config;
    switch (argument(0)) {
      case TXC_SETTING_HARTS:
        return config.harts();
      case TXC_SETTING_ATTEMPTS:
        if (has_tokens(config.protocol)) return std::numeric_limits<std::int32_t>::max();
        return is_best_effort(config.protocol) ? config.attempts : 0;
      case TXC_SETTING_BACKOFF:
        return config.backoff;
      case TXC_SETTING_SEED:
        return sign_extend(process_.invocation.seed, 8);
      default:
        return -EINVAL;
    }
  }

  Process& process_;
  HostFiles& files_;
  Thread& thread_;
  Bus& bus_;
};

}  // namespace

void make_system_call(Process& process, Thread& thread, Bus& bus) {
  ++process.figures.system_calls;
  bus.spend(kCyclesOfACall);
  if (!process.has_ended) thread.x[kA0] = SystemCall(process, thread, bus).make();
}

}  // namespace txc::riscv
