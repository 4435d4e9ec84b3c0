// A regression: which runs it has, and the folder that keeps their results.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "sim/regress/batch.hpp"
#include "tb/support/spelling.hpp"

namespace txc {

// Settings on top of `tiny`.
struct Geometry {
  std::string name;
  Assignments settings;

  bool operator==(const Geometry&) const = default;
};

// Those of verif/campaign.txt.
std::vector<Geometry> standard_geometries();
// The presets, and those.
Choices regression_machine_names();

struct Plan {
  static constexpr std::uint64_t kMostSeeds = 10'000;

  struct Run {
    Protocol protocol;
    std::string geometry;
    std::uint64_t seed;
    Assignments settings;

    [[nodiscard]] std::string name() const;
  };

  std::string rtl;        // its fingerprint
  std::string testbench;  // its checksum; empty in a folder from before there was one
  std::vector<Protocol> protocols;
  std::vector<Geometry> geometries;
  Assignments settings;  // the user's, which override all others
  std::uint64_t accesses = 0;
  std::uint64_t first_seed = 1;
  std::uint64_t seeds = 0;
  bool line_coverage = false;

  [[nodiscard]] std::uint64_t size() const { return seeds * protocols.size() * geometries.size(); }
  // A seed goes round all protocols and geometries before the next, so a budget cuts each alike.
  [[nodiscard]] Run run(std::uint64_t index) const;

  // What keeps the two from sharing results, or nothing. One may have more seeds.
  [[nodiscard]] std::string_view difference(const Plan& other) const;
  // Of all that they must share. Each result has it, and counts for no other plan.
  [[nodiscard]] std::string checksum() const;
};

// By index in the plan.
using Results = std::map<std::uint64_t, RunRecord>;

class RegressionFolder {
 public:
  explicit RegressionFolder(std::filesystem::path path) : state_(std::move(path)) {}

  // Starts the folder, or resumes it, and returns the plan as the folder has it. Throws InputError
  // if it holds anything else.
  [[nodiscard]] Plan adopt(Plan plan) const;
  // Has each of these runs made again if its coverage file is damaged.
  void set_damaged_aside(const Plan& plan, const RunIndices& indices) const;
  // Marks a new result as the plan's, and adds the checksum of its coverage file.
  void stamp(const Plan& plan, const Plan::Run& run, nlohmann::ordered_json& result) const;

  // These throw InputError if a file is missing or damaged.
  [[nodiscard]] Plan plan() const;
  [[nodiscard]] Results results(const Plan& plan, const RunIndices& indices) const;
  [[nodiscard]] Coverage coverage(const Plan& plan, const Results& results) const;

  // For the run itself to write.
  [[nodiscard]] std::filesystem::path coverage_file(const Plan::Run& run) const {
    return state_.file_of(run.name(), ".dat");
  }

 private:
  void check_orphans(const Plan& plan) const;
  [[nodiscard]] bool has_lost_coverage(const Plan::Run& run,
                                       const nlohmann::ordered_json& result) const;

  StateFolder state_;
};

}  // namespace txc
