#include "descriptor.h"

enum {
  kBeganOffset = 8,
  kAgeOffset = 16,
  kWritesOffset = 24,
  kTokensOffset = 32,
  kWishOffset = 40,
  kHandoverOffset = 48
};

static uint64_t state_word(const struct txc_descriptor* descriptor, enum txc_attempt_state state) {
  return (uint64_t)descriptor->attempt << TXC_STATE_BITS | state;
}

static struct txc_descriptor descriptor_in(uint64_t word, int thread) {
  return (struct txc_descriptor){
      .attempt = (uint32_t)(word >> TXC_STATE_BITS), .thread = thread, .state = (uint8_t)word};
}

struct txc_descriptor txc_read_descriptor(struct txc_thread* self, int thread) {
  return descriptor_in(txc_load(self, txc_descriptor_of(self->machine, thread)), thread);
}

struct txc_descriptor txc_poll_descriptor(struct txc_thread* self, int thread) {
  return descriptor_in(txc_poll(self, txc_descriptor_of(self->machine, thread)), thread);
}

uint64_t txc_read_times(struct txc_thread* self, struct txc_descriptor* descriptor) {
  const txc_place addr = txc_descriptor_of(self->machine, descriptor->thread);
  const uint64_t began = txc_load(self, addr + kBeganOffset);
  descriptor->age = txc_load(self, addr + kAgeOffset);
  return began;
}

struct txc_remains txc_read_remains(struct txc_thread* self, int thread) {
  const txc_place addr = txc_descriptor_of(self->machine, thread);
  const uint64_t writes = txc_load(self, addr + kWritesOffset);
  const uint64_t tokens = txc_load(self, addr + kTokensOffset);
  return (struct txc_remains){.writes = (uint32_t)writes,
                              .merged = writes >> 32,
                              .next_token = (uint32_t)tokens,
                              .tokens = tokens >> 32};
}

void txc_publish_remains(struct txc_thread* self, int thread, struct txc_remains remains) {
  const txc_place addr = txc_descriptor_of(self->machine, thread);
  txc_store(self, addr + kWritesOffset, (uint64_t)remains.merged << 32 | remains.writes);
  txc_store(self, addr + kTokensOffset, (uint64_t)remains.tokens << 32 | remains.next_token);
}

void txc_publish_times(struct txc_thread* self, uint64_t began) {
  const txc_place addr = txc_descriptor_of(self->machine, self->descriptor.thread);
  txc_store(self, addr + kBeganOffset, began);
  txc_store(self, addr + kAgeOffset, self->descriptor.age);
}

void txc_publish_state(struct txc_thread* self, const struct txc_descriptor* descriptor,
                       enum txc_attempt_state state) {
  txc_store(self, txc_descriptor_of(self->machine, descriptor->thread),
            state_word(descriptor, state));
}

bool txc_change_state(struct txc_thread* self, const struct txc_descriptor* descriptor,
                      enum txc_attempt_state from, enum txc_attempt_state to) {
  return txc_compare_and_swap(self, txc_descriptor_of(self->machine, descriptor->thread),
                              state_word(descriptor, from), state_word(descriptor, to));
}

// A pin lasts for one instruction, so the wait needs no preemption point.
static TXC_RARE void await_unpinning(struct txc_thread* self) {
  for (int misses = 0;
       txc_poll_descriptor(self, self->descriptor.thread).state == TXC_ATTEMPT_PINNED;)
    txc_back_off(self, &misses);
}

// Only a narrowing needs a pin.
void txc_leave_running(struct txc_thread* self, enum txc_attempt_state next) {
  const struct txc_descriptor* own = &self->descriptor;
  if (!self->machine->narrows) txc_publish_state(self, own, next);
  while (self->machine->narrows && !txc_change_state(self, own, own->state, next))
    await_unpinning(self);
}

// ---- Handovers

static uint64_t handover_word(const struct txc_descriptor* loser, txc_addr line) {
  return (uint64_t)loser->attempt << 32 | line;
}

void txc_publish_wish(struct txc_thread* self, int loser, txc_addr line) {
  txc_store(self, txc_descriptor_of(self->machine, loser) + kWishOffset, line);
}

txc_addr txc_read_wish(struct txc_thread* self) {
  return txc_load(self, txc_descriptor_of(self->machine, self->descriptor.thread) + kWishOffset);
}

void txc_publish_handover(struct txc_thread* self, txc_addr line) {
  txc_store(self, txc_descriptor_of(self->machine, self->descriptor.thread) + kHandoverOffset,
            handover_word(&self->descriptor, line));
}

bool txc_has_handed_over(struct txc_thread* self, const struct txc_descriptor* loser,
                         txc_addr line) {
  return txc_load(self, txc_descriptor_of(self->machine, loser->thread) + kHandoverOffset) ==
         handover_word(loser, line);
}
