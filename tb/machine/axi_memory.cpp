#include "tb/machine/axi_memory.hpp"

#include <algorithm>

namespace txc {

AxiMemory::AxiMemory(const Config& config, std::uint64_t seed)
    : latency_(config.memory.latency),
      stall_percent_(config.stalls),
      beat_bytes_(config.axi_beat_bytes()),
      keeps_user_bits_(config.traits().has_tokens && !config.has_token_table()),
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

template <typename Burst>
typename std::vector<Burst>::iterator AxiMemory::pick_due(std::vector<Burst>& bursts, Cycle cycle) {
  const auto is_due = [cycle](const Burst& burst) { return burst.due <= cycle; };
  auto chosen = std::ranges::find_if(bursts, is_due);
  if (chosen == bursts.end() || stalls()) return bursts.end();
  for (auto other = std::next(chosen); stall_percent_ != 0 && other != bursts.end(); ++other) {
    if (is_due(*other) && rng_.one_in(2)) chosen = other;
  }
  return chosen;
}

void AxiMemory::take_read(Cycle cycle, const AxiAddress& address) {
  const Addr line = line_of(address.addr);
  Read read{address, due_after(cycle), contents_.line(line)};
  if (failing_reads_.erase(line) != 0 || unreadable_.contains(line))
    read.failing_beat = rng_.below(address.len + 1);
  reads_.push_back(read);
}

void AxiMemory::take_write(Cycle cycle, const AxiOutputs& out, const AxiInputs& in) {
  if (out.aw.valid && in.aw_ready) write_addresses_.push_back(out.aw);
  if (out.w.valid && in.w_ready) write_beats_.push_back(out.w);
  if (write_addresses_.empty() || write_beats_.size() <= write_addresses_.front().len) return;

  const auto end = write_beats_.begin() + write_addresses_.front().len + 1;
  writes_.push_back({write_addresses_.front(), due_after(cycle), {write_beats_.begin(), end}});
  write_addresses_.pop_front();
  write_beats_.erase(write_beats_.begin(), end);
  if (stall_percent_ != 0) write_order_ = static_cast<WriteOrder>(rng_.below(3));
}

// Where in its line the first byte lane of a beat lies.
int AxiMemory::offset_of(const AxiAddress& address, int beat) const {
  return (static_cast<int>(address.addr % kLineBytes) / beat_bytes_ + beat) * beat_bytes_;
}

void AxiMemory::offer_beat(Cycle cycle, AxiReadData& beat) {
  const auto read = pick_due(reads_, cycle);
  beat.valid = read != reads_.end();
  if (!beat.valid) return;

  const AxiAddress& address = read->address;
  const int index = read->next_beat++;
  beat = {.valid = true,
          .last = index == address.len,
          .error = index == read->failing_beat,
          .id = address.id,
          .user = read->data.user};
  // The lanes that a narrow beat does not use have garbage too.
  const int first_lane = static_cast<int>(address.addr) & (beat_bytes_ - 1);
  for (int lane = 0; lane < beat_bytes_; ++lane) {
    const bool is_used = lane >= first_lane && lane < first_lane + (1 << address.size);
    const std::uint8_t byte = read->data.bytes[offset_of(address, index) + lane];
    beat.data[lane] = beat.error || !is_used ? ~byte : byte;
  }
  if (beat.error) beat.user = ~beat.user;
  if (beat.last) reads_.erase(read);
}

void AxiMemory::offer_response(Cycle cycle, AxiWriteResponse& response) {
  const auto write = pick_due(writes_, cycle);
  response.valid = write != writes_.end();
  if (!response.valid) return;

  const AxiAddress& address = write->address;
  LineData data = contents_.line(address.addr);
  for (int index = 0; index <= address.len; ++index) {
    const AxiWriteData& beat = write->beats[index];
    for (int lane = 0; lane < beat_bytes_; ++lane) {
      if ((beat.strobes >> lane & 1) != 0)
        data.bytes[offset_of(address, index) + lane] = beat.data[lane];
    }
    if (keeps_user_bits_) data.user = beat.user;
  }
  contents_.set_line(address.addr, data);
  response = {true, failing_writes_.erase(line_of(address.addr)) != 0, address.id};
  writes_.erase(write);
}

}  // namespace txc
