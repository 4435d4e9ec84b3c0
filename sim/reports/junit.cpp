#include "sim/reports/junit.hpp"

#include <fmt/format.h>

#include "sim/reports/xml.hpp"

namespace txc {
namespace {

struct JunitSuite {
  std::uint64_t tests = 0;
  std::uint64_t failures = 0;
  std::uint64_t skipped = 0;
  double seconds = 0;
  std::string cases;

  void add(const Plan::Run& run, const RunRecord* record) {
    std::string verdict;
    const double time = record == nullptr ? 0 : record->result.seconds;
    if (record == nullptr) {
      ++skipped;
      verdict = R"(<skipped message="not run"/>)";
    } else if (record->result.failure) {
      ++failures;
      // GitLab shows only the text, so that has the message too.
      verdict = fmt::format(R"(<failure message="{0}">{0}&#10;replay: {1}</failure>)",
                            xml_escaped(*record->result.failure), xml_escaped(record->replay));
    }
    ++tests;
    seconds += time;
    cases += fmt::format(
        "    <testcase classname=\"{}.{}\" name=\"seed {}\" time=\"{:.3f}\">{}</testcase>\n",
        name_of(run.protocol), xml_escaped(run.geometry), run.seed, time, verdict);
  }
};

}  // namespace

std::string junit_xml(const Plan& plan, std::span<const std::uint64_t> indices,
                      const Results& results) {
  std::map<Protocol, JunitSuite> suites;
  for (const std::uint64_t index : indices) {
    const Plan::Run run = plan.run(index);
    const auto found = results.find(index);
    suites[run.protocol].add(run, found == results.end() ? nullptr : &found->second);
  }
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"txsim\">\n";
  for (const auto& [protocol, suite] : suites) {
    xml += fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\" "
        "time=\"{:.3f}\">\n",
        name_of(protocol), suite.tests, suite.failures, suite.skipped, suite.seconds);
    xml += suite.cases + "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace txc
