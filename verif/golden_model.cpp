#include "verif/golden_model.hpp"

#include <fmt/format.h>

#include <set>

namespace txc {

void check_read(const Operation& access, std::uint64_t expected, Cycle cycle,
                std::string_view context) {
  if (!reads(access.request.op) || access.data == expected) return;
  throw Failure(access.place(cycle), describe(access.request).append(context),
                fmt::format("{:#x}", expected), fmt::format("{:#x}", access.data));
}

void GoldenModel::replay(std::span<const Operation> transaction, Cycle commit) {
  for (const Operation& access : transaction) {
    if (!access.released) apply(access, commit, ", replayed at its commit");
  }
}

void GoldenModel::apply(const Operation& access, Cycle cycle, std::string_view context) {
  const Request& request = access.request;
  check_read(access, memory_.read(request.addr, request.size), cycle, context);
  if (writes(request.op)) store_into(memory_, request, access.written());
}

void GoldenModel::compare(const Memory& actual, Cycle cycle, bool spares_overflow_region) const {
  std::set<Addr> lines;
  for (const Memory* memory : {&memory_, &actual}) {
    for (const auto& [line, data] : memory->lines()) {
      if (!spares_overflow_region || line < kOverflowBase) lines.insert(line);
    }
  }
  for (const Addr line : lines) {
    for (Addr offset = 0; offset < kLineBytes; offset += 8) {
      const Addr addr = line + offset;
      if (memory_.read(addr, 8) == actual.read(addr, 8)) continue;
      throw Failure({.cycle = cycle, .addr = addr}, fmt::format("final memory at {:#x}", addr),
                    fmt::format("{:#x}", memory_.read(addr, 8)),
                    fmt::format("{:#x}", actual.read(addr, 8)));
    }
  }
}

}  // namespace txc
