// The folder that keeps the plan of a regression or a suite, and the result object of each run.
#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "sim/options/options.hpp"
#include "tb/builder/snapshot.hpp"

namespace txc {

// The kinds of plan. A plan of the first release names no kind, and is a regression's.
inline constexpr std::string_view kRegressionKind = "regression";
inline constexpr std::string_view kSuiteKind = "suite";

// Each file appears whole or not at all, so any process may die, and shards may share the folder.
class StateFolder {
 public:
  using Reader = std::function<void(const nlohmann::ordered_json&)>;

  explicit StateFolder(std::filesystem::path path) : path_(std::move(path)) {}

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool has_plan() const { return exists(plan_file()); }
  // One of a run's files, like runs/NAME.json.
  [[nodiscard]] std::filesystem::path file_of(const std::string& run, const char* extension) const {
    return path_ / "runs" / (run + extension);
  }

  void create() const { create_directories(path_ / "runs"); }
  void save_plan(std::string_view kind, const nlohmann::ordered_json& plan) const;
  void save_result(const std::string& run, const nlohmann::ordered_json& result) const;
  // Renames it to NAME.stale, so that the run is made again.
  void set_result_aside(const std::string& run) const;
  // Copies the files into snapshots/CHECKSUM/, unless they are there. Returns that absolute path.
  [[nodiscard]] std::filesystem::path keep(const Snapshot& snapshot) const;

  // The names of the runs that have a result.
  [[nodiscard]] std::vector<std::string> runs() const;

  // These throw InputError if a file is damaged, or the plan is missing or of another kind.
  [[nodiscard]] std::string kind() const;
  void read_plan(std::string_view kind, const Reader& reader) const;
  // Does nothing if the run has no result.
  void read_result(const std::string& run, const Reader& reader) const;

  // Throws InputError if an output would be written over one of its files.
  void check_not_overwritten(const Options& options) const;

 private:
  [[nodiscard]] std::filesystem::path plan_file() const { return path_ / "plan.json"; }

  std::filesystem::path path_;
};

// Throws InputError unless `copy`, which a state folder keeps, still has the snapshot's files.
void check_copy(const Snapshot& snapshot, const std::filesystem::path& copy);

// On one line. Bytes that are not UTF-8 are replaced.
std::string json_line(const nlohmann::ordered_json& object);

}  // namespace txc
