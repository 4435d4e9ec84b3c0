// The far end of the UART's two lines.
#pragma once

#include <optional>
#include <string>

#include "tb/model/pins.hpp"

namespace txc::soc {

class Terminal {
 public:
  explicit Terminal(std::string input) : input_(std::move(input)) {}

  // Takes one cycle's level of the SoC's line out. Returns a byte in the middle of its stop bit.
  std::optional<char> receive(bool level) {
    if (receiving_ == 0 && level) return std::nullopt;
    if (receiving_++ % kFewestCyclesPerBit == kFewestCyclesPerBit / 2)
      frame_ = frame_ >> 1 | static_cast<unsigned>(level) << (kFrameBits - 1);
    if (receiving_ <= kFrameCycles - kFewestCyclesPerBit / 2) return std::nullopt;
    receiving_ = 0;
    return static_cast<char>(frame_ >> 1);
  }

  // Gives one cycle's level of the SoC's line in. A byte starts only while the UART has room for
  // it, and Control-D follows the input.
  bool send(bool is_full) {
    constexpr char kEndOfInput = 4;
    if (sending_ == 0 && is_full) return true;
    const auto byte =
        static_cast<std::uint8_t>(sent_ < input_.size() ? input_[sent_] : kEndOfInput);
    const int bit = sending_++ / kFewestCyclesPerBit;
    // The line then rests for two bits, by when `is_full` tells of this byte.
    if (sending_ == kFrameCycles + 2 * kFewestCyclesPerBit) {
      sending_ = 0;
      ++sent_;
    }
    return bit > 8 || (bit > 0 && (byte >> (bit - 1) & 1) != 0);
  }

 private:
  static constexpr int kFrameBits = 10;
  static constexpr int kFrameCycles = kFrameBits * kFewestCyclesPerBit;

  std::string input_;
  std::size_t sent_ = 0;
  int sending_ = 0;  // cycles into a frame
  int receiving_ = 0;
  unsigned frame_ = 0;
};

}  // namespace txc::soc
