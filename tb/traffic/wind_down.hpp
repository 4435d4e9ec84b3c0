// The end of a run, done through the core ports like everything else.
#pragma once

#include "tb/machine/cache_view.hpp"
#include "tb/machine/machine.hpp"

namespace txc {

// Aborts any open transaction, and leaves no abort pending.
void abort_transactions(Machine& machine);

// Sends every line that `view` shows in a cache to memory. No transaction may be open.
void flush_caches(Machine& machine, const CacheView& view);

}  // namespace txc
