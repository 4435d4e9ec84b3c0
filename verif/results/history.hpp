// Writes what the ports showed as JSON Lines, for outside checkers.
// docs/simulate/output-formats.md has the format.
#pragma once

#include <filesystem>

#include <optional>
#include <span>
#include <string>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"
#include "tb/support/files.hpp"

namespace txc {

class History {
 public:
  // With an empty path it writes nothing. Every member throws InputError if a write fails.
  History(const std::filesystem::path& path, const Config& config);

  void init(Addr addr, std::uint64_t value);
  void plain(const Operation& access, std::uint64_t& next_order);
  // `accesses` are in the order of their responses.
  void commit(std::uint64_t tx, std::span<const Operation> accesses, const Operation& commit,
              std::optional<int> vid, std::uint64_t order);
  void abort(std::uint64_t tx, std::span<const Operation> accesses, int core, Cycle cycle,
             Cause cause);
  // For a transaction that is still open when the history ends.
  void write_accesses(std::uint64_t tx, std::span<const Operation> accesses);
  // Nothing is written after this.
  void close() { file_.close(); }

 private:
  LineFile file_;
};

}  // namespace txc
