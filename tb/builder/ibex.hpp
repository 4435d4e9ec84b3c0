// Ibex, the SoC's core, whose sources are a Python package and no part of txcache.
#pragma once

#include "tb/builder/snapshot.hpp"

namespace txc {

// The files that `list`, the text of rtl/soc/ibex.f, names; the headers in its include folders; and
// a files.f for them all. They are in $IBEX, or else where Python has the package. Throws
// InputError if they are not there.
Snapshot read_ibex(const std::string& list);

}  // namespace txc
