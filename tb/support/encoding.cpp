#include "tb/support/encoding.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "tb/support/error.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

using namespace std::string_view_literals;

class Converter {
 public:
  explicit Converter(const char* encoding) : state_(iconv_open("UTF-8", encoding), iconv_close) {
    if (reinterpret_cast<std::intptr_t>(state_.get()) != -1) return;
    static_cast<void>(state_.release());
    throw InputError(std::string("this system cannot read ") + encoding + "; save it as UTF-8");
  }

  // Appends as much as is valid, and returns the rest.
  std::string_view convert(std::string_view bytes, std::string& text) {
    char* in = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    for (bool goes_on = true; goes_on;) {
      char* out = block_.data();
      std::size_t room = block_.size();
      goes_on = iconv(state_.get(), &in, &left, &out, &room) == SIZE_MAX && errno == E2BIG;
      text.append(block_.data(), out);
    }
    return {in, left};
  }

 private:
  std::unique_ptr<void, int (*)(iconv_t)> state_;
  std::array<char, 4096> block_{};
};

// Without a byte-order mark, it shows in the zero half of a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

// What word processors, web pages and other systems leave in a text, and what each stands for.
constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kLookalikes = {{
    {"\u00a0", " "},  // no-break spaces
    {"\u2007", " "},
    {"\u202f", " "},
    {"\u2002", " "},  // spaces of other widths
    {"\u2003", " "},
    {"\u2009", " "},
    {"\u3000", " "},
    {"\u200b", ""},  // a zero-width space, and the byte-order mark
    {"\ufeff", ""},
    {"\x1a", ""},  // the end of a DOS file
}};

}  // namespace

std::string as_utf8(std::string_view bytes) {
  Converter utf8("UTF-8");
  std::string text;
  for (; !(bytes = utf8.convert(bytes, text)).empty(); bytes.remove_prefix(1)) {
    const auto latin1 = static_cast<unsigned char>(bytes.front());
    text += static_cast<char>(0xc0 | latin1 >> 6);
    text += static_cast<char>(0x80 | (latin1 & 0x3f));
  }
  return text;
}

std::string decode_text(std::string_view bytes) {
  const char* wide = wide_encoding(bytes);
  std::string text = wide == nullptr ? as_utf8(bytes) : "";
  const bool is_whole = wide == nullptr || Converter(wide).convert(bytes, text).empty();
  if (!is_whole || text.find('\0') != std::string::npos)
    throw InputError("not a text file; save it as UTF-8");
  return replaced(replaced(text, "\r\n", "\n"), "\r", "\n");
}

std::string with_plain_spaces(std::string text) {
  for (const auto& [saved, meant] : kLookalikes) {
    if (text.find(saved) != std::string::npos) text = replaced(text, saved, meant);
  }
  return text;
}

}  // namespace txc
