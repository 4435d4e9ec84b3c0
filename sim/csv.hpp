// Results as RFC 4180 CSV: a row for each run, and a column for each field that any of them has.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/report.hpp"

namespace txc {

class CsvTable {
 public:
  void add(const RunRecord& run);
  [[nodiscard]] std::string text() const;

 private:
  std::vector<std::string> columns_;
  std::vector<std::map<std::string, std::string>> rows_;
};

}  // namespace txc
