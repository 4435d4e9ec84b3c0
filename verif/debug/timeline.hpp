// Writes transactions, conflicts and stalls in the Trace Event format, which Perfetto opens.
#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <set>

#include "tb/machine/machine.hpp"
#include "tb/support/files.hpp"
#include "verif/debug/blame.hpp"

namespace txc {

class Timeline final : public Observer {
 public:
  // With an empty path it writes nothing. Every member throws InputError if a write fails.
  Timeline(const std::filesystem::path& path, const Machine& machine);

  void begin(std::uint64_t attempt, int owner);
  void end(std::uint64_t attempt, std::string_view outcome, std::size_t accesses);
  void note(const Conflict& conflict);
  void on_response(const Operation& operation) override;
  // Nothing is written after this.
  void close();

 private:
  // The format's processes. Each has a track for each owner, core or line.
  enum class Group : std::uint8_t { kTransactions = 1, kStalls, kConflicts };

  void write(Group group, int track, const std::string& track_name, nlohmann::json event);

  const Machine& machine_;
  LineFile file_;
  std::map<std::uint64_t, std::pair<Cycle, int>> open_;  // when each began, and its owner
  std::array<Cycle, kMaxCores> stalled_until_{};
  std::set<std::pair<Group, int>> named_;
};

}  // namespace txc
