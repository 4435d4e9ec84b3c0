// Builds XML with pugixml, from text that may hold any bytes.
#pragma once

#include <initializer_list>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace txc {

using XmlAttributes = std::initializer_list<std::pair<const char*, std::string_view>>;

void add_attributes(pugi::xml_node element, XmlAttributes attributes);

// Appends an element to `parent`, and returns it.
pugi::xml_node add_element(pugi::xml_node parent, const char* name, XmlAttributes attributes,
                           std::string_view text = {});

// The document as a file has it, in UTF-8.
std::string xml_text(const pugi::xml_document& document);

}  // namespace txc
