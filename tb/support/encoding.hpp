// Text, whichever way an editor has saved it. RapidJSON tells the encoding from the first bytes,
// and libunistring converts it.
#pragma once

#include <string>
#include <string_view>

namespace txc {

// Decodes a file to UTF-8, with LF line ends. Throws InputError if the file is not text.
std::string decode_text(std::string_view bytes);

// Takes bytes that are not UTF-8 for Latin-1.
std::string as_utf8(std::string_view bytes);

// Turns every kind of space into a plain one, and drops zero-width marks.
std::string with_plain_spaces(std::string_view text);

// Turns curly quotes into straight ones, and any other character beyond ASCII into '?'.
std::string as_ascii(std::string_view text);

}  // namespace txc
