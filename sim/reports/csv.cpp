#include "sim/reports/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tb/support/encoding.hpp"
#include "tb/support/text.hpp"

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
  nlohmann::ordered_json object = nlohmann::ordered_json::object();
  for (const auto& [key, value] : run.swept) object[key] = value;
  object.update(result_object(run));
  add(object);
}

void CsvTable::add(const nlohmann::ordered_json& result) {
  rows_.emplace_back();
  for (const auto& field : result.items()) {
    if (field.key() != "format" && field.key() != "sweep") put(field.key(), field.value());
  }
}

void CsvTable::put(const std::string& column, const nlohmann::ordered_json& value) {
  if (value.is_object()) {
    for (const auto& part : value.items()) put(column + "." + part.key(), part.value());
    return;
  }
  const auto [place, is_new] = places_.emplace(column, columns_.size());
  if (is_new) columns_.push_back(as_text(column));
  rows_.back().resize(columns_.size());
  if (value.is_null()) return;
  rows_.back()[place->second] =
      value.is_string() ? as_text(value.get<std::string>()) : value.dump();
}

std::string CsvTable::text() const {
  std::string text = csv_line(columns_);
  for (std::vector<std::string> cells : rows_) {
    cells.resize(columns_.size());
    text += csv_line(cells);
  }
  return text;
}

}  // namespace txc
