#include "tb/model_builder.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cstdlib>
#include <future>
#include <regex>
#include <set>

#include "tb/builder/ibex.hpp"
#include "tb/support/error.hpp"
#include "tb/support/files.hpp"
#include "tb/support/process.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

Command operator+(Command left, const Command& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

std::string from_environment(const char* variable, const char* fallback) {
  const char* chosen = std::getenv(variable);
  return chosen != nullptr && *chosen != '\0' ? chosen : fallback;
}

std::string output_of(const Command& command, const fs::path& folder = {}) {
  const ProcessResult result = run_process(command, folder);
  if (result.status != 0) {
    throw InputError(fmt::format("the model does not build; {} says:\n{}{}", command[0], result.out,
                                 trim(result.err)));
  }
  return std::string(trim(result.out));
}

// Works around two faults of Verilator's line coverage: it loses the counters of a package that has
// no variable, and it puts a branch's counter after the branch's `return`. So each package gets a
// variable, and each such branch gets an empty copy that is counted in its place. Line numbers stay
// the same.
std::string countable(const std::string& source) {
  static const std::regex early_return(
      R"((\n *)(if \(.*\)) (return [^;]*;|begin\s+return [^;]*;\s+end)(?!\s*else))");
  const char* twins = "$1begin $2; /*verilator coverage_off*/ $2 $3 /*verilator coverage_on*/ end";
  return replaced(std::regex_replace(source, early_return, twins), "\nendpackage",
                  "\nbit counted /*verilator public_flat_rd*/; endpackage");
}

Snapshot countable(Snapshot rtl) {
  for (auto& [name, source] : rtl.files) source = countable(source);
  return rtl;
}

// Sources to be compiled as one, so that Verilator's headers are read once for all of them.
// Each must be on the include path, as an #include cannot spell every path.
struct Unit {
  Command compiler;
  std::string includes{};
  std::uintmax_t bytes = 0;

  void add(const fs::path& source) {
    includes += fmt::format("#include <{}>\n", source.filename().string());
    bytes += fs::file_size(source);
  }
};

// Compiles the units side by side, and returns their objects.
Command compile(const std::vector<Unit>& units, const fs::path& folder) {
  Command objects;
  std::vector<std::future<std::string>> jobs;
  for (const Unit& unit : units) {
    if (unit.includes.empty()) continue;
    const std::string stem = folder / fmt::format("unit{}", objects.size());
    write_file(stem + ".cpp", unit.includes);
    objects.push_back(stem + ".o");
    jobs.push_back(std::async(std::launch::async, output_of,
                              unit.compiler + Command{"-c", stem + ".cpp", "-o", objects.back()},
                              folder));
  }
  for (auto& job : jobs) job.get();
  return objects;
}

}  // namespace

std::string host_compiler() { return from_environment("TXSIM_CXX", "c++"); }

ModelBuilder::ModelBuilder(Options options)
    : options_(std::move(options)),
      cache_(options_.cache),
      harness_(Snapshot::of(data_folder() / "tb" / "model")),
      verilator_(from_environment("TXSIM_VERILATOR", "verilator")),
      compiler_(host_compiler()),
      tuning_(from_environment("TXSIM_TUNING", "--output-split-cfuncs 1000")),
      optimization_(from_environment("TXSIM_OPTIMIZE", "-O2")) {
  if (!fs::exists(options_.rtl / "files.f")) {
    throw InputError(options_.rtl.string() + ": not a copy of rtl/; it has no files.f");
  }
  verilator_include_ = fs::path(output_of({verilator_, "--getenv", "VERILATOR_ROOT"})) / "include";
  tool_versions_ = output_of({verilator_, "--version"}) + output_of({compiler_, "--version"});
  rtl_ = Snapshot::of(options_.rtl);
}

const ModelApi& ModelBuilder::load(const Config& config, Extras extras) {
  const Command flags = verilate_flags(config, extras);
  if (const auto found = loaded_.find(flags); found != loaded_.end()) return *found->second;

  const std::string inputs =
      fmt::format("{} {} {} {}", fmt::join(flags + compile_flags(extras), " "), optimization_,
                  tool_versions_, sources_of(config));
  const fs::path library =
      cache_.get(fmt::format("{}.so", name_of(config.protocol)), inputs,
                 [&](const fs::path& scratch) { return build(config, extras, scratch); });

  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  const void* api = handle == nullptr ? nullptr : dlsym(handle, kModelSymbol);
  if (api == nullptr) throw InputError(fmt::format("cannot load the model: {}", dlerror()));
  return *(loaded_[flags] = static_cast<const ModelApi*>(api));
}

