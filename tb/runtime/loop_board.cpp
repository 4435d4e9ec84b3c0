#include "tb/runtime/loop_board.hpp"

#include "tb/machine/memory_map.hpp"

namespace txc {
namespace {

// Words that share a line are written in order, so whoever sees the last one sees them all.
constexpr Addr kGathered = kLoopControl;
constexpr Addr kRound = kLoopControl + kLineBytes;
constexpr Addr kRoundStart = kRound + 8;  // a Position
constexpr Addr kTicket = kLoopControl + 2 * kLineBytes;
constexpr Addr kFlight = kLoopControl + 3 * kLineBytes;     // its first iteration
constexpr Addr kCommitted = kLoopControl + 4 * kLineBytes;  // a Position

// Within a slot
constexpr Addr kFreeFor = 0;  // an index
constexpr Addr kItem = kLineBytes;
constexpr Addr kHasItem = kItem + 8;
constexpr Addr kItemInput = kItem + 16;
constexpr Addr kProduced = kItem + 24;  // the index, plus one
constexpr Addr kEndInput = 2 * kLineBytes;
constexpr Addr kEndLength = kEndInput + 8;
constexpr Addr kEndLast = kEndInput + 16;
constexpr Addr kEndInTransaction = kEndInput + 24;
constexpr Addr kReports = kEndInput + 32;
constexpr Addr kSlotBytes = 3 * kLineBytes;

constexpr int kAddressInstructions = 4;

}  // namespace

void LoopBoard::gather(int threads) { cpu_.await(kGathered, (rounds_ + 1) * (threads - 1)); }

void LoopBoard::open_round(const Position& from) {
  set_position(from);
  cpu_.store(kTicket, 8, from.index);
  cpu_.store(kFlight, 8, from.index);
  for (std::uint64_t index = from.index; index < from.index + slots_; ++index) {
    const Addr at = slot(index);
    cpu_.store(at + kFreeFor, 8, index);
    cpu_.store(at + kProduced, 8, 0);
    cpu_.store(at + kReports, 8, index == from.index ? 1 : 0);
  }
  cpu_.fence();
  write_position(kRoundStart, from);
  cpu_.store(kRound, 8, ++rounds_);
}

Position LoopBoard::join_round() {
  cpu_.fence();
  cpu_.fetch_add(kGathered, 1);
  // The others may have started the round, and aborted it, by the time that this thread looks.
  cpu_.await(kRound, ++rounds_, PortCpu::OnAbort::kGoOn);
  return read_position(kRoundStart);
}

Position LoopBoard::position() { return read_position(kCommitted); }

void LoopBoard::set_position(const Position& position) {
  write_position(kCommitted, position);
  cpu_.fence();
}

std::uint64_t LoopBoard::take_ticket() { return cpu_.fetch_add(kTicket, 1); }

void LoopBoard::await_slot(std::uint64_t index) { cpu_.await(slot(index) + kFreeFor, index); }

void LoopBoard::release_slot(std::uint64_t index) {
  cpu_.store(slot(index) + kFreeFor, 8, index + slots_);
}

Addr LoopBoard::held_output(std::uint64_t index) {
  cpu_.compute(kAddressInstructions);
  return nth_area(kHeldOutput, kHeldOutputBytes, index % slots_);
}

Cycle LoopBoard::await_flight(std::uint64_t first_index) {
  return cpu_.await(kFlight, first_index);
}

void LoopBoard::open_flight(std::uint64_t first_index) { cpu_.store(kFlight, 8, first_index); }

void LoopBoard::produce(std::uint64_t index, const Handoff& handoff) {
  const Addr at = slot(index);
  cpu_.store(at + kItem, 8, handoff.item.value_or(0));
  cpu_.store(at + kHasItem, 8, handoff.item ? 1 : 0);
  cpu_.store(at + kItemInput, 8, handoff.input);
  cpu_.store(at + kProduced, 8, index + 1);
}

LoopBoard::Handoff LoopBoard::consume(std::uint64_t index) {
  const Addr at = slot(index);
  cpu_.await(at + kProduced, index + 1);
  Handoff handoff{cpu_.load(at + kItem, 8), static_cast<Addr>(cpu_.load(at + kItemInput, 8))};
  if (cpu_.load(at + kHasItem, 8) == 0) handoff.item.reset();
  return handoff;
}

bool LoopBoard::report_finished(std::uint64_t index, const Ending& ending) {
  const Addr at = slot(index);
  cpu_.store(at + kEndInput, 8, ending.input);
  cpu_.store(at + kEndLength, 8, ending.output_length);
  cpu_.store(at + kEndLast, 8, ending.last ? 1 : 0);
  cpu_.store(at + kEndInTransaction, 8, ending.in_transaction ? 1 : 0);
  return report_predecessor_committed(index);
}

bool LoopBoard::report_predecessor_committed(std::uint64_t index) {
  return cpu_.fetch_add(slot(index) + kReports, 1) % 2 == 1;
}

LoopBoard::Ending LoopBoard::ending(std::uint64_t index) {
  const Addr at = slot(index);
  return {static_cast<Addr>(cpu_.load(at + kEndInput, 8)),
          static_cast<Addr>(cpu_.load(at + kEndLength, 8)), cpu_.load(at + kEndLast, 8) != 0,
          cpu_.load(at + kEndInTransaction, 8) != 0};
}

Position LoopBoard::read_position(Addr from) {
  return {cpu_.load(from, 8), static_cast<Addr>(cpu_.load(from + 8, 8)),
          static_cast<Addr>(cpu_.load(from + 16, 8)), cpu_.load(from + 24, 8) != 0};
}

void LoopBoard::write_position(Addr to, const Position& position) {
  cpu_.store(to, 8, position.index);
  cpu_.store(to + 8, 8, position.input);
  cpu_.store(to + 16, 8, position.output);
  cpu_.store(to + 24, 8, position.done ? 1 : 0);
}

Addr LoopBoard::slot(std::uint64_t index) {
  cpu_.compute(kAddressInstructions);
  return kLoopSlots + index % slots_ * kSlotBytes;
}

}  // namespace txc
