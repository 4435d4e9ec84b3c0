// Performs a load, a store or an atomic that has trapped: for the token handlers, or so that the
// lock's undo log has it.
#include "runtime.h"

struct instruction {
  uint32_t length;
  bool stores;
  bool is_signed;
  uint32_t size;
  uint32_t value_register;
  uint32_t misalignment;  // the address's offset in its word
};

static struct instruction decode(const struct frame* frame) {
  const uint16_t* halves = (const uint16_t*)frame->pc;
  const uint32_t low = halves[0];
  struct instruction in = {.length = 2, .stores = low >> 15, .size = 4};
  uint32_t base = kSp;
  uint32_t offset = 0;  // a compressed instruction's is a multiple of 4
  if (low % 4 == 0) {   // C.LW and C.SW
    base = 8 + (low >> 7 & 7);
    in.value_register = 8 + (low >> 2 & 7);
  } else if (low % 4 == 2) {  // C.LWSP and C.SWSP
    in.value_register = low >> (in.stores ? 2 : 7) & 31;
  } else {
    const uint32_t word = (uint32_t)halves[1] << 16 | low;
    in = (struct instruction){4, word >> 5 & 1, !(word >> 14 & 1), 1 << (word >> 12 & 3), 0, 0};
    in.value_register = word >> (in.stores ? 20 : 7) & 31;
    base = word >> 15 & 31;
    offset = word >> (in.stores ? 7 : 20);
  }
  in.misalignment = ((base == 0 ? 0 : frame->x[base]) + offset) % 4;
  return in;
}

// What the bridge makes of the bus's request for these bytes of a word.
static struct txc_request request_for(const struct frame* frame, bool stores, txc_addr word,
                                      uint32_t bytes, uint32_t data) {
  static const uint8_t kSizes[16] = {
      [1] = 1, [2] = 1, [4] = 1, [8] = 1, [3] = 2, [12] = 2, [15] = 4};
  static const uint8_t kOffsets[16] = {[2] = 1, [4] = 2, [8] = 3, [12] = 2};
  static const uint8_t kAtomics[] = {
      [TXC_ALIAS_SWAP] = TXC_OP_SWAP, [TXC_ALIAS_ADD] = TXC_OP_ADD, [TXC_ALIAS_AND] = TXC_OP_AND,
      [TXC_ALIAS_OR] = TXC_OP_OR,     [TXC_ALIAS_XOR] = TXC_OP_XOR, [TXC_ALIAS_CAS] = TXC_OP_CAS};
  struct txc_request request = {.op = stores ? TXC_OP_STORE : TXC_OP_LOAD,
                                .size = kSizes[bytes] != 0 ? kSizes[bytes] : 4,
                                .addr = word + kOffsets[bytes],
                                .data = stores ? data >> 8 * kOffsets[bytes] : 0};
  const uint32_t alias = (word - TXC_RAM_BASE) >> TXC_RAM_BITS;
  if (alias != TXC_ALIAS_NONE && alias <= TXC_ALIAS_CAS) {
    request.op = kAtomics[alias];
    request.addr -= alias << TXC_RAM_BITS;
    request.data = frame->data;
    request.expected = frame->expected;
  } else if (stores && kSizes[bytes] == 0) {
    request.op = TXC_OP_STORE_BYTES;
    request.expected = bytes;
  }
  return request;
}

static struct txc_response perform_logged(const struct txc_request* request) {
  const bool logs = (TXC_BRIDGE(MODE) & TXC_MODE_TRAP_WRITES) != 0 && txc_is_write(request->op);
  if (logs) __txc_log_write(request);
  return perform(request);
}

bool __txc_emulate_access(struct frame* frame) {
  const bool was_sent = !txc_bridge_outcome_unsent(TXC_BRIDGE(OUTCOME));
  const struct txc_response trap = __txc_last_response();
  const struct instruction in = decode(frame);
  const uint32_t shift = 8 * in.misalignment;
  const uint32_t bytes = ((1U << in.size) - 1) << in.misalignment;
  uint64_t data = (uint64_t)(in.value_register == 0 ? 0 : frame->x[in.value_register]) << shift;

  // A misaligned access may have two halves. If the second has trapped, mtval has its word.
  const txc_addr trapped = READ_CSR(mtval);
  const uint32_t first = trapped % 4 != in.misalignment;
  uint64_t loaded = 0;
  for (uint32_t step = 0; step < 2; step++) {
    const uint32_t half = first ^ step;
    const uint32_t its_bytes = bytes >> 4 * half & 15;
    if (its_bytes == 0 || (in.stores && half < first)) continue;
    const txc_addr word = trapped - trapped % 4 + 4 * (half - first);
    const struct txc_request request =
        request_for(frame, in.stores, word, its_bytes, half ? data >> 32 : data);
    const struct txc_response done =
        step == 0 && was_sent ? __txc_tokens_resume(&request, trap) : perform_logged(&request);
    if (done.status != TXC_STATUS_OK) return false;
    const uint32_t lanes = (uint32_t)done.data << 8 * (request.addr % 4);
    loaded |= half ? (uint64_t)lanes << 32 : lanes;
  }

  const uint32_t spare = 32 - 8 * in.size;
  const uint32_t value = (uint32_t)(loaded >> shift) << spare;
  if (!in.stores && in.value_register != 0)
    frame->x[in.value_register] =
        in.is_signed ? (uint32_t)((int32_t)value >> spare) : value >> spare;
  frame->pc += in.length;
  return true;
}
