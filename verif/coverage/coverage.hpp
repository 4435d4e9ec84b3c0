// Counts of what has been reached, kept as Verilator's coverage files keep them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>

namespace txc {

class Coverage {
 public:
  // A functional bin. One with an excuse is not expected to be reached.
  void add_bin(std::string_view protocol, std::string_view group, std::string_view name,
               std::string_view excuse, std::uint64_t count);
  // Of a model's file, it takes only the design, and sums the instances of each module.
  void add_file(const std::filesystem::path& path);
  Coverage& operator+=(const Coverage& other);

  void write(const std::filesystem::path& path) const;
  // Like "812 of 830 functional bins", which leaves out the excused.
  [[nodiscard]] std::string summary() const;

 private:
  std::map<std::string, std::uint64_t> counts_;
};

}  // namespace txc
