#include "tb/builder/ibex.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "tb/support/data_folder.hpp"
#include "tb/support/error.hpp"
#include "tb/support/process.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

// `make` installs the package into the checkout's .venv/.
fs::path ibex_folder() {
  if (const char* chosen = std::getenv("IBEX"); chosen != nullptr && *chosen != '\0') return chosen;
  const fs::path own_python = data_folder() / ".venv" / "bin" / "python3";
  // Under -P, no file of the working directory is taken for the package.
  return trim(run_process({fs::exists(own_python) ? own_python.string() : "python3", "-P", "-c",
                           "import pythondata_cpu_ibex as ibex; print(ibex.data_location)"})
                  .out);
}

}  // namespace

Snapshot read_ibex(const std::string& list) {
  const fs::path folder = ibex_folder();
  if (folder.empty() || !fs::exists(folder / "rtl" / "ibex_core.sv")) {
    throw InputError(fmt::format(
        "the SoC needs Ibex, {}. In a checkout, `make soc` installs it. Else run `pip install "
        "pythondata-cpu-ibex==0.0.post2937`, and have that python3 on the PATH, or set IBEX to the "
        "package's folder system_verilog",
        folder.empty() ? "which python3 cannot find" : "which is not in " + folder.string()));
  }
  Snapshot ibex;
  const std::string& names = ibex.files["files.f"] = replaced(list, "${IBEX}/", "");
  for (const std::string_view line : split(names, '\n')) {
    constexpr std::string_view kIncludes = "+incdir+";
    if (line.ends_with(".sv")) ibex.files[line] = read_file(folder / line);
    if (!line.starts_with(kIncludes)) continue;
    const fs::path headers = line.substr(kIncludes.size());
    for (auto& [name, text] : Snapshot::of(folder / headers).files)
      ibex.files[headers / name] = std::move(text);
  }
  return ibex;
}

}  // namespace txc
