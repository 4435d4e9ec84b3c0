#include "tb/runtime/loop_runtime.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "tb/machine/memory_map.hpp"
#include "tb/runtime/loop_board.hpp"

namespace txc {
namespace {

// A thread may start another iteration while its last one waits to commit.
constexpr int kSlotsPerThread = 2;

// What the runtime pays beside its accesses
constexpr int kVidInstructions = 4;
constexpr int kStageInstructions = 10;  // to call a stage, and test its result
constexpr int kCommitInstructions = 10;

// One thread of a speculative loop. It works in rounds, and every round ends in an abort: a
// misspeculation, or the last iteration's order to stop.
class LoopThread {
 public:
  LoopThread(PortCpu& cpu, const Loop& loop, Paradigm paradigm, int threads, LoopFigures& figures)
      : cpu_(cpu),
        loop_(loop),
        paradigm_(paradigm),
        threads_(threads),
        figures_(figures),
        board_(cpu, kSlotsPerThread * threads) {}

  void run() {
    cpu_.mtx_init();
    flight_size_ = cpu_.flight_size();
    leads_ = cpu_.thread_id() == 0;
    for (start_round(false); !start_.done; start_round(true)) {
      try {
        speculate();
      } catch (const Aborted&) {
      }
      cpu_.acknowledge_abort();
    }
    figures_.end = start_;
  }

 private:
  // After an abort the oldest iteration runs alone, with no transaction. It then needs no room in
  // the caches and conflicts with nothing, so each round makes progress.
  void start_round(bool aborted) {
    if (leads_) {
      board_.gather(threads_);
      start_ = board_.position();
      if (aborted && !start_.done) {
        ++figures_.fallbacks;
        run_iteration(loop_, cpu_, start_);
        cpu_.mtx_reset();
      }
      board_.open_round(start_);
    } else {
      start_ = board_.join_round();
    }
  }

  void speculate() {
    if (paradigm_ == Paradigm::kDoall) {
      doall();
    } else if (paradigm_ == Paradigm::kDoacross) {
      doacross();
    } else if (leads_) {
      first_stage();
    } else {
      second_stage();
    }
    // Nothing is left for this thread but to wait for the abort.
    board_.await_flight(std::numeric_limits<std::uint64_t>::max());
  }

  void doall() {
    for (bool more = true; more;) {
      const std::uint64_t index = board_.take_ticket();
      await_room(index);
      // The index alone decides, so there is nothing to speculate on.
      const LoopBoard::Handoff handoff = advance(index, 0);
      if (handoff.item) cpu_.mtx_begin(vid_of(index));
      more = finish(index, handoff, handoff.item.has_value());
    }
  }

  void doacross() {
    for (bool more = true; more;) {
      const std::uint64_t index = board_.take_ticket();
      LoopBoard::Handoff handoff{0, start_.input};
      if (index != start_.index) handoff = board_.consume(index - 1);
      if (!handoff.item) return;
      handoff = start(index, handoff.input);
      cpu_.mtx_begin(vid_of(index));
      more = finish(index, handoff, true);
    }
  }

  void first_stage() {
    LoopBoard::Handoff handoff{0, start_.input};
    for (std::uint64_t index = start_.index; handoff.item; ++index)
      handoff = start(index, handoff.input);
  }

  void second_stage() {
    for (bool more = true; more;) {
      const std::uint64_t index = board_.take_ticket();
      const LoopBoard::Handoff handoff = board_.consume(index);
      cpu_.mtx_begin(vid_of(index));
      more = finish(index, handoff, true);
    }
  }

  // Runs stage 1 inside the iteration's transaction. Leaving the VID is a barrier, so its stores
  // are done before stage 2 gets the item.
  LoopBoard::Handoff start(std::uint64_t index, Addr input) {
    await_room(index);
    cpu_.mtx_begin(vid_of(index));
    const LoopBoard::Handoff handoff = advance(index, input);
    cpu_.mtx_begin(0);
    board_.produce(index, handoff);
    return handoff;
  }

  LoopBoard::Handoff advance(std::uint64_t index, Addr position) {
    cpu_.compute(kStageInstructions);
    const Cpu::ModeGuard program(cpu_, Cpu::Mode::kProgram);
    Input input(cpu_, position, loop_.input().size());
    const std::optional<std::uint64_t> item = loop_.advance(cpu_, index, input);
    return {item, input.position()};
  }

