// What --blame prints. With a program's executable, it names symbols and instructions too.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "tb/linux/executable.hpp"
#include "verif/debug/blame.hpp"

namespace txc {

void add_blame(nlohmann::ordered_json& result, const Blame& blame,
               const riscv::Executable* executable);
void print_blame(const Blame& blame, const riscv::Executable* executable);

}  // namespace txc
