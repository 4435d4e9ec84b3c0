// What the threads of a speculative loop share, all of it in simulated memory: the queue from
// stage 1 to stage 2, the order of commits, and the point to which an abort falls back.
//
// Each iteration in flight has a slot in a ring. Its commit is due once two things have happened:
// it has finished, and the one before has committed. Whoever reports the second does the commit, so
// no thread waits for its turn.
#pragma once

#include "tb/runtime/loop.hpp"
#include "tb/runtime/port_cpu.hpp"

namespace txc {

// One thread's access to the board. An `index` is an iteration's number in the loop.
class LoopBoard {
 public:
  // What stage 1 passes to stage 2.
  struct Handoff {
    std::optional<std::uint64_t> item;  // empty if the loop has ended
    Addr input = 0;                     // where stage 1 left the input stream
  };

  // What a finished iteration leaves for the thread that will commit it.
  struct Ending {
    Addr input = 0;
    Addr output_length = 0;
    bool last = false;           // the loop ends with it
    bool in_transaction = true;  // if not, the hardware has nothing to commit
  };

  LoopBoard(PortCpu& cpu, int slots) : cpu_(cpu), slots_(slots) {}

  // A round lasts until the next abort, and the threads meet at a barrier before each. The first
  // thread calls gather() and open_round(), and the others join_round().
  void gather(int threads);
  void open_round(const Position& from);
  Position join_round();

  // The loop's position after the last iteration that has committed.
  Position position();
  void set_position(const Position& position);

  // The next iteration that no thread has taken.
  std::uint64_t take_ticket();
  // A slot is free once the iteration that had it, one lap of the ring earlier, has released it.
  void await_slot(std::uint64_t index);
  void release_slot(std::uint64_t index);
  // The buffer that holds the iteration's output until its commit.
  Addr held_output(std::uint64_t index);

  // A flight is the iterations between two resets of the VIDs. Returns the cycles spent waiting.
  Cycle await_flight(std::uint64_t first_index);
  void open_flight(std::uint64_t first_index);

  void produce(std::uint64_t index, const Handoff& handoff);
  Handoff consume(std::uint64_t index);

  // The two reports that make a commit due: the iteration has finished, and the one before it has
  // committed. Each returns whether the caller must now commit the iteration.
  bool report_finished(std::uint64_t index, const Ending& ending);
  bool report_predecessor_committed(std::uint64_t index);
  Ending ending(std::uint64_t index);

 private:
  Position read_position(Addr from);
  void write_position(Addr to, const Position& position);
  // The address of an iteration's slot. Working it out costs the thread simulated instructions.
  Addr slot(std::uint64_t index);

  PortCpu& cpu_;
  int slots_;
  std::uint64_t rounds_ = 0;
};

}  // namespace txc
