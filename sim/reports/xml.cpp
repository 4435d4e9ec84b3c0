#include "sim/reports/xml.hpp"

#include <algorithm>
#include <sstream>

#include "tb/support/encoding.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

// pugixml escapes markup, but lets through the characters that XML forbids even when escaped.
std::string legal_in_xml(std::string_view bytes) {
  std::string text = replaced(replaced(as_utf8(bytes), "\ufffe", "?"), "\uffff", "?");
  const auto is_forbidden = [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; };
  std::ranges::replace_if(text, is_forbidden, '?');
  return text;
}

}  // namespace

void add_attributes(pugi::xml_node element, XmlAttributes attributes) {
  for (const auto& [name, value] : attributes)
    element.append_attribute(name) = legal_in_xml(value).c_str();
}

pugi::xml_node add_element(pugi::xml_node parent, const char* name, XmlAttributes attributes,
                           std::string_view text) {
  const pugi::xml_node element = parent.append_child(name);
  add_attributes(element, attributes);
  if (!text.empty()) element.text() = legal_in_xml(text).c_str();
  return element;
}

std::string xml_text(const pugi::xml_document& document) {
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace txc
