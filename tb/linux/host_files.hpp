// A program's file descriptors, and its only way to the host. All that the host answers goes into a
// journal, so that a second run can repeat the first and touch nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tb/linux/calls/errno.hpp"
#include "tb/linux/sandbox.hpp"

namespace txc::riscv {

// What the runs of one command share.
struct Console {
  int output = 1;           // the host's descriptor for the program's standard output
  std::string input{};      // all that has been read, so that each run gets the same
  bool is_in_line = false;  // the standard output so far has no final line end
  // Called before each write to one of the host's descriptors.
  std::function<void(int descriptor, std::string_view text)> before_writing{};
  // Called with each host file that the program names.
  std::function<void(const Sandbox::Path&, Sandbox::Use)> on_path{};
};

class HostFiles {
 public:
  // A count or a descriptor; or minus an errno.
  using Result = std::int64_t;
  static constexpr int kMostDescriptors = 1024;

  struct Descriptor {
    // The host's end of a pipe never blocks, as that would stop every thread.
    enum Kind : std::uint8_t { kFile, kPipe, kInput, kOutput };

    int host = -1;
    Kind kind = kFile;
    bool closes_on_exec = false;
    std::shared_ptr<bool> blocks = std::make_shared<bool>(true);  // its copies share this

    [[nodiscard]] bool is_console() const { return kind >= kInput; }
  };

  HostFiles(Console& console, bool allows_writes);
  HostFiles(const HostFiles&) = delete;
  HostFiles& operator=(const HostFiles&) = delete;
  ~HostFiles();

  // Runs `work` on the host, and puts its result and any `bytes` into the journal. It may throw
  // Errno.
  Result record(const std::function<Result()>& work, std::string* bytes = nullptr);
  // From now on record() returns the journal's results, and runs no work.
  void replay() { replayed_ = 0; }
  // Tells the user, once, of something that the program may well ignore.
  void warn(const std::string& text);

  // These are recorded. A pipe that is empty or full gives -EAGAIN, even if it `blocks`.
  Result read(int file, std::uint64_t most, std::string& bytes);
  // Throws InputError if the console does not take it.
  Result write(int file, std::string_view bytes);
  bool blocks(int file);
  // Tells one regular file from another; 0 for anything else.
  std::uint64_t inode(int file);

  // These serve mmap, and are recorded too. read_for_mapping() returns whether the file is open for
  // writing, and throws Errno. hold() returns a host descriptor that stays open after the program
  // closes its own.
  using Held = std::shared_ptr<const int>;
  bool read_for_mapping(int file, std::uint64_t offset, std::uint64_t most, std::string& bytes);
  Held hold(int file);
  std::uint64_t size_of(const Held& file);
  void write_back(const Held& file, std::uint64_t offset, std::string_view bytes);

  // Call the rest only from inside record(). They throw Errno.
  Descriptor& operator[](int file);
  // Returns the host's descriptor. Throws `error` if the file is the console.
  int host(int file, int error);
  // Takes over the host's descriptor, and returns the lowest number that is free from `least` on.
  int add(const Descriptor& descriptor, int least = 0);
  void close(int file);
  [[nodiscard]] bool is_open(int file) const { return descriptors_.contains(file); }
  // For a call that changes an open file's mode or times.
  int host_to_change(int file);
  [[nodiscard]] Sandbox::Path working_directory() const;
  void enter(const Sandbox::Path& folder);
  // Resolves a path as openat does: from the descriptor `folder`, or with AT_FDCWD from the working
  // directory. With `may_be_empty`, an empty path means that descriptor's own file.
  Sandbox::Path resolve(int folder, const std::string& path, Sandbox::Use use,
                        bool may_be_empty = false);

  int creation_mask = 022;
  int descriptor_limit = kMostDescriptors;

 private:
  struct Entry {
    Result result = 0;
    std::string bytes{};
  };

  Result read_input(int host, std::uint64_t most, std::string& bytes);

  Console& console_;
  std::size_t input_taken_ = 0;
  Sandbox sandbox_;
  std::map<int, Descriptor> descriptors_;
  Held working_directory_;  // open, as it may be renamed
  std::set<std::string> warnings_;
  std::vector<Entry> journal_;
  std::optional<std::size_t> replayed_;
};

}  // namespace txc::riscv
