#include "tb/support/encoding.hpp"

#include <unicode/uchar.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

#include "tb/support/error.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

std::string to_utf8(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

std::u16string to_utf16(std::string_view bytes) {
  const icu::UnicodeString text = icu::UnicodeString::fromUTF8(bytes);
  return {text.getBuffer(), static_cast<std::size_t>(text.length())};
}

// For a file that is not UTF-8. ICU's detector is statistical, so it sees no file that is.
std::string detect_and_decode(std::string_view file) {
  // A no-break space that is pasted in may be UTF-8 when the rest is not. Its two bytes become two
  // spaces, which keeps the code units of UTF-16 in step.
  const std::string bytes = replaced(file, "\u00a0", "  ");
  const auto size = static_cast<std::int32_t>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), bytes.data(), size, &status);
  const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
  // A confidence of 10 is ICU's floor, at which it would take a short file for UTF-16.
  const bool is_known = match != nullptr && ucsdet_getConfidence(match, &status) > 10;
  return to_utf8({bytes.data(), size, is_known ? ucsdet_getName(match, &status) : "latin1"});
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::string text = as_utf8(bytes);
  if (text != bytes || text.find('\0') != std::string::npos) text = detect_and_decode(bytes);
  if (text.find('\0') != std::string::npos) throw InputError("not a text file; save it as UTF-8");
  return replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
}

std::string as_utf8(std::string_view bytes) { return to_utf8(icu::UnicodeString::fromUTF8(bytes)); }

std::string with_plain_spaces(std::string_view text) {
  // A zero-width space, the byte-order mark, and the end of a DOS file.
  constexpr std::u16string_view kInvisible = u"\u200b\ufeff\x1a";
  icu::UnicodeString plain;
  for (const char16_t c : to_utf16(text)) {
    if (kInvisible.find(c) == std::u16string_view::npos)
      plain.append(u_charType(c) == U_SPACE_SEPARATOR ? u' ' : c);
  }
  return to_utf8(plain);
}

std::string as_ascii(std::string_view text) {
  std::string ascii;
  for (const char16_t c : to_utf16(text)) {
    const bool is_quote = u_hasBinaryProperty(c, UCHAR_QUOTATION_MARK) != 0;
    ascii += c < 0x80 ? static_cast<char>(c) : is_quote ? '"' : '?';
  }
  return ascii;
}

}  // namespace txc
