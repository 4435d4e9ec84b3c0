// Checks which states the caches may hold together for one address. It checks a line whenever that
// changes; or if home has locked the line, when home unlocks it.
#pragma once

#include <optional>
#include <string_view>

#include "tb/config.hpp"
#include "tb/machine/cache_view.hpp"

namespace txc {

// An invariant that does not hold, in words; or nothing.
using Violation = std::optional<std::string_view>;

class InvariantChecker : public Observer {
 public:
  // `view` must be attached ahead of this.
  InvariantChecker(const Config& config, CacheView& view) : config_(config), view_(view) {}

  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

  // The first invariant that one address's lines break.
  [[nodiscard]] virtual Violation broken_invariant(const CacheView::Lines& lines) const;

 protected:
  [[nodiscard]] const Config& config() const { return config_; }
  [[nodiscard]] const CacheView& view() const { return view_; }

 private:
  Config config_;
  CacheView& view_;
};

}  // namespace txc
