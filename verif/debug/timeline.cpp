#include "verif/debug/timeline.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace txc {
namespace {

// An operation that takes longer than two hits is shown as a stall.
constexpr Cycle kLongestWithoutStall = 4;

nlohmann::json slice(std::string_view name, Cycle start, Cycle end, const nlohmann::json& details) {
  return {{"ph", "X"}, {"name", name}, {"ts", start}, {"dur", end - start}, {"args", details}};
}

std::string naming(std::string_view what, int group, int track, std::string_view name) {
  const nlohmann::json event = {
      {"ph", "M"}, {"name", what}, {"pid", group}, {"tid", track}, {"args", {{"name", name}}}};
  return event.dump();
}

}  // namespace

Timeline::Timeline(const std::filesystem::path& path, const Machine& machine)
    : machine_(machine), file_(path) {
  if (!file_.is_open()) return;
  // The format has an object form and an array form. Only the array may be left unclosed, as it is
  // if the run is killed.
  int group = 0;
  for (const char* name : {"transactions", "stalls", "conflicts"}) {
    const char* lead = ++group == 1 ? "[" : ",";
    file_.write(lead + naming("process_name", group, 0, name));
  }
}

void Timeline::begin(std::uint64_t attempt, int owner) {
  if (file_.is_open()) open_[attempt] = {machine_.cycle(), owner};
}

void Timeline::end(std::uint64_t attempt, std::string_view outcome, std::size_t accesses) {
  if (!file_.is_open()) return;
  const auto [start, owner] = open_.extract(attempt).mapped();
  const bool is_vid = machine_.config().traits().keeps_versions;
  write(Group::kTransactions, owner, fmt::format("{} {}", is_vid ? "VID" : "thread", owner),
        slice(outcome, start, machine_.cycle(), {{"tx", attempt}, {"accesses", accesses}}));
}

void Timeline::note(const Conflict& conflict) {
  if (!file_.is_open()) return;
  nlohmann::json details = {{"loser", conflict.loser}};
  if (conflict.winner) details["winner"] = *conflict.winner;
  write(Group::kConflicts, static_cast<int>(conflict.line / kLineBytes),
        fmt::format("line {:#x}", conflict.line),
        {{"ph", "i"},
         {"name", conflict.true_sharing ? "true sharing" : "false sharing"},
         {"ts", machine_.cycle()},
         {"args", details}});
}

// Slices of one track may not overlap, so each cycle goes to the first operation to be answered.
void Timeline::on_response(const Operation& operation) {
  Cycle& until = stalled_until_.at(operation.core);
  const Cycle start = std::max(operation.start, until);
  if (!file_.is_open() || operation.end - start <= kLongestWithoutStall) return;
  until = operation.end;
  write(Group::kStalls, operation.core, fmt::format("core {}", operation.core),
        slice(name_of(operation.request.op), start, operation.end,
              {{"operation", describe(operation.request)}, {"outcome", operation.outcome()}}));
}

void Timeline::close() {
  if (file_.is_open()) file_.write("]");
  file_.close();
}

void Timeline::write(Group group, int track, const std::string& track_name, nlohmann::json event) {
  // Viewers take track numbers for the thread IDs of one system, where 0 is the idle task.
  const int pid = static_cast<int>(group);
  const int tid = 4 * (track + 1) + pid;
  if (named_.emplace(group, track).second)
    file_.write("," + naming("thread_name", pid, tid, track_name));
  event.update({{"pid", pid}, {"tid", tid}});
  file_.write("," + event.dump());
}

}  // namespace txc
