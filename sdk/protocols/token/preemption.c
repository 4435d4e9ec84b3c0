#include "preemption.h"

void txc_yield(struct txc_thread* self) {
  txc_count(self, TXC_TOKENS_PREEMPTIONS);
  txc_let_others_go(self);
  txc_fence(self);
  const uint64_t left = txc_platform_clock(self->hart);
  txc_platform_yield(self->hart);
  self->resumed = txc_platform_clock(self->hart);
  self->cycles_away += self->resumed - left;
  self->points_passed = 0;
  ++self->yields;
}
