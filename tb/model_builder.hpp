// Turns the RTL into a loadable model for one protocol and geometry, the first time it is asked
// for.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "tb/builder/build_cache.hpp"
#include "tb/builder/snapshot.hpp"
#include "tb/config.hpp"
#include "tb/model/pins.hpp"
#include "tb/support/data_folder.hpp"

namespace txc {

// $TXSIM_CXX, or else c++.
std::string host_compiler();

class ModelBuilder {
 public:
  struct Options {
    std::filesystem::path rtl = data_folder() / "rtl";
    std::filesystem::path cache = BuildCache::default_folder();
    std::function<void(const std::string&)> announce{};  // told of each build before it starts
  };

  // Each slows a model, and so is built only on request.
  struct Extras {
    bool waves = false;
    bool line_coverage = false;
  };

  // It reads the RTL now, so that no later edit reaches any of its models.
  explicit ModelBuilder(Options options);

  // Throws InputError if the model does not build. It stays loaded until the process ends.
  const ModelApi& load(const Config& config, Extras extras);

  // A checksum of the RTL.
  [[nodiscard]] std::string fingerprint() const;
  [[nodiscard]] const Snapshot& rtl() const { return rtl_; }
  [[nodiscard]] const Snapshot& harness() const { return harness_; }

 private:
  using Command = std::vector<std::string>;

  [[nodiscard]] std::string sources_of(const Config& config);
  [[nodiscard]] Command verilate_flags(const Config& config, Extras extras) const;
  [[nodiscard]] Command compile_flags(Extras extras) const;
  [[nodiscard]] std::filesystem::path runtime(Extras extras) const;
  [[nodiscard]] Command unit_flags(Extras extras, const std::string& optimization) const;
  [[nodiscard]] Command wave_libraries() const;
  void check_self_contained(const std::filesystem::path& generated) const;
  [[nodiscard]] std::filesystem::path build(const Config& config, Extras extras,
                                            const std::filesystem::path& scratch) const;

  Options options_;
  BuildCache cache_;
  Snapshot rtl_;
  Snapshot harness_;              // tb/model/
  std::optional<Snapshot> ibex_;  // read when a model first needs it
  std::string verilator_;
  std::string compiler_;
  std::string tuning_;        // Verilator options that change only its speed
  std::string optimization_;  // of the code that runs every cycle
  std::filesystem::path verilator_include_;
  std::string tool_versions_;
  std::map<Command, const ModelApi*> loaded_;
};

}  // namespace txc
