// Text, whichever way an editor has saved it. ICU does the work.
#pragma once

#include <string>
#include <string_view>

namespace txc {

// Decodes a file to UTF-8, with LF line ends. Throws InputError if the file is not text.
std::string decode_text(std::string_view bytes);

// Replaces each sequence of bytes that is not UTF-8 with U+FFFD.
std::string as_utf8(std::string_view bytes);

// Turns every kind of space into a plain one, and drops zero-width marks.
std::string with_plain_spaces(std::string_view text);

// Turns curly quotes into straight ones, and any other character beyond ASCII into '?'.
std::string as_ascii(std::string_view text);

}  // namespace txc
