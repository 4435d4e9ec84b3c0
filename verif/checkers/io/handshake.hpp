// AXI's rule for a channel: once VALID is high, it and the payload stay as they are until READY.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tb/support/error.hpp"

namespace txc {

class Handshake {
 public:
  explicit Handshake(std::string channel) : channel_(std::move(channel)) {}

  // Call it in each cycle. Returns whether there is a transfer.
  bool follow(Cycle cycle, std::uint64_t valid, std::uint64_t ready,
              std::initializer_list<std::uint64_t> payload) {
    if (waiting_ && (valid == 0 || !std::ranges::equal(*waiting_, payload)))
      throw Failure({cycle}, channel_, "it to stay as it is until READY", "a change");
    waiting_.reset();
    if (valid != 0 && ready == 0) waiting_.emplace(payload);
    return valid != 0 && ready != 0;
  }

 private:
  std::string channel_;
  std::optional<std::vector<std::uint64_t>> waiting_;
};

}  // namespace txc
