#include "tb/linux/shared_mappings.hpp"

#include <unistd.h>

#include <algorithm>

namespace txc::riscv {
namespace {

// Some bytes of a transfer, and where a mapping has them.
struct Overlap {
  Word addr;
  Word index;
  Word size;
};

std::vector<Overlap> overlaps(const Process& process, Word inode, Word offset, Word size) {
  std::vector<Overlap> found;
  for (const SharedMapping& shared : process.shared_mappings) {
    const Word first = std::max(offset, shared.offset);
    const Word end = std::min(offset + size, shared.offset + shared.end - shared.start);
    if (shared.inode == inode && first < end)
      found.push_back({shared.start + first - shared.offset, first - offset, end - first});
  }
  return found;
}

std::vector<Overlap> transfer_overlaps(Process& process, int file, std::optional<Word> offset,
                                       Word size) {
  if (process.shared_mappings.empty()) return {};
  HostFiles& files = process.files;
  const Word end = files.record([&] { return lseek(files.host(file, ESPIPE), 0, SEEK_CUR); });
  return overlaps(process, files.inode(file), offset.value_or(end - size), size);
}

}  // namespace

void fill_shared(SystemCall& call, const SharedMapping& mapping, std::string_view data) {
  Process& process = call.process;
  for (const auto& [addr, index, size] :
       overlaps(process, mapping.inode, mapping.offset, mapping.end - mapping.start)) {
    for (Word done = 0; done < size; done += kPageBytes)
      process.space.share_frame(addr + done, mapping.start + index + done);
  }
  for (Word done = 0; done < data.size(); done += kPageBytes) {
    if (!process.space.has_frame(mapping.start + done))
      call.copy_out(mapping.start + done, data.substr(done, kPageBytes), kNoRight);
  }
  process.shared_mappings.push_back(mapping);
}

// These two go through a copy of the list, as other threads run meanwhile.
void write_back_shared(SystemCall& call, Word start, Word end) {
  Process& process = call.process;
  for (const SharedMapping& shared : std::vector(process.shared_mappings)) {
    if (!shared.may_write) continue;
    for (const Word page :
         process.space.touched_pages(std::max(start, shared.start), std::min(end, shared.end)))
      process.files.write_back(shared.file, shared.offset + page - shared.start,
                               call.copy_in(page, kPageBytes, kNoRight));
  }
}

SystemCall::Result after_truncation(SystemCall& call, SystemCall::Result result) {
  Process& process = call.process;
  for (const SharedMapping& shared : std::vector(process.shared_mappings)) {
    const Word size = std::max(process.files.size_of(shared.file), shared.offset);
    const Word cut = std::min(shared.start + size - shared.offset, shared.end);
    for (const Word page : process.space.touched_pages(page_start(cut), shared.end)) {
      const Word first = std::max(page, cut);
      call.copy_out(first, std::string(page + kPageBytes - first, '\0'), kNoRight);
    }
  }
  return result;
}

void forget_shared(SystemCall& call, Word start, Word end) {
  write_back_shared(call, start, end);
  std::vector<SharedMapping> kept;
  for (const SharedMapping& shared : call.process.shared_mappings) {
    SharedMapping below = shared;
    SharedMapping above = shared;
    below.end = std::min(shared.end, start);
    above.start = std::max(shared.start, end);
    above.offset += above.start - shared.start;
    if (below.start < below.end) kept.push_back(below);
    if (above.start < above.end) kept.push_back(above);
  }
  call.process.shared_mappings = kept;
}

void read_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                         std::string& bytes) {
  for (const auto& [addr, index, size] :
       transfer_overlaps(call.process, file, offset, bytes.size()))
    bytes.replace(index, size, call.copy_in(addr, size, kNoRight));
}

void write_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                          std::string_view bytes) {
  for (const auto& [addr, index, size] :
       transfer_overlaps(call.process, file, offset, bytes.size()))
    call.copy_out(addr, bytes.substr(index, size), kNoRight);
}

}  // namespace txc::riscv
