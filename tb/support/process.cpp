#include "tb/support/process.hpp"

#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <thread>

#include "tb/support/error.hpp"

namespace txc {
namespace {

// Collects a stream in memory. A pipe could fill up and block the child, and a full disk would cut
// the text short.
class Capture {
 public:
  Capture() : descriptor_(memfd_create("txsim", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw InputError("cannot create a temporary file");
  }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;
  ~Capture() { close(descriptor_); }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  [[nodiscard]] std::string text() const {
    std::string text;
    std::array<char, 4096> block{};
    for (;;) {
      const ssize_t size = pread(descriptor_, block.data(), block.size(), std::ssize(text));
      if (size <= 0) return text;
      text.append(block.data(), size);
    }
  }

 private:
  int descriptor_;
};

[[noreturn]] void cannot_run(const std::string& program, int error) {
  throw InputError("cannot run " + program + ": " + std::generic_category().message(error));
}

}  // namespace

ProcessResult run_process(const std::vector<std::string>& command, const std::string& folder) {
  std::vector<std::string> arguments = command;
  std::vector<char*> argv;
  argv.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);

  const Capture out;
  const Capture err;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, out.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err.descriptor(), STDERR_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) cannot_run(command[0], error);

  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) cannot_run(command[0], errno);
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out.text(), err.text()};
}

unsigned usable_processors() {
  cpu_set_t allowed;
  const bool fits = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  return fits ? CPU_COUNT(&allowed) : std::thread::hardware_concurrency();
}

}  // namespace txc
