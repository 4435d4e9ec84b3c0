#include "verif/results/history.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kHistoryFormat = 1;

std::string hex(std::uint64_t value) { return fmt::format("{:#x}", value); }

Json to_json(const Operation& access) {
  const Op op = access.request.op;
  const bool atomic = reads(op) && writes(op);
  Json line = {{"op", atomic       ? "rmw"
                      : writes(op) ? "store"
                                   : "load"},
               {"core", access.core},
               {"start", access.start},
               {"end", access.end},
               {"addr", hex(access.request.addr)},
               {"size", access.request.size},
               {"value", hex(writes(op) ? access.written() : access.data)}};
  if (atomic) line["read"] = hex(access.data);
  if (access.released) line["released"] = true;
  return line;
}

// A history has no strobes, so a store that has some of them off is a store for each byte.
std::vector<Operation> without_strobes(const Operation& access) {
  const Request& request = access.request;
  if (strobes_of(request) + 1 == 1U << request.size) return {access};
  std::vector<Operation> bytes;
  for (int byte = 0; byte < request.size; ++byte) {
    if ((strobes_of(request) >> byte & 1) != 0) {
      bytes.emplace_back(access).request = {Op::kStore, request.addr + byte, 1,
                                            request.data >> 8 * byte};
    }
  }
  return bytes;
}

// A core's accesses to different lines may be answered out of order. Each takes its place once all
// that its core issued before it have been answered, as in a reorder buffer.
std::vector<const Operation*> in_program_order(std::span<const Operation> accesses) {
  std::vector<std::pair<Cycle, const Operation*>> retired;
  for (const Operation& access : accesses) retired.emplace_back(access.start, &access);
  std::ranges::sort(retired);
  std::array<Cycle, kMaxCores> latest{};
  for (auto& [cycle, access] : retired) {
    cycle = latest[access->core] = std::max(latest[access->core], access->end);
  }
  std::ranges::stable_sort(retired, {}, [](const auto& entry) { return entry.first; });

  std::vector<const Operation*> ordered;
  ordered.reserve(retired.size());
  for (const auto& [cycle, access] : retired) ordered.push_back(access);
  return ordered;
}

}  // namespace

History::History(const std::filesystem::path& path, const Config& config) : file_(path) {
  if (!file_.is_open()) return;
  file_.write(Json{
      {"format", kHistoryFormat}, {"protocol", name_of(config.protocol)}, {"cores", config.l1s()}}
                  .dump());
}

void History::init(Addr addr, std::uint64_t value) {
  if (!file_.is_open()) return;
  file_.write(Json{{"op", "init"}, {"addr", hex(addr)}, {"size", 8}, {"value", hex(value)}}.dump());
}

void History::plain(const Operation& access, std::uint64_t& next_order) {
  if (!file_.is_open()) return;
  for (const Operation& part : without_strobes(access)) {
    Json line = to_json(part);
    line["order"] = next_order++;
    file_.write(line.dump());
  }
}

void History::commit(std::uint64_t tx, std::span<const Operation> accesses, const Operation& commit,
                     std::optional<int> vid, std::uint64_t order) {
  if (!file_.is_open()) return;
  write_accesses(tx, accesses);
  Json line = {
      {"op", "commit"}, {"core", commit.core}, {"start", commit.start}, {"end", commit.end},
      {"tx", tx},       {"order", order}};
  if (vid) line["vid"] = *vid;
  file_.write(line.dump());
}

void History::abort(std::uint64_t tx, std::span<const Operation> accesses, int core, Cycle cycle,
                    Cause cause) {
  if (!file_.is_open()) return;
  write_accesses(tx, accesses);
  file_.write(Json{{"op", "abort"},
                   {"core", core},
                   {"start", cycle},
                   {"end", cycle},
                   {"tx", tx},
                   {"cause", name_of(cause)}}
                  .dump());
}

void History::write_accesses(std::uint64_t tx, std::span<const Operation> accesses) {
  if (!file_.is_open()) return;
  for (const Operation* access : in_program_order(accesses)) {
    if (!access->is_program_access()) continue;
    for (const Operation& part : without_strobes(*access)) {
      Json line = to_json(part);
      line["tx"] = tx;
      file_.write(line.dump());
    }
  }
}

}  // namespace txc
