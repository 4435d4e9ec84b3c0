#include "sim/reports/xml.hpp"

#include <fmt/format.h>

#include "tb/support/encoding.hpp"
#include "tb/support/text.hpp"

namespace txc {

// XML has no way to write most control characters, and a path need not be UTF-8.
std::string xml_escaped(std::string_view text) {
  std::string safe;
  for (const unsigned char c : replaced(replaced(as_utf8(text), "\ufffe", "?"), "\uffff", "?")) {
    if (std::string_view("<>&\"\n\t").find(static_cast<char>(c)) != std::string_view::npos) {
      safe += fmt::format("&#{:d};", c);
    } else {
      safe += c < ' ' ? '?' : static_cast<char>(c);
    }
  }
  return safe;
}

}  // namespace txc
