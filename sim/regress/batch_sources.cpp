#include "sim/regress/batch_sources.hpp"

#include <cstdlib>

#include "sim/runs/runner.hpp"
#include "tb/support/checksum.hpp"

namespace txc {

BatchSources::BatchSources(const Options& options, const StateFolder& state,
                           const std::string& preset)
    : state_(state) {
  namespace fs = std::filesystem;
  const ModelBuilder builder = make_builder(options);
  const fs::path rtl = canonical(fs::path(options.rtl.value_or(data_folder() / "rtl")));
  if (*weakly_canonical(absolute(state.path())).lexically_relative(rtl).begin() != "..")
    throw InputError(state.path().string() + " is in the RTL's folder; choose another --state");

  const auto add = [&](const fs::path& folder, const Snapshot& part) {
    for (const auto& [name, bytes] : part.files) snapshot_.files[folder / name] = bytes;
  };
  add("rtl", builder.rtl());
  add("tb/model", builder.harness());
  add("sim/machines", Snapshot::of(data_folder() / "sim" / "machines"));
  rtl_ = builder.fingerprint();
  testbench_ = checksum_of(source_checksum() + builder.harness().contents() +
                           snapshot_.files.at("sim/machines/" + preset + ".toml"));
}

void BatchSources::pin() {
  copy_ = state_.keep(snapshot_);
  setenv("TXSIM_DATA", copy_.c_str(), 1);
}

}  // namespace txc
