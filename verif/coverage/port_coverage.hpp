// The functional coverage of escapes, cache maintenance, devices, fetches and DMA, as the ports
// show them.
#pragma once

#include <map>
#include <string_view>

#include "tb/machine/machine.hpp"

namespace txc {

class PortCoverage final : public Observer {
 public:
  explicit PortCoverage(const Machine& machine);

  void on_response(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  // Each bin that the protocol has, with its hits.
  [[nodiscard]] const std::map<std::string_view, std::uint64_t>& bins() const { return bins_; }

 private:
  void count(std::string_view bin, bool is_hit);
  void follow_access(const Operation& operation, bool is_in_transaction);
  void follow_pins(const IoInputs& in, const IoOutputs& out);

  const Machine& machine_;
  std::map<std::string_view, std::uint64_t> bins_;
  std::array<bool, kMaxCores> has_begun_{};
  bool is_started_ = false;  // every bin is there, so a quiet cycle can be skipped
};

}  // namespace txc
