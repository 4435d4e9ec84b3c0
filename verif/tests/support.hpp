// What the test suites share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "tb/scenario/driver.hpp"
#include "tb/support/process.hpp"
#include "verif/testbench.hpp"

namespace txc {

using Words = std::vector<std::string>;

// rtl/, unless verif/mutants/mechanical.py runs the test on a broken copy.
std::filesystem::path tested_rtl();

// A preset with settings, written "cores=2 stalls=0".
Config machine(const std::string& preset, Protocol protocol, const std::string& settings = "");

// Each of these fails the test if the run fails, and sums the figures of a sweep.
RunResult drive(const Config& config, const Driver& driver, std::uint64_t seed = 1);
RunResult play(const Scenario& scenario, Protocol protocol, std::uint64_t seed = 1,
               std::vector<NamedResults>* results = nullptr);
RunResult play_file(const std::string& name, Protocol protocol);
RunResult play_text(const std::string& text, Protocol protocol);

// In a folder of verif/. The name of a scenario in a subfolder is like "folder/name".
std::filesystem::path scenario_path(const std::string& name,
                                    const std::string& folder = "scenarios");
Words scenario_names(const std::string& folder = "scenarios");

// For a suite whose parameters are names.
std::string name_of_test(const testing::TestParamInfo<std::string>& test);

// Runs one operation to its end on a settled machine.
Operation perform(Machine& machine, int core, const Request& request);

// Every answered operation, in the order of their responses.
class Responses final : public Observer {
 public:
  explicit Responses(Ports& ports) : attached_(ports, *this) {}
  void on_response(const Operation& operation) override { all.push_back(operation); }

  std::vector<Operation> all;

 private:
  Attachment attached_;
};

// The protocols of whose traits `holds` is true; it may be a trait itself.
std::vector<Protocol> protocols_where(const std::function<bool(const Traits&)>& holds);

// A suite that runs on several protocols. Choose them by their traits, so that a new protocol joins
// in; name them only in a protocol's own tests, or to take a sample where each is a model to build.
class EachProtocol : public testing::TestWithParam<Protocol> {};
#define TXC_INSTANTIATE(suite, protocols)      \
  INSTANTIATE_TEST_SUITE_P(, suite, protocols, \
                           [](const auto& test) { return std::string(name_of(test.param)); })
#define TXC_ON_PROTOCOLS(suite, ...) TXC_INSTANTIATE(suite, testing::Values(__VA_ARGS__))
// `condition` is an expression of `traits`.
#define TXC_ON_PROTOCOLS_WHERE(suite, condition)            \
  TXC_INSTANTIATE(suite, testing::ValuesIn(protocols_where( \
                             []([[maybe_unused]] const Traits& traits) { return condition; })))
#define TXC_ON_EACH_PROTOCOL(suite) TXC_ON_PROTOCOLS_WHERE(suite, true)

class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  [[nodiscard]] std::string path(const std::string& name = "") const { return path_ / name; }
  [[nodiscard]] std::string write(const std::string& name, const std::string& text) const;

 private:
  std::filesystem::path path_;
};

struct Edit {
  std::string file;
  std::string from;  // must stand in the file just once
  std::string to;
};

// Copies rtl/ into the folder, with one edit, and returns the copy's path.
std::string broken_rtl(const TempFolder& folder, const Edit& edit);

ProcessResult txsim(Words arguments);

// MOESI on two cores, with an L2 that takes dirty data for clean. Each broken design is a model to
// build, so the tests share this one with `Mutants`.
class Broken : public testing::Test {
 protected:
  [[nodiscard]] ProcessResult txsim_broken(Words arguments) const;

  TempFolder folder;
  std::string rtl =
      broken_rtl(folder, {"coherence/home/txc_l2_lookup.sv", "= is_dirty(put_line);", "= 1'b0;"});
};

std::vector<nlohmann::json> json_lines(const std::string& text);

}  // namespace txc
