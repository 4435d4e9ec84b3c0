// Text, whichever way an editor has saved it.
#pragma once

#include <string>
#include <string_view>

namespace txc {

// Bytes that are not UTF-8 already are taken for Latin-1, so the result always is.
std::string as_utf8(std::string_view bytes);

// A text file's bytes as UTF-8, with LF line ends and plain spaces. Throws InputError if they are
// not text.
std::string decode_text(std::string_view bytes);

}  // namespace txc
