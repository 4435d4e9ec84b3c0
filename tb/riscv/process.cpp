#include "tb/riscv/process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "tb/riscv/fault.hpp"

namespace txc::riscv {

Process::Process(const Invocation& given, const Config& machine, ExecFigures& into)
    : invocation(given),
      executable(given.executable),
      config(machine),
      figures(into),
      space(executable),
      threads(config.software_threads(), config.harts()),
      fast_forwards(given.fast_forwards) {
  for (const Segment& segment : executable.segments) image.write(segment.addr, segment.bytes);
  start_thread(executable.entry)->x[kSp] = push_arguments();
}

// As Linux lays them out: their count, their addresses, and an empty environment.
Word Process::push_arguments() {
  std::vector<Word> words = {invocation.arguments.size()};
  Addr top = kStackTop;
  for (const std::string& argument : invocation.arguments) {
    top -= argument.size() + 1;
    image.write(top, argument);
    words.push_back(top);
  }
  words.insert(words.end(), {0, 0});
  top = (top - 8 * words.size()) / 16 * 16;
  for (std::size_t i = 0; i < words.size(); ++i) image.write(top + 8 * i, 8, words[i]);
  return top;
}

Thread* Process::start_thread(Word pc) {
  Thread* thread = threads.create();
  if (thread == nullptr) return nullptr;
  thread->pc = pc;
  thread->hmtx(Register::kThreadId) = thread->id;
  thread->hmtx(Register::kPcHigh) = kHeapEnd;
  ++figures.threads;
  return thread;
}

void Process::start_harts() {
  if (!executable.is_bare() || std::exchange(harts_have_started_, true)) return;
  for (int hart = 1; hart < config.harts(); ++hart) {
    if (Thread* thread = start_thread(executable.entry)) thread->x[kA0] = thread->id;
  }
}

void Process::exit(int status) {
  if (std::exchange(has_ended, true)) return;
  figures.exit_status = status;
  if (status == 0) return;
  figures.failure = fmt::format("the program exits with status {}", status);
}

void Process::fail(const std::string& reason) {
  if (!std::exchange(has_ended, true)) figures.failure = reason;
}

Instruction Process::fetch_anew(Word pc, Bus& bus) {
  const auto parcel = [&](Word addr) {
    if (!space.allows(addr, 2, AddressSpace::kExecute))
      throw Fault{Fault::Reason::kFetch, addr, "a wild jump: there is no code here"};
    const Request load{.addr = static_cast<Addr>(addr), .size = 2, .pc = static_cast<Addr>(pc)};
    return static_cast<std::uint32_t>(
        (code_may_differ_ ? bus : image).load(load, Operation::kWrongPath));
  };
  const std::uint32_t low = parcel(pc);
  const Instruction in =
      is_compressed(low) ? decode_compressed(low) : decode(parcel(pc + 2) << 16 | low);
  return decoded(pc) = in;
}

std::optional<Instruction> Process::look_ahead(Word pc) {
  if (!space.allows(pc, 4, AddressSpace::kExecute)) return std::nullopt;
  if (decoded(pc).kind != Kind::kUndecoded) return decoded(pc);
  return code_may_differ_ ? std::nullopt : std::optional(fetch_anew(pc, image));
}

void Process::forget_code() {
  code_.clear();
  code_may_differ_ = true;
}

void Process::await_a_thread() {
  if (!threads.any_is_ready() && !has_ended) {
    if (threads.next_deadline() == kNever)
      return fail("deadlock: every thread sleeps: " + whereabouts());
    clock = std::max(clock, threads.next_deadline());
  }
  threads.wake_overdue(clock);
}

std::string Process::whereabouts() {
  std::vector<std::string> places;
  for (int id = 0; id < threads.extent(); ++id) {
    if (threads.exists(id))
      places.push_back(fmt::format("thread {} at pc {}", id, executable.describe(threads[id].pc)));
  }
  return fmt::format("{}", fmt::join(places, ", "));
}

}  // namespace txc::riscv
