// A program's console, and the files that it may open: those below the working directory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace txc::riscv {

class HostFiles {
 public:
  // A count or a descriptor, or minus an errno.
  using Result = std::int64_t;

  // The program's standard output goes to the host's descriptor `output`.
  HostFiles(int output, bool allows_writes);
  HostFiles(const HostFiles&) = delete;
  HostFiles& operator=(const HostFiles&) = delete;
  ~HostFiles();

  Result open(const std::string& path, std::uint64_t flags);
  Result close(std::uint64_t file);
  Result read(std::uint64_t file, std::uint64_t most, std::string& bytes);
  // Throws InputError if the console does not take it.
  Result write(std::uint64_t file, std::string_view bytes);
  Result seek(std::uint64_t file, std::int64_t offset, int whence);
  Result size(std::uint64_t file);
  Result remove(const std::string& path);
  Result rename(const std::string& from, const std::string& to);
  // Tells the user of something that the program may well ignore.
  void warn(const std::string& text);

  // From now on each call only repeats its first result, so a second run touches nothing.
  void replay() { replayed_ = 0; }
  [[nodiscard]] bool output_ends_a_line() const { return ends_line_; }

 private:
  struct Entry {
    Result result = 0;
    std::string bytes{};
  };

  Result record(const std::function<Result()>& call);
  [[nodiscard]] int descriptor_of(std::uint64_t file) const;
  bool may_unlink(const std::string& path);
  std::optional<std::filesystem::path> permitted(const std::string& path, bool writes);

  bool allows_writes_;
  std::map<std::uint64_t, int> descriptors_;
  std::vector<Entry> journal_;
  std::optional<std::size_t> replayed_;
  bool ends_line_ = true;
};

}  // namespace txc::riscv
