#include "tb/support/checksum.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/crc.hpp>

#include "tb/support/files.hpp"

namespace txc {
namespace {

using Crc64 = boost::crc_optimal<64, 0x42f0'e1eb'a9ea'3693, ~0ULL, ~0ULL, true, true>;  // as in xz

}  // namespace

std::string checksum_of(std::string_view bytes) {
  Crc64 crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::string checksum_of_file(const std::filesystem::path& path) {
  if (std::error_code absent; !is_regular_file(path, absent)) return "";
  std::ifstream file(path, std::ios::binary);
  Crc64 crc;
  for (std::array<char, 1 << 16> block{}; file.read(block.data(), block.size()).gcount() > 0;)
    crc.process_bytes(block.data(), file.gcount());
  return file.eof() ? fmt::format("{:016x}", crc.checksum()) : "";
}

std::string with_checksum(const std::string& text, std::string_view comment) {
  const std::string summed =
      fmt::format("{}{} txsim may replace this file until it is edited. Checksum: ", text, comment);
  return summed + checksum_of(summed) + '\n';
}

bool is_users_own(const std::filesystem::path& path) {
  if (std::error_code absent; !is_regular_file(path, absent) || file_size(path) == 0) return false;
  const std::string text = read_file(path);
  const std::size_t last_word = text.rfind(' ') + 1;
  return text.substr(last_word) != checksum_of(text.substr(0, last_word)) + '\n';
}

}  // namespace txc
