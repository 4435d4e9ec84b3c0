// Checks the fetch ports. A fetch must return what a load of the I/O L1 has read from its word, and
// that load must be younger than the core's last invalidate. The golden model checks those loads.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "tb/machine/machine.hpp"

namespace txc {

class FetchChecker final : public Observer {
 public:
  explicit FetchChecker(const Machine& machine)
      : machine_(machine), ports_(machine.config().cores) {}

  void on_response(const Operation& operation) override;
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  struct Fetch {
    Addr word = 0;
    Cycle start = 0;
    Cycle invalidated = 0;  // when the last invalidate before it came
  };

  struct Port {
    std::optional<Fetch> outstanding;
    Cycle invalidated = 0;
    Cycle last_progress = 0;
  };

  struct Loads {
    std::map<std::uint64_t, Cycle> values;  // each with the start of the last load to read it
    std::optional<Cycle> last_error;
  };

  void check(Cycle cycle, int core, const FetchRsp& response);

  const Machine& machine_;
  std::vector<Port> ports_;
  std::unordered_map<Addr, Loads> loads_;  // by word
};

}  // namespace txc
