// Results as RFC 4180 CSV: a row for each run, and a column for each field that any of them has.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/reports/report.hpp"

namespace txc {

class CsvTable {
 public:
  void add(const RunRecord& run);
  // A result object. A field of a nested object has a column like `a.b.c`.
  void add(const nlohmann::ordered_json& result);
  [[nodiscard]] std::string text() const;

 private:
  void put(const std::string& column, const nlohmann::ordered_json& value);

  std::vector<std::string> columns_;
  std::map<std::string, std::size_t> places_;  // of the columns
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace txc
