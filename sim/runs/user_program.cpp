#include "sim/runs/user_program.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "tb/model_builder.hpp"
#include "tb/support/error.hpp"
#include "tb/support/files.hpp"
#include "tb/support/process.hpp"
#include "tb/support/text.hpp"

namespace txc {

ProgramMaker compile_workload(const std::filesystem::path& source) {
  namespace fs = std::filesystem;
  read_file(source);  // says best what is wrong with a path
  const auto compile = [&](std::vector<std::string> command) {
    command.insert(command.begin(), {host_compiler(), "-std=c++20", "-O1", "-fPIC"});
    const ProcessResult result = run_process(command);
    if (result.status == 0) return result.out;
    throw InputError(fmt::format("{} does not build:\n{}", source.string(), trim(result.err)));
  };

  // The preprocessed text stands for the file and all that it includes, as they are now.
  const std::string text = compile({"-E", "-I" + include_folder().string(), fs::absolute(source)});
  const auto build = [&](const fs::path& scratch) {
    write_file(scratch / "workload.ii", text);
    compile({"-shared", scratch / "workload.ii", "-o", scratch / "workload.so"});
    return scratch / "workload.so";
  };
  const fs::path library = BuildCache(BuildCache::default_folder())
                               .get("workload.so", compile({"--version"}) + text, build);

  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr)
    throw InputError(fmt::format("{} does not link: {}", source.string(), dlerror()));
  auto* make = reinterpret_cast<Program* (*)(const Setup&)>(dlsym(handle, "txc_make_program"));
  if (make == nullptr)
    throw InputError(source.string() + ": it must end with TXC_PROGRAM(ItsClass)");
  return [make](const Setup& setup) { return std::unique_ptr<Program>(make(setup)); };
}

}  // namespace txc