  // Runs stage 2, and then each commit that has become due. Returns whether the loop seems to go
  // on.
  bool finish(std::uint64_t index, const LoopBoard::Handoff& handoff, bool in_transaction) {
    Output output(cpu_, board_.held_output(index), kHeldOutputBytes);
    cpu_.compute(kStageInstructions);
    bool more = false;
    if (handoff.item) {
      const Cpu::ModeGuard program(cpu_, Cpu::Mode::kProgram);
      more = loop_.work(cpu_, *handoff.item, output);
    }
    cpu_.mtx_begin(0);
    bool due =
        board_.report_finished(index, {handoff.input, output.length(), !more, in_transaction});
    for (; due; ++index) due = commit(index);
    return more;
  }

  // Returns whether the next commit is due too. Once the hardware has committed, nothing here may
  // throw until the iteration's output has been written.
  bool commit(std::uint64_t index) {
    const LoopBoard::Ending ending = board_.ending(index);
    const Addr output = board_.position().output;
    cpu_.compute(kCommitInstructions);
    if (ending.output_length > kOutputBytes - output) cpu_.fault("its output is too long");
    if (ending.in_transaction) {
      cpu_.mtx_begin(vid_of(index));
      cpu_.mtx_commit();
    }
    board_.set_position({index + 1, ending.input, output + ending.output_length, ending.last});
    if (!ending.last && vid_of(index) == flight_size_ && cpu_.mtx_reset())
      board_.open_flight(index + 1);
    const bool due = !ending.last && board_.report_predecessor_committed(index + 1);

    emit(board_.held_output(index), ending.output_length, kOutputStream + output);
    board_.release_slot(index);
    if (ending.last) cpu_.mtx_abort();
    return due;
  }

  void emit(Addr held, Addr length, Addr stream) {
    Output output(cpu_, stream, length);
    for (Addr done = 0; cpu_.branch(done < length); done += 8) {
      cpu_.compute(2);
      output.write(static_cast<int>(std::min<Addr>(8, length - done)), cpu_.load(held + done, 8));
    }
  }

  void await_room(std::uint64_t index) {
    board_.await_slot(index);

    const std::uint64_t flight = index - (vid_of(index) - 1);
    if (cpu_.branch(flight != start_.index)) figures_.flight_waits += board_.await_flight(flight);
  }

  int vid_of(std::uint64_t index) {
    cpu_.compute(kVidInstructions);
    return static_cast<int>((index - start_.index) % flight_size_) + 1;
  }

  PortCpu& cpu_;
  const Loop& loop_;
  Paradigm paradigm_;
  int threads_;
  LoopFigures& figures_;
  LoopBoard board_;
  int flight_size_ = 1;
  bool leads_ = false;
  Position start_;  // of the round
};

}  // namespace

Paradigm choose_paradigm(const Loop& loop, const Config& config) {
  const auto asked = config.bench.paradigm;
  const bool can_speculate = config.traits().keeps_versions;
  const std::string_view dependence = loop.input().empty()
                                          ? loop.carried_dependence()
                                          : "each reads on from where the last one left the input";
  if (asked == Paradigm::kAuto) {
    if (!can_speculate || config.cores == 1) return Paradigm::kSequential;
    return dependence.empty() ? Paradigm::kDoall : Paradigm::kPsdswp;
  }

  const auto refuse = [&](const std::string& reason) {
    throw InputError(fmt::format("bench.paradigm={} does not suit: {}",
                                 find_setting("bench.paradigm").spelled_in(config), reason));
  };
  if (asked != Paradigm::kSequential && !can_speculate) {
    refuse(fmt::format("{} has no multithreaded transactions", name_of(config.protocol)));
  }
  if (asked == Paradigm::kDoall && !dependence.empty()) {
    refuse(fmt::format("the iterations are not independent; {}", dependence));
  }
  if (asked >= Paradigm::kDswp && config.cores == 1) refuse("a pipeline needs two cores or more");
  return asked;
}

void run_loop(Machine& machine, const Loop& loop, Paradigm paradigm, LoopFigures& figures) {
  machine.init(initial_memory(loop));
  machine.settle();
  machine.mark(Boundary::kFirstBegin);
  if (paradigm == Paradigm::kSequential) {
    PortCpu::run(machine, 1, [&](PortCpu& cpu) {
      while (!figures.end.done) run_iteration(loop, cpu, figures.end);
    });
  } else {
    const int threads = paradigm == Paradigm::kDswp ? 2 : machine.config().cores;
    PortCpu::run(machine, threads,
                 [&](PortCpu& cpu) { LoopThread(cpu, loop, paradigm, threads, figures).run(); });
  }
  machine.mark(Boundary::kEnd);
}

}  // namespace txc
