#include "verif/protocols/checks.hpp"

namespace txc {

// [[[cog cpp.registry("verif/protocols", "checks") ]]]
// NOLINTBEGIN(readability-redundant-declaration): the linter reads all sources as one
const Checks& besteffort_checks();
const Checks& dptm_checks();
const Checks& hmtx_checks();
const Checks& litetm_checks();
const Checks& moesi_checks();
const Checks& rtm_checks();
const Checks& tokentm_checks();
// NOLINTEND(readability-redundant-declaration)

const Checks& checks_of(Protocol protocol) {
  constexpr std::array kRegistry = {moesi_checks,   hmtx_checks,   besteffort_checks, dptm_checks,
                                    tokentm_checks, litetm_checks, rtm_checks};
  return kRegistry.at(static_cast<std::size_t>(protocol))();
}
// [[[end]]]

}  // namespace txc
