#include "tb/traffic/traffic_mix.hpp"

#include <algorithm>
#include <utility>

#include "tb/io/device_map.hpp"

namespace txc {
namespace {

// The first and the last of a range of operations that the protocol lacks, and so must refuse.
std::pair<Op, Op> unknown_operations(Protocol protocol) {
  if (traits_of(protocol).thread_transactions) return {Op::kMtxInit, Op::kRegWrite};
  return {Op::kBegin, traits_of(protocol).keeps_versions ? Op::kAbort : Op::kRestore};
}

Op any_atomic(Rng& rng) {
  if (rng.one_in(2)) return rng.pick({Op::kSwap, Op::kAdd, Op::kCas, Op::kLr});
  return static_cast<Op>(rng.between(static_cast<int>(Op::kXor), static_cast<int>(Op::kSc)));
}

}  // namespace

void TrafficMix::change() {
  write_percent_ = rng_.pick({5, 30, 50, 90});
  maintenance_percent_ = rng_.pick({0, 2, 15});
  affinity_percent_ = rng_.pick({0, 50, 90});
  repeat_percent_ = rng_.pick({0, 0, 30});
  window_ = rng_.pick({1, 2, 4, config_.l1.mshrs + 6});
  pace_ = rng_.pick({10, 50, 100, 100});
  if (config_.has_io_ports()) {
    escape_percent_ = rng_.pick({0, 5, 30});
    device_permille_ = rng_.pick({0, 5, 50});
  }

  // The lines fall into a few sets of both caches. Some stay from the last mix, data and marks too.
  const int ways = config_.l1.ways + config_.l2.ways;
  const auto count =
      static_cast<std::size_t>(rng_.pick({1, 2, 3, 4, 6, ways + 1, 2 * ways, 4 * ways}));
  const int sets = rng_.pick({1, 1, 2, std::max(4, config_.home.banks)});
  const Addr stride = kLineBytes * std::max({config_.l1.sets, config_.l2.sets, sets});
  std::erase_if(lines_, [this](Addr /*line*/) { return rng_.one_in(2); });
  lines_.resize(std::min(lines_.size(), count));
  while (lines_.size() < count) {
    // A few high address bits exercise the whole tag, yet keep the footprint bounded.
    const Addr high = rng_.one_in(4) ? Addr{1} << rng_.between(24, 31) : 0;
    const Addr set = kLineBytes * rng_.below(sets);
    const Addr line = (stride * rng_.below(8 * ways) + set) ^ high;
    if (line < kRuntimeBase && std::ranges::count(lines_, line) == 0) lines_.push_back(line);
  }
}

Addr TrafficMix::unguarded(Addr addr) const {
  constexpr Addr kTwoHighBits = 0x6000'0000;  // any other line has one at most
  return config_.traits().has_tokens ? addr | kTwoHighBits : addr;
}

Request TrafficMix::next(int core) {
  if (const std::optional<Addr> addr = std::exchange(to_touch_, std::nullopt))
    return {.op = Op::kAdd, .addr = *addr};
  Request request = plain_request(core);
  if (config_.has_io_ports()) vary_for_real_core(request);
  return request;
}

// A machine with any of the optional ports also gets the requests that only real cores make.
void TrafficMix::vary_for_real_core(Request& request) {
  if (!has_address(request.op)) return;
  if (request.op == Op::kFlush) request.op = rng_.pick({Op::kFlush, Op::kClean, Op::kInvalidate});
  if (request.op == Op::kStore && rng_.one_in(4)) {
    request.op = Op::kStoreBytes;
    request.expected = rng_.bits();
  }
  if (rng_.percent(escape_percent_)) {
    request.intent = Intent::kEscape;
    request.addr = unguarded(request.addr);
  }
  if (!rng_.permille(device_permille_)) return;
  if (config_.io.device_ranges == 0 || rng_.one_in(8)) {
    request.op = Op::kIrrevocable;
  } else {
    request.addr = device_base(rng_.below(config_.io.device_ranges)) + request.addr % kLineBytes +
                   rng_.pick<Addr>({0, 0, 0, kDeviceFaults, kDeviceBytes - kLineBytes});
  }
}

Request TrafficMix::plain_request(int core) {
  const Addr line = rng_.percent(affinity_percent_)
                        ? lines_[(2 * core + rng_.below(2)) % lines_.size()]
                        : any_line();
  if (rng_.percent(maintenance_percent_)) {
    return {.op = rng_.one_in(3) ? Op::kFlush : Op::kEvict, .addr = line + rng_.below(kLineBytes)};
  }
  Request request = access(line, core);
  // Now and then a core returns to its last word, while a store to that may still be waiting.
  Addr& last = last_word_.at(core);
  if (rng_.percent(repeat_percent_)) request.addr = last + request.addr % 8;
  last = request.addr - request.addr % 8;
  // A load-reserved is mostly followed by its store-conditional, sooner or later.
  std::optional<Request>& reserved = reserved_.at(core);
  if (request.op == Op::kLr) {
    reserved = request;
  } else if (reserved && rng_.percent(60)) {
    request = *std::exchange(reserved, std::nullopt);
    request.op = Op::kSc;
  }
  if (rng_.one_in(500)) request.addr |= 1;
  if (rng_.one_in(1000)) {
    const auto [first, last_unknown] = unknown_operations(config_.protocol);
    request.op =
        static_cast<Op>(rng_.between(static_cast<int>(first), static_cast<int>(last_unknown)));
  }
  return request;
}

Request TrafficMix::access(Addr line, int core) {
  Request request;
  if (rng_.percent(write_percent_)) {
    request.op = rng_.one_in(4) ? any_atomic(rng_) : Op::kStore;
  }
  request.size = rng_.pick({1, 2, 4, 8, 8});
  const int word = rng_.percent(affinity_percent_) ? core % 8 : rng_.below(8);
  request.addr = line + 8 * word + request.size * rng_.below(8 / request.size);
  // Bytes beyond the size are garbage. Zeros are common enough for a compare-and-swap to succeed.
  request.data = rng_.one_in(4) ? 0 : rng_.bits();
  request.expected = rng_.bits();
  if (!rng_.one_in(4)) request.expected -= truncate(request.expected, request.size);
  return request;
}

}  // namespace txc
