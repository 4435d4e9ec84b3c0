// The text of a GTKWave save file. Signals are named from txc_sim_top down.
#pragma once

#include <fmt/format.h>

#include <string>

#include "tb/model/pins.hpp"
#include "tb/waves/wave.hpp"

namespace txc {

// GTKWave finds a vector only by its name with its range, hence the widths.
class WaveLayout {
 public:
  WaveLayout(const Wave& wave, Cycle marked) {
    constexpr Cycle kShownBefore = 20;
    const Cycle first = std::max(wave.from, marked - std::min(marked, kShownBefore));
    text_ = fmt::format("[dumpfile] \"{}\"\n[savefile] \"{}\"\n", absolute(wave.path).string(),
                        absolute(wave.layout()).string());
    text_ += "[size] 1600 1000\n[signals_width] 260\n[sst_expanded] 0\n";
    text_ += fmt::format("[timestart] {}\n*-6.0 {}\n", first * kCycleTime, marked * kCycleTime);
  }

  // Where a core's modules are.
  static std::string core_unit(int core) { return fmt::format("u_dut.g_core[{}].u_unit.", core); }
  static std::string bank(int bank) { return fmt::format("u_dut.u_home.g_bank[{}].u_bank.", bank); }
  static std::string l1(int core) { return fmt::format("u_dut.g_core[{}].u_l1.", core); }

  void open_group(const std::string& name) { text_ += "@800200\n-" + name + "\n"; }
  void close_group(const std::string& name) { text_ += "@1000200\n-" + name + "\n"; }

  void bit(std::string_view label, const std::string& signal) { add("28", label, signal); }
  void hex(std::string_view label, const std::string& signal, int bits) {
    add("22", label, ranged(signal, bits));
  }
  void decimal(std::string_view label, const std::string& signal, int bits) {
    add("24", label, ranged(signal, bits));
  }
  // The waveform holds the names of each enumeration; this shows them.
  void named(std::string_view label, const std::string& signal, int bits) {
    add("100000028", label, ranged(signal, bits));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  static std::string ranged(const std::string& signal, int bits) {
    return fmt::format("{}[{}:0]", signal, bits - 1);
  }

  void add(std::string_view flags, std::string_view label, const std::string& signal) {
    text_ += fmt::format("@{}\n+{{{}}} TOP.txc_sim_top.{}\n", flags, label, signal);
  }

  std::string text_;
};

}  // namespace txc
