#include "verif/checkers/io/fetch_checker.hpp"

#include <fmt/format.h>

#include <utility>

namespace txc {

void FetchChecker::on_response(const Operation& operation) {
  if (operation.core != machine_.config().io_port() || !is_escape(operation.request)) return;
  Loads& loads = loads_[machine_.pages().physical(operation.request.addr)];
  if (operation.status == Status::kOk) loads.values[operation.data] = operation.start;
  if (operation.status == Status::kError) loads.last_error = operation.start;
}

void FetchChecker::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  for (int core = 0; core < std::ssize(ports_); ++core) {
    const FetchReq& in = inputs.io.fetch.at(core);
    const FetchRsp& out = outputs.io.fetch.at(core);
    Port& port = ports_[core];
    if (out.valid != 0) check(cycle, core, out);
    if (in.invalidate != 0) port.invalidated = cycle;
    if (in.valid != 0 && out.ready != 0) {
      if (port.outstanding) throw Failure({cycle, core}, "fetch", "one at a time", "two");
      port.outstanding = {static_cast<Addr>(in.addr / 8 * 8), cycle, port.invalidated};
    }

    // The watchdog times the loads of the I/O L1.
    const bool waits = out.valid == 0 && (port.outstanding || in.valid != 0);
    if (!waits || machine_.is_in_use(machine_.config().io_port())) port.last_progress = cycle;
    if (cycle - port.last_progress > kLongestPortDelay) {
      throw Failure({cycle, core}, "deadlock of a fetch", "a response",
                    fmt::format("nothing since cycle {}", port.last_progress));
    }
  }
}

void FetchChecker::check(Cycle cycle, int core, const FetchRsp& response) {
  const std::optional<Fetch> fetch = std::exchange(ports_[core].outstanding, std::nullopt);
  if (!fetch) throw Failure({cycle, core}, "fetch", "no response without a request", "one");
  const Loads& loads = loads_[fetch->word];
  const auto load = loads.values.find(response.data);
  if (response.error != 0 ? loads.last_error > fetch->start
                          : load != loads.values.end() && load->second > fetch->invalidated)
    return;
  throw Failure({cycle, core, fetch->word}, fmt::format("fetch {:#x}", fetch->word),
                fmt::format("what has been loaded since cycle {}", fetch->invalidated),
                response.error != 0 ? "error" : fmt::format("{:#x}", response.data));
}

}  // namespace txc
