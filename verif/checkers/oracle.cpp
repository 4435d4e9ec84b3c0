#include "verif/checkers/oracle.hpp"

#include <fmt/format.h>

#include "tb/machine/token_table.hpp"

namespace txc {
namespace {

std::string describe_notice(std::optional<Cause> notice) {
  return notice ? fmt::format("abort {}", name_of(*notice)) : "none";
}

}  // namespace

void Oracle::on_response(const Operation& operation) {
  if (!is_forwarded(operation)) check_order(operation);
  // The scheduler has a checker of its own.
  const bool scheduled = is_scheduler_op(operation.request.op) || operation.must_wait();
  if (!(scheduled && machine_.config().schedules())) judge(operation);
}

void Oracle::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  if (outputs.axi.ar.valid && inputs.axi.ar_ready)
    reading_[outputs.axi.ar.id] =
        machine_.pages().virtual_of(TokenTable(machine_.config()).line_for(outputs.axi.ar.addr));
  if (inputs.axi.r.valid && inputs.axi.r.error) failed_reads_[reading_[inputs.axi.r.id]] = cycle;
  region_is_unreadable_ = outputs.read_error;

  for (int hart = 0; hart < machine_.config().harts(); ++hart) {
    const std::optional<Cause> seen = machine_.pending_abort(hart);
    const std::optional<Cause> expected = expected_notice(hart, seen);
    if (seen != expected)
      throw Failure({cycle, hart}, "abort notice", describe_notice(expected),
                    describe_notice(seen));
  }
}

void Oracle::judge(const Operation& operation) {
  if (operation.is_irrevocable()) {
    require_irrevocable(operation, "no transaction is open");
  } else if (!is_well_formed(operation.request) || operation.request.op == Op::kPeek) {
    require(operation, Status::kError,
            is_misaligned(operation.request) ? "it is misaligned" : "the protocol lacks it");
  } else if (took_effect(operation)) {
    scoreboard_.plain(operation);
  }
}

void Oracle::require(const Operation& operation, Status status, std::string_view reason) {
  if (operation.status == status) return;
  throw operation.failure(fmt::format("{} ({})", name_of(status), reason), operation.outcome());
}

bool Oracle::excuses_error(Addr addr, Cycle start) {
  if (region_is_unreadable_) return true;
  const auto failed = failed_reads_.find(line_of(addr));
  if (failed == failed_reads_.end() || failed->second < start) return false;
  failed_reads_.erase(failed);
  return true;
}

bool Oracle::took_effect(const Operation& operation) {
  if (operation.status == Status::kError &&
      (is_access(operation.request.op) || region_is_unreadable_) &&
      excuses_error(operation.request.addr, operation.start)) {
    return false;
  }
  require(operation, Status::kOk, "nothing stands in its way");
  const Traits& traits = machine_.config().traits();
  if (operation.request.op == Op::kInvalidate && !traits.has_tokens && !traits.keeps_versions)
    scoreboard_.revert(operation, machine_.memory().contents().line(operation.request.addr));
  return is_access(operation.request.op);
}

// Operations on one line are answered in order, and nothing passes a barrier.
void Oracle::check_order(const Operation& operation) const {
  for (const Operation& older : machine_.outstanding(operation.core)) {
    if (older.start > operation.start) return;
    if (older.is_barrier() || operation.is_barrier() ||
        line_of(older.request.addr) == line_of(operation.request.addr)) {
      throw Failure(operation.place(operation.end), "order of responses",
                    describe(older.request) + fmt::format(" of cycle {} first", older.start),
                    describe(operation.request) + fmt::format(" of cycle {}", operation.start));
    }
  }
}

}  // namespace txc
