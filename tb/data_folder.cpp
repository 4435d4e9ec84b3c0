#include "tb/data_folder.hpp"

namespace txc {

std::filesystem::path data_folder() { return TXC_DATA_DIR; }

}  // namespace txc
