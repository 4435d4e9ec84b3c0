#include "preemption.h"

TXC_RARE void txc_yield(struct txc_thread* self) {
  txc_count(self, TXC_TOKENS_PREEMPTIONS);
  txc_let_others_go(self);
  txc_fence(self);
  txc_platform_yield(self->hart);
  self->resumed = txc_platform_clock(self->hart);
  self->points_passed = 0;
  ++self->yields;
}
