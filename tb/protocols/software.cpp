#include "tb/protocols/software.hpp"

#include "tb/machine/machine.hpp"
#include "tb/traffic/traffic_mix.hpp"

namespace txc {
namespace {

class PlainTraffic final : public Traffic {
 public:
  PlainTraffic(Machine& machine, TrafficMix& mix) : machine_(machine), mix_(mix) {}

  void change() override {}
  void step() override {
    for (int core = 0; core < machine_.config().cores; ++core) {
      if (mix_.issues(machine_.unanswered(core))) machine_.issue(core, mix_.next(core));
    }
  }

 private:
  Machine& machine_;
  TrafficMix& mix_;
};

const Software& plain_software() {
  static const Software kSoftware;
  return kSoftware;
}

}  // namespace

std::unique_ptr<Traffic> Software::make_traffic(Machine& machine, TrafficMix& mix,
                                                Rng& /*rng*/) const {
  return std::make_unique<PlainTraffic>(machine, mix);
}

// [[[cog cpp.registry("tb/protocols", "software") ]]]
// NOLINTBEGIN(readability-redundant-declaration): the linter reads all sources as one
const Software& besteffort_software();
const Software& dptm_software();
const Software& hmtx_software();
const Software& litetm_software();
const Software& tokentm_software();
// NOLINTEND(readability-redundant-declaration)

const Software& software_of(Protocol protocol) {
  constexpr std::array kRegistry = {plain_software,     hmtx_software,    besteffort_software,
                                    dptm_software,      tokentm_software, litetm_software,
                                    besteffort_software};
  return kRegistry.at(static_cast<std::size_t>(protocol))();
}
// [[[end]]]

}  // namespace txc
