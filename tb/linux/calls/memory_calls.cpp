// The calls that change a program's address space.
#include <sys/mman.h>

#include <algorithm>

#include "tb/linux/shared_mappings.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;

// Of whole pages.
struct PageRange {
  PageRange(Word addr, Word bytes, int error) : start(addr), end(addr + whole_pages(bytes)) {
    require(addr % kPageBytes == 0, EINVAL);
    require(addr <= kUserEnd && bytes <= kUserEnd - addr, error);
  }
  [[nodiscard]] Word size() const { return end - start; }

  Word start;
  Word end;
};

PageRange mapped_range(SystemCall& call) {
  const PageRange range(call[0], call[1], ENOMEM);
  require(call.process.space.allows(range.start, range.size(), 0), ENOMEM);
  return range;
}

// RISC-V has no page that can be written and not read.
int rights_from(Word protection) {
  require((protection & ~Word{kRead | kWrite | kExecute | PROT_GROWSDOWN}) == 0, EINVAL);
  return static_cast<int>(protection & 7) | ((protection & kWrite) != 0 ? kRead : 0);
}

void forget_code_in(Process& process, const PageRange& range) {
  if (process.space.has_code(range.start, range.end)) process.code.clear();
}

// Makes the pages read as zeros. Their frames are zeroed now, as the next first touch must find
// them so.
void discard(SystemCall& call, const PageRange& range) {
  AddressSpace& space = call.process.space;
  for (const Addr frame : space.take_frames(range.start, range.end)) {
    call.zero_frame(frame);
    // While stores are logged the frame is not reused, as a rollback may still write to it.
    if (call.process.logger.owner == nullptr || call.process.logger.paused_at != 0)
      space.give_back(frame);
  }
}

// Releases what is mapped in the range, before it is unmapped or mapped anew.
void release_range(SystemCall& call, const PageRange& range) {
  forget_shared(call, range.start, range.end);
  forget_code_in(call.process, range);
}

void unmap_pages(SystemCall& call, const PageRange& range) {
  release_range(call, range);
  call.process.space.unmap(range.start, range.end);
  discard(call, range);
}

Word find_room(const AddressSpace& space, Word hint, Word bytes) {
  if (hint >= Word{16} * kPageBytes && space.is_free(hint, hint + bytes)) return hint;
  const std::optional<Word> room = space.find_room(bytes);
  if (!room) throw Errno{ENOMEM};
  return *room;
}

// A file's data is copied in at once.
Result sys_mmap(SystemCall& call) {
  Process& process = call.process;
  const int rights = rights_from(call[2] & 7);
  const int flags = call.integer(3);
  const bool has_file = (flags & MAP_ANONYMOUS) == 0;
  const bool is_shared = (flags & MAP_SHARED) != 0;
  require(call[1] != 0 && call[5] % kPageBytes == 0 && (is_shared || (flags & MAP_PRIVATE) != 0),
          EINVAL);
  require(call[1] <= kUserEnd, ENOMEM);
  const Word bytes = whole_pages(call[1]);
  std::string data;
  SharedMapping shared{.offset = call[5]};
  if (has_file) {
    shared.may_write = process.files.read_for_mapping(call.integer(4), call[5], bytes, data);
    require(shared.may_write || !is_shared || (rights & kWrite) == 0, EACCES);
    shared.inode = process.files.inode(call.integer(4));
    shared.file = process.files.hold(call.integer(4));
  }

  const bool is_fixed = (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) != 0;
  const PageRange range(is_fixed ? call[0] : find_room(process.space, page_start(call[0]), bytes),
                        bytes, ENOMEM);
  require(range.start != 0, EPERM);
  require((flags & MAP_FIXED_NOREPLACE) == 0 || process.space.is_free(range.start, range.end),
          EEXIST);
  release_range(call, range);
  process.space.map(range.start, {range.end, rights, has_file || is_shared});
  discard(call, range);
  if (has_file && is_shared) {
    shared.start = range.start;
    shared.end = range.end;
    fill_shared(call, shared, data);
  } else if (has_file) {
    read_through_shared(call, call.integer(4), call[5], data);
    call.copy_out(range.start, data, kNoRight);
  }
  forget_code_in(process, range);
  return static_cast<Result>(range.start);
}

Result sys_munmap(SystemCall& call) {
  require(call[1] != 0, EINVAL);
  unmap_pages(call, {call[0], call[1], EINVAL});
  return 0;
}

