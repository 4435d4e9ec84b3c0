#include "tb/axi_memory.hpp"

#include <algorithm>

namespace txc {

AxiMemory::AxiMemory(const Config& config, std::uint64_t seed)
    : latency_(config.memory_latency),
      stall_percent_(config.stalls),
      beat_bytes_(config.axi_beat_bytes()),
      beats_(static_cast<int>(kLineBytes) / beat_bytes_),
      rng_(seed, Rng::Stream::kMemory) {}

void AxiMemory::step(Cycle cycle, const AxiOutputs& out, AxiInputs& in) {
  if (out.ar.valid && in.ar_ready) take_read(cycle, out.ar);
  take_write(cycle, out, in);

  if (!in.r.valid || out.r_ready) offer_beat(cycle + 1, in.r);
  if (!in.b.valid || out.b_ready) offer_response(cycle + 1, in.b);

  const bool seen_address = out.aw.valid || !write_addresses_.empty();
  const bool seen_data = out.w.valid || !write_beats_.empty();
  in.ar_ready = !stalls();
  in.aw_ready = !stalls() && (write_order_ != WriteOrder::kDataFirst || seen_data);
  in.w_ready = !stalls() && (write_order_ != WriteOrder::kAddressFirst || seen_address);
}

Cycle AxiMemory::due_after(Cycle cycle) {
  const int jitter = stall_percent_ == 0 ? 0 : rng_.below(rng_.one_in(8) ? 8 * latency_ + 8 : 4);
  return cycle + latency_ + jitter;
}

std::vector<AxiMemory::Burst>::iterator AxiMemory::pick_due(std::vector<Burst>& bursts,
                                                            Cycle cycle) {
  const auto is_due = [cycle](const Burst& burst) { return burst.due <= cycle; };
  auto chosen = std::ranges::find_if(bursts, is_due);
  if (chosen == bursts.end() || stalls()) return bursts.end();
  for (auto other = std::next(chosen); stall_percent_ != 0 && other != bursts.end(); ++other) {
    if (is_due(*other) && rng_.one_in(2)) chosen = other;
  }
  return chosen;
}

void AxiMemory::take_read(Cycle cycle, const AxiAddress& address) {
  Burst burst{address.id, address.addr, contents_.line(address.addr), due_after(cycle)};
  if (failing_reads_.erase(address.addr) != 0 || unreadable_.contains(address.addr))
    burst.failing_beat = rng_.below(beats_);
  reads_.push_back(burst);
}

void AxiMemory::take_write(Cycle cycle, const AxiOutputs& out, const AxiInputs& in) {
  if (out.aw.valid && in.aw_ready) write_addresses_.push_back(out.aw);
  if (out.w.valid && in.w_ready) write_beats_.push_back(out.w);
  if (write_addresses_.empty() || std::ssize(write_beats_) < beats_) return;

  Burst burst{write_addresses_.front().id, write_addresses_.front().addr, {}, due_after(cycle)};
  write_addresses_.pop_front();
  for (auto* byte = burst.data.bytes.begin(); byte != burst.data.bytes.end(); byte += beat_bytes_) {
    std::copy_n(write_beats_.front().data.begin(), beat_bytes_, byte);
    burst.data.user = write_beats_.front().user;
    write_beats_.pop_front();
  }
  writes_.push_back(burst);
  if (stall_percent_ != 0) write_order_ = static_cast<WriteOrder>(rng_.below(3));
}

void AxiMemory::offer_beat(Cycle cycle, AxiReadData& beat) {
  const auto burst = pick_due(reads_, cycle);
  beat.valid = burst != reads_.end();
  if (!beat.valid) return;

  const int index = burst->next_beat++;
  beat = {.valid = true,
          .last = index == beats_ - 1,
          .error = index == burst->failing_beat,
          .id = burst->id,
          .user = burst->data.user};
  for (int i = 0; i < beat_bytes_; ++i) {
    const std::uint8_t byte = burst->data.bytes[index * beat_bytes_ + i];
    beat.data[i] = beat.error ? ~byte : byte;
  }
  if (beat.error) beat.user = ~beat.user;
  if (beat.last) reads_.erase(burst);
}

void AxiMemory::offer_response(Cycle cycle, AxiWriteResponse& response) {
  const auto burst = pick_due(writes_, cycle);
  response.valid = burst != writes_.end();
  if (!response.valid) return;

  contents_.set_line(burst->addr, burst->data);
  response = {true, failing_writes_.erase(burst->addr) != 0, burst->id};
  writes_.erase(burst);
}

}  // namespace txc
