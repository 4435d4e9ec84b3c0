// Tells whether bytes, or a file, are still what they were.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace txc {

// In hex, and the same on every host.
std::string checksum_of(std::string_view bytes);
// Of a file of any size. Empty if it is no regular file, or cannot be read.
std::string checksum_of_file(const std::filesystem::path& path);

// For a file that txsim writes and a user may edit: the text, and a last line with its checksum.
// `comment` is what starts a comment in that format.
std::string with_checksum(const std::string& text, std::string_view comment);
// Whether the user has written or edited the file: it is not empty, and has no valid checksum line.
bool is_users_own(const std::filesystem::path& path);

}  // namespace txc
