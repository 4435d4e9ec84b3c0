// The slow end of an attempt: undoing its stores if it has aborted, and releasing its tokens. One
// thread at a time has that work. A switch leaves what remains of it in the attempt's descriptor,
// where the owner or a rival takes it up.
#pragma once

#include "thread.h"

// All that an abort of the thread's own attempt would leave to do.
struct txc_remains txc_own_remains(const struct txc_thread* self);

// Ends the thread's own attempt, with the help of others if it is switched out. Returns true if it
// has not been: the hart then still knows of the attempt, and the caller must publish its end.
bool txc_end_own_attempt(struct txc_thread* self, bool has_committed);

// If the attempt, as just read, is switched out, goes on with its end until that is done or this
// thread is switched out. The caller must have signalled an attempt that may still commit.
void txc_adopt(struct txc_thread* self, const struct txc_descriptor* attempt);