// Only a model of the SoC depends on the folders named soc, and on Ibex.
std::string ModelBuilder::sources_of(const Config& config) {
  if (!config.has_soc()) return rtl_.without("soc").contents() + harness_.without("soc").contents();
  if (!ibex_) ibex_ = read_ibex(read_file(options_.rtl / "soc" / "ibex.f"));
  return rtl_.contents() + harness_.contents() + ibex_->contents();
}

std::string ModelBuilder::fingerprint() const {
  boost::crc_32_type checksum;
  const std::string contents = rtl_.contents();
  checksum.process_bytes(contents.data(), contents.size());
  return fmt::format("{:08x}", checksum.checksum());
}

Command ModelBuilder::verilate_flags(const Config& config, Extras extras) const {
  Command flags = {verilator_, "--cc",           "--top-module", "txc_sim_top", "--prefix",
                   "Vtxc",     "--assert",       "--x-initial",  "unique",      "--x-assign",
                   "unique",   "-Wno-fatal",     "-Wno-lint",    "-Wno-style",  "--timescale",
                   "1ns/1ns",  "--output-split", "20000"};
  flags.emplace_back("-Werror-USERERROR");  // the RTL refuses a parameter
  for (const std::string_view option : words(tuning_)) flags.emplace_back(option);
  if (extras.waves) flags = flags + Command{"--trace-fst", "--trace-structs"};
  // Splitting a block can move a counter behind an assignment that changes its condition.
  if (extras.line_coverage) flags = flags + Command{"--coverage-line", "-fno-split"};
  for (const auto& [name, value] : parameters_of(config))
    flags.push_back(fmt::format("-G{}={}", name, value));
  for (const auto& [name, value] : macros_of(config))
    flags.push_back(fmt::format("-D{}={}", name, value));
  flags.push_back(fmt::format("-DTXC_MASK_BITS={}", std::max(config.harts(), config.l1s())));
  return flags;
}

Command ModelBuilder::compile_flags(Extras extras) const {
  return {compiler_,
          "-std=c++20",
          "-w",
          "-fPIC",
          "-fvisibility=hidden",
          "-I" + verilator_include_.string(),
          "-I" + (verilator_include_ / "vltstd").string(),
          fmt::format("-DVM_COVERAGE={:d}", extras.line_coverage),
          fmt::format("-DVM_TRACE={:d}", extras.waves),
          fmt::format("-DVM_TRACE_FST={:d}", extras.waves)};
}

// Verilator's own library is compiled once, for all models.
fs::path ModelBuilder::runtime(Extras extras) const {
  const Command flags = compile_flags(extras);
  const std::string& hooks = harness_.files.at("hooks.hpp");
  const std::string inputs = fmt::format("{} {} {}", fmt::join(flags, " "), tool_versions_, hooks);
  return cache_.get("runtime.o", inputs, [&](const fs::path& scratch) {
    write_file(scratch / "hooks.hpp", hooks);
    std::vector<Unit> units(2, Unit{flags + Command{"-O1", "-include", scratch / "hooks.hpp"}});
    for (const char* source : {"verilated.cpp", "verilated_dpi.cpp", "verilated_threads.cpp"}) {
      units[0].add(verilator_include_ / source);
    }
    if (extras.waves) units[1].add(verilator_include_ / "verilated_fst_c.cpp");
    if (extras.line_coverage) units[1].add(verilator_include_ / "verilated_cov.cpp");
    fs::path object = scratch / "runtime.o";
    output_of(Command{compiler_, "-r", "-o", object} + compile(units, scratch));
    return object;
  });
}

