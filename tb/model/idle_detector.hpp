// Tells when a model has come to rest, so that more cycles with the same inputs can change nothing.
//
// It knows nothing of the design: it compares the model's bytes from cycle to cycle, all but the
// SRAMs' cells. Those are read and written only as the rest says. So if the rest has stood for two
// cycles, the second has repeated any write of the first, and the cells have stood too.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <vector>

namespace txc {

class IdleDetector {
 public:
  using Bytes = std::span<const std::byte>;

  // Each of `cells` lies within `state`.
  void watch(Bytes state, std::vector<Bytes> cells) {
    std::ranges::sort(cells, {}, &Bytes::data);
    const std::byte* from = state.data();
    for (const Bytes array : cells) {
      add({from, array.data()});
      from = array.data() + array.size();
    }
    add({from, state.data() + state.size()});
  }

  void disturb() {
    if (is_at_rest()) patience_ = kLeastPatience;
    start_over();
  }

  // A cycle has been simulated.
  void note_cycle() {
    if (++calm_cycles_ == patience_) {
      for (Part& part : parts_) std::memcpy(part.last.data(), part.live.data(), part.live.size());
    } else if (calm_cycles_ > patience_ && !std::ranges::all_of(parts_, &Part::is_same)) {
      start_over();
    }
  }

  [[nodiscard]] bool is_at_rest() const { return calm_cycles_ >= patience_ + 2; }

 private:
  // Calm cycles before a snapshot. One can cost as much as a cycle, so each in vain delays the
  // next.
  static constexpr std::size_t kLeastPatience = 4;
  static constexpr std::size_t kMostPatience = 32;

  struct Part {
    Bytes live;
    std::vector<std::byte> last;

    [[nodiscard]] bool is_same() const {
      return std::memcmp(live.data(), last.data(), live.size()) == 0;
    }
  };

  void start_over() {
    if (calm_cycles_ >= patience_ && !is_at_rest())
      patience_ = std::min(2 * patience_, kMostPatience);
    calm_cycles_ = 0;
  }

  void add(Bytes live) {
    if (!live.empty()) parts_.push_back({live, std::vector<std::byte>(live.size())});
  }

  std::vector<Part> parts_;
  std::size_t calm_cycles_ = 0;
  std::size_t patience_ = kLeastPatience;
};

}  // namespace txc
