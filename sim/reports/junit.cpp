#include "sim/reports/junit.hpp"

#include <fmt/format.h>

#include "sim/reports/xml.hpp"

namespace txc {
namespace {

void add_junit_suite(pugi::xml_node root, const Plan& plan, std::string_view protocol,
                     const RunIndices& indices, const Results& results) {
  const pugi::xml_node suite = add_element(root, "testsuite", {{"name", protocol}});
  int failures = 0;
  int skipped = 0;
  double total_seconds = 0;
  for (const std::uint64_t index : indices) {
    const Plan::Run run = plan.run(index);
    const auto found = results.find(index);
    const double seconds = found == results.end() ? 0 : found->second.result.seconds;
    total_seconds += seconds;
    const pugi::xml_node test =
        add_element(suite, "testcase",
                    {{"classname", fmt::format("{}.{}", protocol, run.geometry)},
                     {"name", fmt::format("seed {}", run.seed)},
                     {"time", fmt::format("{:.3f}", seconds)}});
    if (found == results.end()) {
      ++skipped;
      add_element(test, "skipped", {{"message", "not run"}});
    } else if (const std::optional<std::string>& failure = found->second.result.failure) {
      ++failures;
      // GitLab shows only the element's text, so that repeats the message.
      add_element(test, "failure", {{"message", *failure}},
                  fmt::format("{}\nreplay: {}", *failure, found->second.replay));
    }
  }
  add_attributes(suite, {{"tests", std::to_string(indices.size())},
                         {"failures", std::to_string(failures)},
                         {"errors", "0"},
                         {"skipped", std::to_string(skipped)},
                         {"time", fmt::format("{:.3f}", total_seconds)}});
}

}  // namespace

std::string junit_xml(const Plan& plan, std::span<const std::uint64_t> indices,
                      const Results& results) {
  std::map<Protocol, RunIndices> suites;
  for (const std::uint64_t index : indices) suites[plan.run(index).protocol].push_back(index);
  pugi::xml_document document;
  const pugi::xml_node root = add_element(document, "testsuites", {{"name", "txsim"}});
  for (const auto& [protocol, runs] : suites)
    add_junit_suite(root, plan, name_of(protocol), runs, results);
  return xml_text(document);
}

}  // namespace txc
