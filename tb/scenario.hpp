// A directed scenario, as read from its file. docs/verify/scenarios.md defines the language.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

struct Scenario {
  static constexpr int kMostLines = 10'000'000;

  struct Outcome {
    Status status = Status::kOk;
    std::optional<std::uint64_t> value{};
    std::optional<Cause> cause{};

    [[nodiscard]] bool allows(const Operation& operation) const {
      return status == operation.status &&
             value.value_or(operation.result()) == operation.result() &&
             cause.value_or(operation.cause) == operation.cause;
    }
  };

  struct Step {
    int thread = 0;
    Request request;
    std::vector<Outcome> outcomes;
    bool background = false;
    std::string name;  // by which `expect never` knows its result
  };
  // One beat through the DMA port.
  struct Dma {
    Request request;
    std::vector<Outcome> outcomes;
    bool background = false;
  };
  struct DmaResume {};
  // Through the fetch port of a thread's core. With no address, it invalidates the instruction
  // cache.
  struct Fetch {
    int thread = 0;
    std::optional<Addr> addr;
    std::vector<Outcome> outcomes;
    bool background = false;
  };
  // A thread leaves its core, or resumes on one; `migrate` is both.
  struct SwitchOut {
    int thread = 0;
    bool background = false;
    bool preempts = false;  // it does not wait for the thread's steps
  };
  struct SwitchIn {
    int thread = 0;
    int core = 0;
    bool background = false;
  };
  struct Wait {
    Cycle least = 0;
    Cycle most = 0;
    Cycle stride = 1;
    bool swept = false;
  };
  // Holds back one thread's later steps.
  struct Pause {
    int thread = 0;
    Wait wait;
  };
  struct Join {};
  struct Settle {};
  struct FailMemory {
    bool write = false;
    Addr addr = 0;
  };
  struct ExpectAbort {
    int thread = 0;
    bool pending = false;
    std::optional<Cause> cause{};
  };
  struct ExpectState {
    int thread = 0;
    Addr addr = 0;
    std::vector<std::string> states;
  };
  struct ExpectVersions {
    Addr addr = 0;
    std::vector<std::vector<std::string>> versions;  // the alternatives for each, or "none"
  };

  struct ExpectNever {
    std::map<std::string, Outcome> results;
  };

  struct Statement {
    int line = 0;
    std::variant<Step, Dma, DmaResume, Fetch, SwitchOut, SwitchIn, Wait, Pause, Join, Settle,
                 FailMemory, ExpectAbort, ExpectState, ExpectVersions, ExpectNever>
        action;
  };

  struct Header {
    int line = 0;
    std::string key;
    std::string value;
  };

  struct Init {
    Addr addr = 0;
    std::uint64_t value = 0;
  };

  std::filesystem::path path;
  std::vector<Protocol> protocols;
  std::optional<Header> machine;
  std::vector<Header> settings;
  std::optional<std::uint64_t> seed;
  std::vector<Init> inits;
  std::vector<Statement> statements;
  std::map<int, int> pc_lines;  // by thread: its first `pc`, which is no statement

  // "file:line"
  [[nodiscard]] std::string where(int line) const {
    return path.string() + ":" + std::to_string(line);
  }

  // One length for each `wait A..B`, in order.
  using SweepPoint = std::vector<Cycle>;
  // Every combination of those lengths. A scenario with no range has one point, which is empty.
  [[nodiscard]] std::vector<SweepPoint> sweep() const;

  // Throws InputError if a statement names a thread that has no core, or moves one to a core that
  // is not to be had; or if it needs handlers or ports that the machine lacks.
  void check(const Config& config) const;
};

// These throw InputError, with the file, the line and the cause.
Scenario parse_scenario(std::string_view text, const std::filesystem::path& path);
Scenario load_scenario(const std::filesystem::path& path);

}  // namespace txc
