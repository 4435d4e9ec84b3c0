// A bare program's own address translation and protection: Sv39, and the PMP entry.
#include <fmt/format.h>

#include <bit>

#include "tb/riscv/isa/privileged.hpp"
#include "tb/riscv/physical_memory.hpp"

namespace txc::riscv {
namespace {

// Of a page-table entry. Software sets the last two, after a page fault.
enum EntryBit : std::uint8_t {
  kPteValid = 1,
  kPteUser = 1 << 4,
  kPteAccessed = 1 << 6,
  kPteDirty = 1 << 7
};

constexpr Word rights_of_entry(Word entry) { return entry >> 1 & 7; }
constexpr Word page_at(Word number) { return (number & ((Word{1} << 44) - 1)) * kPageBytes; }

}  // namespace

Word Privileged::translate(Word addr, int size, Right right, Bus& bus) {
  const bool borrows_mode = right != kExecute && (status_ & kMprv) != 0;
  const Mode mode = borrows_mode ? static_cast<Mode>(field(status_, 12, 11)) : mode_;
  Word physical = addr;
  if (mode != kMachine && satp_ >> 60 != 0) {
    const auto cached = tlb_.find(addr / kPageBytes);
    const bool hits = cached != tlb_.end() && page_allows(cached->second.entry, right, mode);
    const std::optional<Leaf> leaf = hits ? cached->second : walk(addr, right, bus);
    if (!leaf || !page_allows(leaf->entry, right, mode))
      throw Fault{Fault::of_page(right), addr, fmt::format("a page fault at {:#x}", addr)};
    tlb_[addr / kPageBytes] = *leaf;
    physical = leaf->page + addr % kPageBytes;
  }
  if (pmp_allows(physical, size, right, mode)) return physical;
  throw Fault{Fault::of_access(right), addr, fmt::format("PMP forbids an access to {:#x}", addr)};
}

std::optional<Privileged::Leaf> Privileged::walk(Word addr, Right right, Bus& bus) const {
  if (sign_extend(addr << 25, 8) >> 25 != sign_extend(addr, 8)) return std::nullopt;
  Word table = page_at(satp_);
  for (int low = 30; low >= 12; low -= 9) {
    const Word place = table + 8 * (addr >> low & 511);
    if (place >= kProgramMemoryEnd || !pmp_allows(place, 8, kRead, kSupervisor))
      throw Fault{Fault::of_access(right), addr, fmt::format("a wild page table at {:#x}", table)};
    const Word entry = bus.load({.addr = static_cast<Addr>(place)}, 0);
    const Word rights = rights_of_entry(entry);
    if ((entry & kPteValid) == 0 || (rights & (kRead | kWrite)) == kWrite || entry >> 54 != 0)
      break;
    table = page_at(entry >> 10);
    if (rights == 0 && (entry & (kPteUser | kPteAccessed | kPteDirty)) != 0) break;
    if (rights == 0) continue;
    const Word span = Word{1} << low;
    if (table % span != 0) break;
    return Leaf{table + addr % span / kPageBytes * kPageBytes, entry};
  }
  return std::nullopt;
}

bool Privileged::page_allows(Word entry, Right right, Mode mode) const {
  Word rights = rights_of_entry(entry);
  if ((rights & kExecute) != 0 && (status_ & kMxr) != 0) rights |= kRead;
  if ((entry & kPteDirty) == 0) rights &= ~Word{kWrite};
  const bool is_users = (entry & kPteUser) != 0;
  const bool suits_mode =
      mode == kUser ? is_users : !is_users || (right != kExecute && (status_ & kSum) != 0);
  return suits_mode && (entry & kPteAccessed) != 0 && (rights & right) != 0;
}

bool Privileged::pmp_allows(Word addr, int size, Right right, Mode mode) const {
  enum : std::uint8_t { kOff, kTopOfRange, kFourBytes, kPowerOfTwo };
  const Word shape = field(pmp_config_, 4, 3);
  Word bytes = shape == kOff ? 0 : 4;
  if (shape == kTopOfRange) bytes = 4 * pmp_address_;
  if (shape == kPowerOfTwo) bytes = Word{8} << std::countr_one(pmp_address_);
  const Word start = shape >= kFourBytes ? 4 * pmp_address_ & ~(bytes - 1) : 0;

  const bool has_first = addr - start < bytes;
  const bool has_last = addr + size - 1 - start < bytes;
  if (!has_first || !has_last) return mode == kMachine && has_first == has_last;
  return (mode == kMachine && (pmp_config_ & kPmpLocked) == 0) || (pmp_config_ & right) != 0;
}

}  // namespace txc::riscv
