// What the conflict resolver needs of transaction.c.
#pragma once

#include "thread.h"

// Rolls back a parked attempt that the caller has marked as ending, on behalf of its thread.
void txc_undo_parked(struct txc_thread* self, const struct txc_descriptor* parked);
