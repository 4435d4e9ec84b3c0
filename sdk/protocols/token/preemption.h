// Where a handler may be switched out. Each of its unbounded loops has a preemption point, after
// the step that it has just made.
//
// A thread that is switched out holds nothing that another must wait for. Before it yields, its
// handler frees any lock and any busy line, and lets stopped harts go on. The switch then leaves
// the end of its attempt to whoever needs it first.
#pragma once

#include "hart.h"

// The handler should free what it holds, and call txc_yield.
static inline bool txc_switch_is_due(struct txc_thread* self) {
  if (!txc_platform_switch_is_due(self->hart) || !self->machine->preempts) return false;
  return self->points_passed++ >= self->grace;
}

// Returns once the thread runs again, on any hart. A rival may have adopted its attempt by then.
void txc_yield(struct txc_thread* self);

static inline void txc_preemption_point(struct txc_thread* self) {
  if (txc_switch_is_due(self)) txc_yield(self);
}

// For a handler that has had to do work again because it was switched out. Each call lets it pass
// eight times as many points before it yields, so that it gets through however short the quantum
// is.
static inline void txc_extend_grace(struct txc_thread* self) { self->grace = 8 * self->grace + 7; }

// Waits between two polls, with nothing held. `misses` starts at 0.
static inline void txc_spin(struct txc_thread* self, int* misses) {
  txc_back_off(self, misses);
  txc_preemption_point(self);
}
