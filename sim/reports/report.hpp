// Prints results: a table for people, or one JSON object a run for scripts.
#pragma once

#include <algorithm>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "tb/linux/executable.hpp"
#include "tb/scenario.hpp"
#include "verif/testbench.hpp"

namespace txc {

struct RunRecord {
  std::string name;
  RunOptions options;
  std::string replay;
  Scenario::SweepPoint waits{};
  std::string paradigm{};
  Assignments swept{};
  const riscv::Executable* executable = nullptr;
  std::optional<int> exit_status{};
  std::map<std::string, std::string>
      inputs{};  // the checksums of the files that a program has read
  RunResult result{};
  std::uint64_t runs = 1;  // that the result sums
};

// Throws InputError if any of standard output could not be written.
void flush_output();

// Like "hash seed=2". The protocol and the cores have columns of their own.
std::string row_name(std::string name, const Assignments& swept);

// These convert between a record and its JSON result object, which holds only part of a record.
nlohmann::ordered_json result_object(const RunRecord& run);
RunRecord record_of(const nlohmann::ordered_json& object);

class Report {
 public:
  Report(bool json, bool blames) : json_(json), blames_(blames) {}

  // Makes room in the table for a name to come.
  void expect(const std::string& name) { name_width_ = std::max(name_width_, name.size()); }

  void add(const RunRecord& run);
  // Closes the table's row, which sums the runs since the last one: a sweep has one row.
  void end_row();
  // Returns the exit status.
  int finish();

 private:
  struct Row {
    std::string name;
    Config config;
    const riscv::Executable* executable = nullptr;
    std::uint64_t runs = 0;
    std::uint64_t failures = 0;
    RunResult sum{};
    std::string first_failure{};

    [[nodiscard]] std::string verdict() const;
  };

  bool json_;
  bool blames_;
  std::size_t name_width_ = 16;
  std::optional<Row> row_;
  std::uint64_t rows_ = 0;
  std::uint64_t runs_ = 0;
  std::uint64_t failures_ = 0;
};

}  // namespace txc
