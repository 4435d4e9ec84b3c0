#include "tb/linux/address_space.hpp"

#include <algorithm>

namespace txc::riscv {

AddressSpace::AddressSpace(bool is_bare) : is_bare_(is_bare) {
  if (is_bare) map(kPageBytes, {kProgramMemoryEnd, kRead | kWrite | kExecute});
}

std::optional<Addr> AddressSpace::look_up(Word addr, Right right) {
  const Area* area = area_at(addr);
  if (area == nullptr || (area->rights & right) != right) return std::nullopt;
  auto page = pages_.find(page_start(addr));
  if (page == pages_.end()) {
    if (is_bare_ && addr >= kProgramMemoryEnd) return std::nullopt;
    const std::optional<Addr> frame = is_bare_ ? page_of(addr) : new_frame();
    if (!frame) return std::nullopt;
    page = pages_.emplace(page_start(addr), Page{*frame}).first;
  }
  auto& [frame, is_dirty] = page->second;
  is_dirty = is_dirty || right == kWrite || right == kNoRight;
  tlb_[addr / kPageBytes % tlb_.size()] = {page->first, frame,
                                           area->rights & (is_dirty ? ~0 : ~kWrite)};
  return frame + addr % kPageBytes;
}

std::optional<Addr> AddressSpace::new_frame() {
  if (spare_frames_.empty() && next_frame_ == kProgramMemoryEnd) return std::nullopt;
  if (spare_frames_.empty()) return std::exchange(next_frame_, next_frame_ + kPageBytes);
  const Addr frame = spare_frames_.back();
  spare_frames_.pop_back();
  return frame;
}

const AddressSpace::Area* AddressSpace::area_at(Word addr) const {
  const auto next = areas_.upper_bound(addr);
  if (next == areas_.begin()) return nullptr;
  const Area& area = std::prev(next)->second;
  return addr < area.end ? &area : nullptr;
}

bool AddressSpace::allows(Word addr, Word bytes, int rights) const {
  if (bytes > kUserEnd) return false;
  for (Word place = addr; place - addr < bytes;) {
    const Area* area = area_at(place);
    if (area == nullptr || (area->rights & rights) != rights) return false;
    place = area->end;
  }
  return true;
}

bool AddressSpace::is_free(Word start, Word end) const {
  const auto next = areas_.lower_bound(end);
  return start <= end && end <= kUserEnd &&
         (next == areas_.begin() || std::prev(next)->second.end <= start);
}

bool AddressSpace::has_code(Word start, Word end) const {
  return allows(start, 1, kExecute) ||
         std::any_of(areas_.lower_bound(start), areas_.lower_bound(end),
                     [](const auto& area) { return (area.second.rights & kExecute) != 0; });
}

std::string_view AddressSpace::describe(Word addr) const {
  if (area_at(addr) == nullptr) return "not mapped";
  return allows(addr, 1, kRead) ? "read-only" : "protected";
}

std::optional<Word> AddressSpace::find_room(Word bytes) const {
  Word end = kSignalReturn;
  for (auto area = std::reverse_iterator(areas_.lower_bound(end)); area != areas_.rend(); ++area) {
    if (area->second.end <= end && end - area->second.end >= bytes) return end - bytes;
    end = area->first;
  }
  return std::nullopt;
}

void AddressSpace::map(Word start, const Area& area) {
  unmap(start, area.end);
  areas_.emplace(start, area);
  join_at(start);
  join_at(area.end);
}

void AddressSpace::unmap(Word start, Word end) {
  if (is_free(start, end)) return;
  split_at(start);
  split_at(end);
  areas_.erase(areas_.lower_bound(start), areas_.lower_bound(end));
  flush_tlb();
}

void AddressSpace::protect(Word start, Word end, int rights) {
  split_at(start);
  split_at(end);
  for (auto area = areas_.lower_bound(start); area != areas_.lower_bound(end); ++area)
    area->second.rights = rights;
  join_at(start);
  join_at(end);
  flush_tlb();
}

void AddressSpace::split_at(Word addr) {
  const Area* area = area_at(addr);
  if (area == nullptr) return;
  const auto [upper, is_new] = areas_.emplace(addr, *area);
  if (is_new) std::prev(upper)->second.end = addr;
}

void AddressSpace::join_at(Word addr) {
  const auto upper = areas_.find(addr);
  if (upper == areas_.end() || upper == areas_.begin()) return;
  Area& lower = std::prev(upper)->second;
  if (lower.end != addr || lower.rights != upper->second.rights ||
      lower.has_file_data != upper->second.has_file_data)
    return;
  lower.end = upper->second.end;
  areas_.erase(upper);
}

void AddressSpace::pin_frames(Word start, Word end) {
  constexpr Word kLow = 256 << 20;
  for (Word page = start; page < std::min(end, kLow); page += kPageBytes) {
    pages_.emplace(page, Page{static_cast<Addr>(page)});
    next_frame_ = std::max<Addr>(next_frame_, page + kPageBytes);
  }
}

std::vector<Word> AddressSpace::touched_pages(Word start, Word end) const {
  std::vector<Word> touched;
  for (auto page = pages_.lower_bound(start); page != pages_.end() && page->first < end; ++page)
    touched.push_back(page->first);
  return touched;
}

void AddressSpace::share_frame(Word page, Word with) {
  if (const std::optional<Addr> frame = look_up(page, kNoRight)) {
    if (pages_.emplace(with, Page{*frame, true}).second) shared_frames_.insert(*frame);
  }
}

void AddressSpace::move_frames(Word start, Word end, Word to) {
  for (auto page = pages_.lower_bound(start); page != pages_.end() && page->first < end;) {
    auto node = pages_.extract(page++);
    node.key() += to - start;
    pages_.insert(std::move(node));
  }
  flush_tlb();
}

std::vector<Addr> AddressSpace::take_frames(Word start, Word end) {
  std::vector<Addr> dirty;
  for (auto page = pages_.lower_bound(start); page != pages_.end() && page->first < end;
       page = pages_.erase(page)) {
    const auto [frame, is_dirty] = page->second;
    if (!shared_frames_.extract(frame)) (is_dirty ? dirty : spare_frames_).push_back(frame);
  }
  flush_tlb();
  return dirty;
}

void AddressSpace::flush_tlb() {
  tlb_ = {};
  ++generation_;
}

}  // namespace txc::riscv
