#include "sim/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tb/encoding.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

// A spreadsheet would take some names for formulas.
std::string as_text(std::string_view name) {
  return (name.find_first_of("=+-@\t\r") == 0 ? "'" : "") + as_utf8(name);
}

std::string csv_line(std::vector<std::string> cells) {
  for (std::string& cell : cells) {
    if (cell.find_first_of(",\"\r\n") != std::string::npos)
      cell = '"' + replaced(cell, "\"", "\"\"") + '"';
  }
  return fmt::format("{}\r\n", fmt::join(cells, ","));
}

}  // namespace

void CsvTable::add(const RunRecord& run) {
  auto& row = rows_.emplace_back();
  const auto put = [&](const std::string& column, const nlohmann::ordered_json& value) {
    if (std::ranges::count(columns_, column) == 0) columns_.push_back(column);
    row[column] = value.is_string() ? as_text(value.get<std::string>()) : value.dump();
  };
  for (const auto& [key, value] : run.swept) put(key, value);

  nlohmann::ordered_json object = result_object(run);
  object.erase("format");
  object.erase("sweep");
  for (const auto& [name, field] : object.items()) {
    if (!field.is_object()) {
      put(name, field);
      continue;
    }
    for (const auto& [part, value] : field.items()) put(fmt::format("{}.{}", name, part), value);
  }
}

std::string CsvTable::text() const {
  std::string text = csv_line(columns_);
  for (auto row : rows_) {
    std::vector<std::string> cells;
    cells.reserve(columns_.size());
    for (const std::string& column : columns_) cells.push_back(row[column]);
    text += csv_line(cells);
  }
  return text;
}

}  // namespace txc
