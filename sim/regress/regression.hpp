// A regression: which runs it has, and the folder that keeps their results.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "sim/regress/batch.hpp"
#include "tb/support/spelling.hpp"

namespace txc {

// A machine, as settings on top of `tiny`.
struct Geometry {
  std::string name;
  Assignments settings;
  std::uint64_t share = 1;  // its weight when a campaign divides the accesses of a token protocol

  bool operator==(const Geometry&) const = default;
};

// The machines of verif/campaign.txt.
std::vector<Geometry> standard_geometries();
// The names of the presets and of the standard geometries.
Choices regression_machine_names();

// The runs of a regression: `seeds` of them for each protocol and geometry.
//
// A campaign is a regression with a total of accesses for each protocol, which its runs share. No
// two of those runs have the same seed, so each draws its own mix of traffic.
struct Plan {
  static constexpr std::uint64_t kMostSeeds = 10'000;

  struct Run {
    Protocol protocol;
    std::string geometry;
    std::uint64_t seed;
    std::uint64_t accesses;
    Assignments settings;

    [[nodiscard]] std::string name() const;
  };

  std::string rtl{};        // its fingerprint
  std::string testbench{};  // its checksum; empty in a folder of the first release
  std::vector<Protocol> protocols{};
  std::vector<Geometry> geometries{};
  Assignments settings{};      // the user's, which override all others
  std::uint64_t accesses = 0;  // of each run; or in a campaign, of each protocol
  std::uint64_t first_seed = 1;
  std::uint64_t seeds = 0;
  bool line_coverage = false;
  bool is_campaign = false;

  [[nodiscard]] std::uint64_t size() const { return seeds * protocols.size() * geometries.size(); }
  // Each protocol and geometry gets one run before any gets a second, so a budget cuts all alike.
  [[nodiscard]] Run run(std::uint64_t index) const;

  // Why the two plans cannot share results, such as "other RTL"; empty if they can.
  [[nodiscard]] std::string_view difference(const Plan& other) const;
  // Covers all that two plans must agree on to share results. Each result carries its plan's.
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
  // Sets aside the result of each run whose coverage file is damaged, so that it runs again.
  void set_damaged_aside(const Plan& plan, const RunIndices& indices) const;
  // Marks a new result as the plan's, and adds the checksum of its coverage file.
  void stamp(const Plan& plan, const Plan::Run& run, nlohmann::ordered_json& result) const;

  // These throw InputError if a file is missing or damaged.
  [[nodiscard]] Plan plan() const;
  [[nodiscard]] Results results(const Plan& plan, const RunIndices& indices) const;
  [[nodiscard]] Coverage coverage(const Plan& plan, const Results& results) const;

  // The run writes this file itself.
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
