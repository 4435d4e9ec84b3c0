#include "tb/linux/loader.hpp"

#include <elf.h>
#include <fmt/format.h>

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {
namespace {

class Loader {
 public:
  explicit Loader(Process& process)
      : process_(process),
        executable_(process.executable),
        space_(process.space),
        top_((executable_.is_bare() ? kProgramMemoryEnd : kUserEnd) - kPageBytes) {}

  Word load() {
    if (!executable_.is_bare()) map_areas();
    for (const Segment& segment : executable_.segments) write(segment.addr, segment.bytes);
    if (!executable_.is_bare()) finish_areas();
    return push_arguments();
  }

 private:
  static constexpr int kData = kRead | kWrite;

  // Segments are mapped one to one, so a global variable has its ELF address in histories and
  // waveforms.
  void map_areas() {
    for (const Segment& segment : executable_.segments) {
      const Word end = whole_pages(segment.addr + segment.size);
      space_.map(page_start(segment.addr), {end, kData, true});
      space_.pin_frames(page_start(segment.addr), end);
      process_.heap_start = process_.heap_end = std::max(process_.heap_end, end);
    }
    space_.map(top_ - kStackBytes, {top_, kData | (executable_.runs_stack ? kExecute : 0)});
    space_.map(kSignalReturn, {kSignalReturn + kPageBytes, kData});
  }

  void finish_areas() {
    for (const Segment& segment : executable_.segments)
      space_.protect(page_start(segment.addr), whole_pages(segment.addr + segment.size),
                     segment.rights);
    // libgcc unwinds through a signal handler only if it returns to these two instructions.
    constexpr std::array<std::uint32_t, 2> kCallSigreturn = {0x08b0'0893, 0x0000'0073};
    write(kSignalReturn, bytes_in(kCallSigreturn));
    space_.protect(kSignalReturn, kSignalReturn + kPageBytes, kRead | kExecute);
  }

  // From the bottom: the count of arguments, their addresses, the environment's, the auxiliary
  // vector, and the strings.
  Word push_arguments() {
    const Invocation& invocation = process_.invocation;
    const Word start = top_;
    std::vector<Word> words = {invocation.arguments.size()};
    for (const std::vector<std::string>* list : {&invocation.arguments, &invocation.environment}) {
      std::string strings;
      for (const std::string& text : *list) strings += text + '\0';
      if (start - top_ + strings.size() > kStackBytes / 4)
        throw InputError(fmt::format("the arguments and the environment take over {} kB",
                                     kStackBytes / 4 >> 10));
      Word place = push(strings);
      for (const std::string& text : *list)
        words.push_back(std::exchange(place, place + text.size() + 1));
      words.push_back(0);
    }

    constexpr Word kExtensions = 0x112d;  // a bit for each of the letters IMAFDC
    const Word random = push(bytes_in(std::array{process_.rng.bits(), process_.rng.bits()}));
    // clang-format off
    words.insert(words.end(), {
        AT_PHDR, executable_.headers,  AT_PHENT, sizeof(Elf64_Phdr),  AT_PHNUM, executable_.header_count,
        AT_ENTRY, executable_.entry,   AT_PAGESZ, kPageBytes,         AT_HWCAP, kExtensions,
        AT_UID, kUserId,               AT_EUID, kUserId,              AT_GID, kUserId,
        AT_EGID, kUserId,              AT_SECURE, 0,                  AT_CLKTCK, kTicksASecond,
        AT_RANDOM, random,             AT_EXECFN, words.at(1),        AT_BASE, 0,
        AT_FLAGS, 0,                   AT_NULL, 0});
    // clang-format on
    top_ = (top_ - 8 * words.size()) / 16 * 16;
    for (std::size_t i = 0; i < words.size(); ++i) write(top_ + 8 * i, bytes_in(words[i]));
    return top_;
  }

  Word push(std::string_view bytes) {
    write(top_ -= bytes.size(), bytes);
    return top_;
  }

  void write(Word addr, std::string_view bytes) {
    while (!bytes.empty()) {
      const Addr place = executable_.is_bare() ? addr : space_.translate(addr, kWrite).value();
      const std::size_t count =
          bytes.copy(process_.memory.bytes_at(place, true), kPageBytes - addr % kPageBytes);
      addr += count;
      bytes.remove_prefix(count);
    }
  }

  Process& process_;
  const Executable& executable_;
  AddressSpace& space_;
  Word top_;  // of the stack
};

}  // namespace

Word load_program(Process& process) { return Loader(process).load(); }

}  // namespace txc::riscv
