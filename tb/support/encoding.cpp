#include "tb/support/encoding.hpp"

#include <rapidjson/encodedstream.h>
#include <uniconv.h>
#include <unictype.h>
#include <unistr.h>

#include <array>
#include <cstdlib>
#include <memory>

#include "tb/support/error.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

struct Encoding {
  const char* name;
  std::size_t unit_bytes;
};

// In the order of rapidjson::UTFType. The first is libunistring's name for UTF-8 or else Latin-1.
constexpr auto kEncodings = std::to_array<Encoding>(
    {{"autodetect_utf8", 1}, {"UTF-16LE", 2}, {"UTF-16BE", 2}, {"UTF-32LE", 4}, {"UTF-32BE", 4}});
constexpr const char* kNotText = "not a text file; save it as UTF-8";

// The terminator is converted too, as libunistring would drop half a character at the very end.
std::string convert_to_utf8(std::string_view bytes, const Encoding& encoding) {
  const std::string terminated = std::string(bytes).append(encoding.unit_bytes, '\0');
  std::size_t size = 0;
  const std::unique_ptr<std::uint8_t, void (*)(void*)> text(
      u8_conv_from_encoding(encoding.name, iconveh_error, terminated.data(), terminated.size(),
                            nullptr, nullptr, &size),
      std::free);
  if (!text || text.get()[size - 1] != 0) throw InputError(kNotText);
  return {text.get(), text.get() + size - 1};
}

// Calls `visit` with each character of UTF-8 text, and the bytes that spell it.
void for_each_character(std::string_view text, const auto& visit) {
  while (!text.empty()) {
    ucs4_t character = 0;
    const int size =
        u8_mbtouc(&character, reinterpret_cast<const std::uint8_t*>(text.data()), text.size());
    visit(character, text.substr(0, size));
    text.remove_prefix(size);
  }
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  rapidjson::MemoryStream file(bytes.data(), bytes.size());
  const rapidjson::AutoUTFInputStream<unsigned, rapidjson::MemoryStream> sniffed(file);
  const std::string text = convert_to_utf8(bytes, kEncodings.at(sniffed.GetType()));
  if (text.find('\0') != std::string::npos) throw InputError(kNotText);
  return replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
}

std::string as_utf8(std::string_view bytes) { return convert_to_utf8(bytes, kEncodings.front()); }

std::string with_plain_spaces(std::string_view text) {
  // A zero-width space, the byte-order mark, and the end of a DOS file.
  constexpr std::u32string_view kInvisible = U"\u200b\ufeff\x1a";
  // A no-break space and a byte-order mark, as they look once UTF-8 has met a Latin-1 editor.
  const std::string mended =
      replaced(replaced(text, "\u00c2\u00a0", " "), "\u00ef\u00bb\u00bf", "");
  std::string plain;
  for_each_character(mended, [&](ucs4_t character, std::string_view spelling) {
    if (kInvisible.find(character) == std::u32string_view::npos)
      plain += uc_is_general_category(character, UC_SPACE_SEPARATOR) ? " " : spelling;
  });
  return plain;
}

std::string as_ascii(std::string_view text) {
  std::string ascii;
  for_each_character(text, [&](ucs4_t character, std::string_view spelling) {
    ascii += character < 0x80 ? spelling : uc_is_property_quotation_mark(character) ? "\"" : "?";
  });
  return ascii;
}

}  // namespace txc
