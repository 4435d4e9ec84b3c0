// What RAM holds when the SoC leaves reset.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tb/machine/memory.hpp"

namespace txc::soc {

// The ELF file's segments, with the arguments for its main(). Throws InputError with the reason if
// the SoC cannot run it.
Memory load_image(const std::filesystem::path& path, const std::vector<std::string>& arguments,
                  Addr ram_bytes);

}  // namespace txc::soc
