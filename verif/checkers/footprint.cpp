#include "verif/checkers/footprint.hpp"

namespace txc {
namespace {

ByteSet differences(const LineData& a, const LineData& b) {
  ByteSet different = 0;
  for (Addr byte = 0; byte < kLineBytes; ++byte) {
    if (a.bytes[byte] != b.bytes[byte]) different |= bytes_of(byte, 1);
  }
  return different;
}

LineData overlaid(LineData under, const LineData& over, ByteSet bytes) {
  for (Addr byte = 0; byte < kLineBytes && bytes != 0; ++byte) {
    if ((bytes & bytes_of(byte, 1)) != 0) under.bytes[byte] = over.bytes[byte];
  }
  return under;
}

}  // namespace

ByteSet widen(ByteSet bytes, int granule) {
  for (Addr start = 0; start < kLineBytes; start += granule) {
    if ((bytes & bytes_of(start, granule)) != 0) bytes |= bytes_of(start, granule);
  }
  return bytes;
}

ByteSet Footprint::Line::changed(const LineData& current) const {
  return marked & differences(seen, current);
}

ByteSet Footprint::newly_marked(const Request& request) const {
  const Line used = line(request.addr);
  return widen(bytes_of(request) & ~used.written, granule_) & ~used.marked;
}

std::uint64_t Footprint::read(const Request& request, const LineData& source,
                              const LineData& current) {
  const ByteSet fresh = newly_marked(request);
  Line& used = lines_[line_of(request.addr)];
  used.read |= bytes_of(request) & ~used.written;
  used.marked |= fresh;
  used.guessed |= fresh & differences(source, current);
  used.seen = overlaid(used.seen, source, fresh);
  return overlaid(used.seen, used.stored, used.written).read(request.addr, request.size);
}

void Footprint::write(const Request& request, std::uint64_t value) {
  Line& used = lines_[line_of(request.addr)];
  used.written |= bytes_of(request);
  store_into(used.stored, request, value);
}

Footprint::Line Footprint::line(Addr addr) const {
  const auto found = lines_.find(line_of(addr));
  return found == lines_.end() ? Line{} : found->second;
}

}  // namespace txc