// Verilator's header is precompiled too, as reading it would take a quarter of a small build.
Command ModelBuilder::unit_flags(Extras extras, const std::string& optimization) const {
  const Command flags = compile_flags(extras) + Command{optimization};
  const std::string text = harness_.files.at("hooks.hpp") + "#include <verilated.h>\n";
  const std::string inputs = fmt::format("{} {} {}", fmt::join(flags, " "), tool_versions_, text);
  const fs::path prelude = cache_.get("prelude", inputs, [&](const fs::path& scratch) {
    fs::path folder = scratch / "prelude";
    fs::create_directory(folder);
    write_file(folder / "prelude.hpp", text);
    output_of(flags + Command{"-x", "c++-header", "prelude.hpp", "-o", "prelude.hpp.gch"}, folder);
    return folder;
  });
  return flags + Command{"-include", prelude / "prelude.hpp"};
}

// Newer Verilators have an FST writer that does not bring its own LZ4.
Command ModelBuilder::wave_libraries() const {
  return fs::exists(verilator_include_ / "fstcpp") ? Command{"-llz4", "-lz"} : Command{"-lz"};
}

// A source from elsewhere is no part of the model's key, so an edit to it would go unseen.
void ModelBuilder::check_self_contained(const fs::path& generated) const {
  const std::string listing = read_file(generated / "Vtxc__verFiles.dat");
  for (const std::string_view line : split(listing, '\n')) {
    if (!line.starts_with("S ")) continue;
    const fs::path source = split(line, '"').at(1);
    const bool is_verilators = source.filename().string().starts_with("verilat");
    if (source.is_relative() || is_verilators || tuning_.find(source) != std::string::npos)
      continue;
    throw InputError(fmt::format("{} is outside {}; put it there, or a link to it", source.string(),
                                 options_.rtl.string()));
  }
}

fs::path ModelBuilder::build(const Config& config, Extras extras, const fs::path& scratch) const {
  if (options_.announce) {
    options_.announce(fmt::format(
        "building the {} model for {} {}cores, L1 {}x{}, L2 {}x{}{}{}", name_of(config.protocol),
        config.cores, config.has_soc() ? "Ibex " : "", config.l1.sets, config.l1.ways,
        config.l2.sets, config.l2.ways, extras.waves ? ", with waveforms" : "",
        extras.line_coverage ? ", with line coverage" : ""));
  }
  auto runtime_object = std::async(std::launch::async, [&] { return runtime(extras); });
  const fs::path generated = scratch / "generated";
  (extras.line_coverage ? countable(rtl_) : rtl_).write(scratch / "rtl");
  harness_.write(scratch / "model");
  // Verilator cuts a path at its first space, so it is given only relative ones.
  Command lists = {"-F", "rtl/files.f"};
  if (config.has_soc()) {
    ibex_.value().write(scratch / "ibex");
    lists = lists + Command{"-F", "ibex/files.f", "-F", "rtl/soc/files.f"};
  }
  lists = lists + Command{"-F", "model/files.f"};
  if (config.has_soc()) lists = lists + Command{"-F", "model/soc/files.f"};
  output_of(verilate_flags(config, extras) + Command{"--Mdir", generated.filename()} + lists,
            scratch);
  check_self_contained(generated);

  // Code that runs once is not worth optimizing. The rest is shared out among the host's cores.
  const Command own = {"-I" + generated.string(),
                       "-I" + (scratch / "model").string(),
                       fmt::format("-DTXC_CORES={}", config.cores),
                       fmt::format("-DTXC_HARTS={}", config.harts()),
                       fmt::format("-DTXC_L1S={}", config.l1s()),
                       fmt::format("-DTXC_HAS_SOC={:d}", config.has_soc()),
                       fmt::format("-DTXC_HAS_IO={:d}", config.has_io_ports())};
  Unit cold{unit_flags(extras, "-O0") + own};
  std::vector<Unit> units(std::min(usable_processors(), 8U),
                          Unit{unit_flags(extras, optimization_) + own});
  units.front().add(scratch / "model" / "model_library.cpp");
  for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(generated), {})) {
    if (file.extension() != ".cpp") continue;
    const std::string name = file.filename();
    const bool runs_once = name.ends_with("__Slow.cpp") || name.ends_with("__Syms.cpp");
    (runs_once ? cold : *std::ranges::min_element(units, {}, &Unit::bytes)).add(file);
  }
  units.push_back(cold);

  const Command objects = compile(units, scratch);
  fs::path library = scratch / "model.so";
  output_of(Command{compiler_, "-shared", "-pthread", "-o", library, runtime_object.get()} +
            objects + (extras.waves ? wave_libraries() : Command{}));
  return library;
}

}  // namespace txc
