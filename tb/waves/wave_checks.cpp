#include "tb/waves/wave_checks.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>

#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"

namespace txc {
namespace {

std::string incomplete(const Wave& wave) {
  return wave.path.string() + ": cannot write all of it; is the disk full?";
}

// It appends to the file, and is safe in a signal handler.
bool has_room_for_a_mib(const char* path) {
  static constexpr std::array<char, 4096> kBlock{};
  const int file = open(path, O_WRONLY | O_APPEND);
  for (int blocks = 0; blocks < 256; ++blocks) {
    if (write(file, kBlock.data(), kBlock.size()) != std::ssize(kBlock)) return false;
  }
  return true;
}

}  // namespace

void check_wave_writable(const Wave& wave) {
  // The save file has the whole path in quotes, and no way to escape anything.
  if (absolute(wave.path).string().find_first_of("\"\n\r") != std::string::npos) {
    throw InputError(absolute(wave.path).string() +
                     ": GTKWave cannot take a path with a quotation mark or a line break");
  }
  check_replaceable(wave.path);
  if (!is_users_own(wave.layout())) check_writable(wave.layout());
}

// An FST file is blocks, each a type and then a big-endian length. The signals' names come last.
// A last block that is cut short may have a length to match, and then only the error shows it.
void check_wave_complete(const Wave& wave, int error) {
  constexpr std::array kHierarchyTypes = {4, 6, 7};  // by their compression
  const std::uintmax_t size = file_size(wave.path);
  std::ifstream file(wave.path, std::ios::binary);
  std::uintmax_t end = 0;
  bool has_hierarchy = false;
  while (end < size && file.seekg(static_cast<std::streamoff>(end))) {
    has_hierarchy = std::ranges::count(kHierarchyTypes, file.get()) != 0 || has_hierarchy;
    std::uint64_t length = 0;
    for (int byte = 0; byte < 8; ++byte) length = length << 8 | (file.get() & 0xff);
    if (length < 8 || length >= size - end) break;
    end += 1 + length;
  }
  const bool was_full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  if (end == size && has_hierarchy && !was_full) return;
  unlink(wave.path.c_str());
  throw InputError(incomplete(wave));
}

FullDiskTrap::FullDiskTrap(const Wave& wave)
    : path_(wave.path), scratch_(path_ + ".hier"), message_("txsim: " + incomplete(wave) + "\n") {
  active = this;
  struct sigaction trap {};
  trap.sa_handler = on_crash;
  for (std::size_t i = 0; i < kCrashes.size(); ++i) sigaction(kCrashes[i], &trap, &former_[i]);
}

FullDiskTrap::~FullDiskTrap() {
  for (std::size_t i = 0; i < kCrashes.size(); ++i) sigaction(kCrashes[i], &former_[i], nullptr);
  active = nullptr;
}

void FullDiskTrap::on_crash(int signal) {
  const bool has_room = has_room_for_a_mib(active->path_.c_str());
  unlink(active->path_.c_str());  // it was never closed, and so is of no use
  unlink(active->scratch_.c_str());
  if (!has_room) {
    [[maybe_unused]] const ssize_t told =
        write(STDERR_FILENO, active->message_.data(), active->message_.size());
    _exit(2);
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

}  // namespace txc
