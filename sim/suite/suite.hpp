// A suite: a user's programs, and the protocols, thread counts and seeds to run them with.
#pragma once

#include <map>

#include "sim/options/options.hpp"
#include "sim/regress/state_folder.hpp"

namespace txc {

// Its paths are absolute. Its arguments and variables may hold placeholders.
struct SuiteProgram {
  std::string name;
  std::string path;
  std::string checksum;  // of the executable's bytes
  std::string folder;
  std::vector<std::string> arguments;
  std::vector<std::string> environment;  // as KEY=VALUE

  bool operator==(const SuiteProgram&) const = default;
};

inline constexpr std::array<std::string_view, 3> kPlaceholders = {"{threads}", "{seed}",
                                                                  "{protocol}"};

// A protocol with a thread count.
struct SuitePoint {
  Protocol protocol;
  int threads;

  bool operator==(const SuitePoint&) const = default;
};

inline constexpr SuitePoint kBaselinePoint = {kPlainProtocol, 1};

struct Suite {
  static constexpr std::uint64_t kMostRuns = 100'000;

  struct Run {
    const SuiteProgram& program;
    SuitePoint point;
    std::uint64_t seed;
  };

  std::string rtl;        // its fingerprint
  std::string testbench;  // its checksum
  std::vector<SuiteProgram> programs;
  std::vector<Protocol> protocols;
  std::vector<int> threads;
  std::vector<std::uint64_t> seeds;
  std::map<std::string, std::string> settings;  // the machine's too
  bool fast_forwards = false;
  bool allows_writes = false;
  std::uint64_t max_cycles = 0;  // or 0, for no limit

  // Throws InputError if the folder holds none.
  static Suite load(const StateFolder& state);
  void save(const StateFolder& state) const;

  // The baseline comes first.
  [[nodiscard]] std::vector<SuitePoint> points() const;
  [[nodiscard]] std::uint64_t size() const {
    return seeds.size() * programs.size() * points().size();
  }
  // All programs and points run with one seed before any runs with the next, so a budget cuts each
  // alike.
  [[nodiscard]] Run run(std::uint64_t index) const;
  // The index of the baseline run with the same program and seed.
  [[nodiscard]] std::uint64_t baseline_of(std::uint64_t index) const {
    return index - index % points().size();
  }

  // Whether `txsim exec` heeds the setting on that protocol.
  [[nodiscard]] bool passes_on(const std::string& key, Protocol protocol) const;
  [[nodiscard]] Assignments settings_at(SuitePoint point) const;
  // Throws Clash if they do not go together.
  [[nodiscard]] Config config_at(SuitePoint point) const;

  // txsim's arguments for the run, with `common`'s name for txsim and its copy of the RTL.
  [[nodiscard]] std::vector<std::string> arguments_of(const Run& run, const Options& common) const;
  // It ends in a checksum of all that decides the run, so no other run can take its result.
  [[nodiscard]] std::string name_of_run(std::uint64_t index) const;

  // What the two disagree on, or nothing. Either may have more programs, points or seeds.
  [[nodiscard]] std::string difference(const Suite& other) const;
  // Takes on what only `other` has.
  void extend(const Suite& other);
};

}  // namespace txc
