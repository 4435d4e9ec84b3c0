#pragma once

#include <filesystem>

namespace txc {

// Where rtl/, tb/model/ and sim/machines/ are.
std::filesystem::path data_folder();

}  // namespace txc
