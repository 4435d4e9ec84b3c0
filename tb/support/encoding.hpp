// Text, whichever way an editor has saved it.
#pragma once

#include <string>
#include <string_view>

namespace txc {

// Bytes that are not UTF-8 already are taken for Latin-1, so the result always is.
std::string as_utf8(std::string_view bytes);

// A text file's bytes as UTF-8, with LF line ends. Throws InputError if they are not text.
std::string decode_text(std::string_view bytes);

// Spaces of other kinds become plain ones, and invisible marks go.
std::string with_plain_spaces(std::string text);

}  // namespace txc