Result sys_mprotect(SystemCall& call) {
  const int rights = rights_from(call[2]);
  const PageRange range = mapped_range(call);
  for (const SharedMapping& shared : call.process.shared_mappings) {
    const bool overlaps = shared.start < range.end && range.start < shared.end;
    require(!overlaps || shared.may_write || (rights & kWrite) == 0, EACCES);
  }
  forget_code_in(call.process, range);
  call.process.space.protect(range.start, range.end, rights);
  forget_code_in(call.process, range);
  return 0;
}

Result sys_mremap(SystemCall& call) {
  AddressSpace& space = call.process.space;
  const PageRange old(call[0], call[1], EINVAL);
  const bool may_move = (call[3] & MREMAP_MAYMOVE) != 0;
  const bool is_fixed = (call[3] & MREMAP_FIXED) != 0;
  require(call[3] <= (MREMAP_MAYMOVE | MREMAP_FIXED) && (may_move || !is_fixed), EINVAL);
  require(call[1] != 0 && call[2] != 0 && call[2] <= kUserEnd, EINVAL);
  require(space.area_at(old.start) != nullptr && space.area_at(old.start)->end >= old.end, EFAULT);
  AddressSpace::Area area = *space.area_at(old.start);
  const Word bytes = whole_pages(call[2]);
  const bool stays =
      !is_fixed && (bytes <= old.size() || space.is_free(old.end, old.start + bytes));
  if (area.has_file_data && (is_fixed || bytes > old.size()))
    return unsupported(call.process, "mremap that grows or moves a shared or file mapping");
  require(stays || may_move, ENOMEM);

  const PageRange range(is_fixed ? call[4]
                        : stays  ? old.start
                                 : find_room(space, 0, bytes),
                        bytes, EINVAL);
  require(stays || range.end <= old.start || range.start >= old.end, EINVAL);
  if (is_fixed) unmap_pages(call, range);
  area.end = range.end;
  space.map(range.start, area);
  if (!stays) space.move_frames(old.start, old.start + std::min(old.size(), bytes), range.start);
  const Word rest = stays ? range.end : old.start;
  if (rest < old.end) unmap_pages(call, {rest, old.end - rest, EINVAL});
  forget_code_in(call.process, range);
  return static_cast<Result>(range.start);
}

// On failure, brk returns the old end of the heap.
Result sys_brk(SystemCall& call) {
  Process& process = call.process;
  const Word old = whole_pages(process.heap_end);
  const Word end = whole_pages(call[0]);
  if (call[0] >= process.heap_start && call[0] < kUserEnd && !process.executable.is_bare() &&
      (end <= old || process.space.is_free(old, end))) {
    process.heap_end = call[0];
    if (end > old) process.space.map(old, {end, kRead | kWrite});
    if (end < old) unmap_pages(call, {end, old - end, ENOMEM});
  }
  return static_cast<Result>(process.heap_end);
}

// All other advice changes nothing that a program can see.
Result sys_madvise(SystemCall& call) {
  constexpr Word kLastAdvice = 25;
  require(call[2] <= MADV_DONTNEED || (call[2] >= MADV_FREE && call[2] <= kLastAdvice), EINVAL);
  const PageRange range = mapped_range(call);
  for (Word place = range.start; call[2] == MADV_DONTNEED && place < range.end;) {
    const AddressSpace::Area* area = call.process.space.area_at(place);
    require(area != nullptr, ENOMEM);
    const PageRange part(place, std::min(area->end, range.end) - place, ENOMEM);
    place = part.end;
    if (area->has_file_data) continue;
    forget_code_in(call.process, part);
    discard(call, part);
  }
  return 0;
}

Result sys_msync(SystemCall& call) {
  require(call[2] <= (MS_SYNC | MS_INVALIDATE) && call[2] != (MS_SYNC | MS_ASYNC), EINVAL);
  const PageRange range = mapped_range(call);
  write_back_shared(call, range.start, range.end);
  return 0;
}

// No page ever leaves memory.
Result sys_mlock(SystemCall& call) {
  require(call.process.space.allows(call[0], call[1], 0), ENOMEM);
  return 0;
}

Result sys_flush_icache(SystemCall& call) {
  require(call[2] <= 1, EINVAL);
  call.process.code.clear();
  return 0;
}

}  // namespace

CallTable memory_calls() {
  return {{"brk", sys_brk},           {"madvise", sys_madvise},
          {"mlock", sys_mlock},       {"mmap", sys_mmap},
          {"mprotect", sys_mprotect}, {"mremap", sys_mremap},
          {"msync", sys_msync},       {"munlock", sys_mlock},
          {"munmap", sys_munmap},     {"riscv_flush_icache", sys_flush_icache}};
}

}  // namespace txc::riscv
