// Where this program finds txcache's files: in the checkout, or where they are installed.
#pragma once

#include <filesystem>

namespace txc {

// It holds rtl/, tb/model/, sim/machines/ and verif/scenarios/.
std::filesystem::path data_folder();

// It holds the headers, such as tb/runtime/program.hpp.
std::filesystem::path include_folder();

}  // namespace txc
