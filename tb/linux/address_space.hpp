// A program's virtual memory. A page gets its frame when it is first touched, so an area costs
// nothing until then. Free frames hold zeros, so a first touch needs no access.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "tb/riscv/isa/fault.hpp"
#include "tb/riscv/isa/instruction.hpp"
#include "tb/riscv/physical_memory.hpp"

namespace txc::riscv {

// As under Sv48. The stack is at the top, and new areas go below it.
inline constexpr Word kUserEnd = Word{1} << 47;
inline constexpr Word kStackBytes = 8 << 20;
inline constexpr Word kSignalReturn = kUserEnd - 2 * kStackBytes;  // a page of the kernel's code

constexpr Word page_start(Word addr) { return addr - addr % kPageBytes; }
constexpr Word whole_pages(Word bytes) { return page_start(bytes + kPageBytes - 1); }

class AddressSpace {
 public:
  struct Area {
    Word end = 0;
    int rights = 0;
    bool has_file_data = false;
  };

  // A bare program's addresses are physical, and all but the first page is open to it.
  explicit AddressSpace(bool is_bare);

  // Returns nothing if the page lacks the right, or if no frame is left.
  std::optional<Addr> translate(Word addr, Right right) {
    const TlbEntry& entry = tlb_[addr / kPageBytes % tlb_.size()];
    if (entry.page == page_start(addr) && (entry.rights & right) != 0)
      return entry.frame + addr % kPageBytes;
    return look_up(addr, right);
  }
  // Changes whenever a translation becomes invalid, so that other TLBs know to flush.
  [[nodiscard]] std::uint64_t generation() const { return generation_; }

  // Whether all of these bytes are mapped, with all of these rights.
  [[nodiscard]] bool allows(Word addr, Word bytes, int rights) const;
  [[nodiscard]] bool is_free(Word start, Word end) const;
  [[nodiscard]] bool has_code(Word start, Word end) const;
  // Returns null if the address is not mapped.
  [[nodiscard]] const Area* area_at(Word addr) const;
  // Like "not mapped" or "read-only".
  [[nodiscard]] std::string_view describe(Word addr) const;
  // The highest place for a new area.
  [[nodiscard]] std::optional<Word> find_room(Word bytes) const;

  // These take whole pages, and leave their frames as they are.
  void map(Word start, const Area& area);
  void unmap(Word start, Word end);
  void protect(Word start, Word end, int rights);

  // Maps each page to the frame at the same address, where memory reaches that far. Call it before
  // any page is touched.
  void pin_frames(Word start, Word end);
  [[nodiscard]] bool has_frame(Word page) const { return pages_.contains(page); }
  [[nodiscard]] std::vector<Word> touched_pages(Word start, Word end) const;
  void share_frame(Word page, Word with);
  void move_frames(Word start, Word end, Word to);
  // The pages lose their frames. Returns those that have been written, to be zeroed and given back.
  std::vector<Addr> take_frames(Word start, Word end);
  void give_back(Addr frame) { spare_frames_.push_back(frame); }
  [[nodiscard]] Word resident_bytes() const { return pages_.size() * kPageBytes; }

 private:
  struct Page {
    Addr frame = 0;
    bool is_dirty = false;
  };
  struct TlbEntry {
    Word page = 0;
    Addr frame = 0;
    int rights = 0;
  };

  std::optional<Addr> look_up(Word addr, Right right);
  std::optional<Addr> new_frame();
  void split_at(Word addr);
  void join_at(Word addr);
  void flush_tlb();

  bool is_bare_;
  std::map<Word, Area> areas_;  // by their starts
  std::map<Word, Page> pages_;
  std::vector<Addr> spare_frames_;
  std::multiset<Addr> shared_frames_;  // a frame is here once for each extra page that shares it
  Addr next_frame_ = kPageBytes;
  std::array<TlbEntry, 256> tlb_{};
  std::uint64_t generation_ = 0;
};

}  // namespace txc::riscv
