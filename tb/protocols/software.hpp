// What the testbench must do differently to drive one protocol. A protocol's folder overrides what
// it needs in its software.cpp; without that file it gets the software of the folder that it
// extends.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/tokens.hpp"
#include "tb/ports.hpp"

namespace txc {

class Machine;
class Rng;
class Traffic;
class TrafficMix;
class WaveLayout;

// Trap handlers, which stand between a program and the machine's ports for as long as they live.
class Handlers : public Ports {
 public:
  [[nodiscard]] virtual std::map<std::string, std::uint64_t> counters() const = 0;
  // Whether the handlers leave garbage in this line, which the golden model need not match.
  [[nodiscard]] virtual bool is_scratch(Addr line) const = 0;
};

// This base drives a machine that has no transactions.
class Software {
 public:
  Software() = default;
  Software(const Software&) = delete;
  Software& operator=(const Software&) = delete;
  virtual ~Software() = default;

  // ---- Settings

  [[nodiscard]] virtual Dimensions dimensions(const Config& /*config*/) const { return {}; }
  // Throws Clash if the protocol's settings do not go with the others.
  virtual void check(const Config& /*config*/) const {}
  // The assignment without which `key` has no effect, if `config` lacks it; or else "".
  [[nodiscard]] virtual std::string_view prerequisite(std::string_view /*key*/,
                                                      const Config& /*config*/) const {
    return "";
  }
  // The settings whose values `txsim regress` steps through, seed by seed. None may need a new
  // model.
  [[nodiscard]] virtual std::vector<std::string_view> varied_settings() const { return {}; }
  // About how many times as long as its accesses alone the software takes for an operation.
  [[nodiscard]] virtual int slowdown(const Config& /*config*/) const { return 1; }
  // Settles the settings whose defaults differ for a RISC-V program.
  virtual void adapt_to_exec(Config& /*config*/) const {}

  // ---- Running

  // Null if the protocol needs none.
  [[nodiscard]] virtual std::unique_ptr<Handlers> install_handlers(Machine& /*machine*/) const {
    return nullptr;
  }
  [[nodiscard]] virtual std::unique_ptr<Traffic> make_traffic(Machine& machine, TrafficMix& mix,
                                                              Rng& rng) const;
  // The protocol's own lines that a workload loads into the L2 before it is timed.
  [[nodiscard]] virtual std::vector<Addr> warm_lines(const Config& /*config*/) const { return {}; }
  // Presets memory for a program that creates its threads as it runs.
  virtual void prepare_process(Machine& /*machine*/) const {}

  // ---- Showing the design's state

  // The tokens that an L1's line_t holds.
  [[nodiscard]] virtual Tokens l1_tokens(std::uint64_t /*line*/) const { return {}; }

  // These add the protocol's signals to the groups of a waveform's layout.
  virtual void show_globals(WaveLayout& /*layout*/) const {}
  virtual void show_core(WaveLayout& /*layout*/, int /*core*/) const {}
  virtual void show_home(WaveLayout& /*layout*/, const Config& /*config*/, int /*bank*/) const {}
  struct Way {
    std::string label;  // starts the label of each signal
    std::string path;   // of the way's txc_line_view
    bool in_l1 = false;
  };
  virtual void show_way(WaveLayout& /*layout*/, const Config& /*config*/,
                        const Way& /*way*/) const {}
};

const Software& software_of(Protocol protocol);

}  // namespace txc
