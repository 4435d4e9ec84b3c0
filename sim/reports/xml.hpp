// Text in XML.
#pragma once

#include <string>
#include <string_view>

namespace txc {

// Any bytes, as the content of an element or of an attribute in double quotes.
std::string xml_escaped(std::string_view text);

}  // namespace txc
