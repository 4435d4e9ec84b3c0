#include "verif/debug/line_log.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "tb/machine/trace_fields.hpp"

namespace txc {
namespace {

std::string cache_name(int cache) {
  if (cache == CachedLine::kRegion) return "overflow";
  return cache == CachedLine::kL2 ? "L2" : fmt::format("L1 {}", cache);
}

std::string in_words(const CachedLine& line) {
  std::string text = line.name();
  if (line.tokens != Tokens{}) text += " with " + line.tokens.describe();
  if (line.sharers != 0) text += fmt::format(", sharers {:#b}", line.sharers);
  return text;
}

std::string_view in_words(Intent intent) {
  if (intent == Intent::kRepeat) return ", repeated";
  if (intent == Intent::kRollback) return ", to roll back";
  return intent == Intent::kEscape ? ", for a handler" : "";
}

std::string_view in_words(Origin origin) {
  if (origin == Origin::kRunning || origin == Origin::kStarving) return ", for a transaction";
  if (origin == Origin::kBackground) return ", in the background";
  return origin == Origin::kCommitter ? ", for a commit" : "";
}

std::string in_words(const Request& request) {
  std::string text = describe(request);
  if (request.op == Op::kCas)
    text += fmt::format(" {:#x}", truncate(request.expected, request.size));
  if (takes_value(request.op)) text += fmt::format(" {:#x}", truncate(request.data, request.size));
  return text.append(in_words(request.intent));
}

bool ends_transaction(Op op) {
  return op == Op::kCommit || op == Op::kMtxCommit || op == Op::kAbortAck;
}

}  // namespace

void LineLog::on_trace(Cycle /*cycle*/, const Trace& trace) {
  using Kind = Trace::Kind;
  if (had_versions_) {
    if (trace.kind == Kind::kLcvid) tell("ordering", fmt::format("LCVID is {}", trace.value));
    if (trace.kind == Kind::kAbort)
      tell("ordering", fmt::format("aborts all: {}", name_of(static_cast<Cause>(trace.value))));
  }
  if (line_of(trace.addr) != physical()) return;
  if (trace.kind == Kind::kLock) tell_lock(trace);
  if (trace.kind == Kind::kReply) tell_reply(trace);
  if (trace.kind == Kind::kGrant) {
    const auto grant = static_cast<GrantKind>(trace.slot);
    tell(cache_name(trace.unit), grant == GrantKind::kFill    ? "is sent " + carried_by(trace)
                                 : grant == GrantKind::kDone  ? "is told: done"
                                 : grant == GrantKind::kRetry ? "is told: ask again"
                                                              : "is told: memory has failed");
  }
  if (trace.kind == Kind::kHeld)
    tell(cache_name(trace.unit), "holds a probe until its commit ends");
  if (trace.kind == Kind::kDisplace) tell(cache_name(trace.unit), "replaces " + carried_by(trace));
  if (trace.kind == Kind::kNoRoom) tell("L2", "has no room for a version");
  if (trace.kind == Kind::kSla)
    tell(cache_name(trace.unit), fmt::format("SLA: {:#x} was {:#x}", trace.addr, trace.value));
  if (trace.kind == Kind::kGuess && trace.addr == physical())
    tell(cache_name(trace.unit), "predicts from stale data");
}

void LineLog::on_request(const Operation& operation) {
  if (!concerns(operation.request)) return;
  tell_changes();
  involved_.at(hart_of(operation)) = true;
  tell(fmt::format("core {}", hart_of(operation)), in_words(operation.request));
}

void LineLog::on_response(const Operation& operation) {
  const Op op = operation.request.op;
  bool& involved = involved_.at(hart_of(operation));
  const bool ends = ends_transaction(op) && std::exchange(involved, false);
  if (op == Op::kBegin) involved = false;
  if (!ends && !concerns(operation.request)) return;
  tell_changes();
  tell(fmt::format("core {}", hart_of(operation)),
       fmt::format("{} => {}", describe(operation.request), operation.outcome()));
}

void LineLog::on_cycle(Cycle /*cycle*/, const Inputs& inputs, const Outputs& outputs) {
  tell_changes();
  tell_memory(inputs.axi, outputs.axi);
  had_versions_ = view_.speculative_addresses().contains(line_);
  for (int hart = 0; hart < machine_.config().harts(); ++hart) {
    const std::optional<Cause> cause = machine_.pending_abort(hart);
    if (!std::exchange(aborted_.at(hart), cause.has_value()) && cause && involved_.at(hart))
      tell(fmt::format("core {}", hart), fmt::format("has aborted: {}", name_of(*cause)));
  }
}

bool LineLog::concerns(const Request& request) const {
  return has_address(request.op) && line_of(request.addr) == line_;
}

int LineLog::hart_of(const Operation& operation) const {
  return machine_.config().hart_of(operation.core, operation.request.hart);
}

// A grant has its tokens in home's form.
std::string LineLog::carried_by(const Trace& message) const {
  Trace as_held = message;
  if (message.kind == Trace::Kind::kGrant) as_held.unit = CachedLine::kL2;
  return in_words(CachedLine::from(as_held, machine_.config().protocol));
}

void LineLog::tell_lock(const Trace& lock) {
  const LockReason reason(lock);
  if (lock.value == 0) return tell("home", "is done");
  if (reason.origin == Origin::kRecall) return tell("home", "takes the line for a victim");
  tell("home", fmt::format("serves {} from L1 {}{}",
                           kRequestKindNames.at(static_cast<std::size_t>(reason.kind)), lock.unit,
                           in_words(reason.origin)));
}

void LineLog::tell_reply(const Trace& trace) {
  const ProbeReply reply(trace);
  std::vector<std::string> actions;
  if (CachedLine::from(trace, machine_.config().protocol).state != State::kI)
    actions.push_back("supplies " + carried_by(trace));
  if (reply.denied) actions.emplace_back("denies");
  if (reply.conflict) actions.emplace_back("finds a conflict");
  if (reply.kept) actions.emplace_back("keeps a copy");
  if (actions.empty()) actions.emplace_back("supplies nothing");
  tell(cache_name(trace.unit), fmt::format("is probed to {}: {}", reply.to_write ? "write" : "read",
                                           fmt::join(actions, ", ")));
}

void LineLog::tell_memory(const AxiInputs& in, const AxiOutputs& out) {
  if (in.r.valid && out.r_ready && in.r.id == read_id_) {
    if (in.r.error) tell("memory", "fails a beat");
    if (in.r.last) tell("memory", "has sent the line");
    if (in.r.last) read_id_.reset();
  }
  if (in.b.valid && out.b_ready && in.b.id == write_id_) {
    tell("memory", in.b.error ? "fails the write" : "has written the line");
    write_id_.reset();
  }
  if (out.ar.valid && in.ar_ready && out.ar.addr == physical()) {
    tell("memory", "is asked to read");
    read_id_ = out.ar.id;
  }
  if (out.aw.valid && in.aw_ready && out.aw.addr == physical()) {
    tell("memory", "is asked to write");
    write_id_ = out.aw.id;
  }
}

// Compares whole cycles. Report by report, a line that moves between ways would seem to vanish.
void LineLog::tell_changes() {
  std::map<int, std::vector<std::string>> lines;
  for (const auto& [cache, text] : held_) lines[cache];
  for (const CachedLine& line : view_.holders(physical()))
    lines[line.cache].push_back(in_words(line));
  for (auto& [cache, names] : lines) {
    std::ranges::sort(names);
    const std::string now = names.empty() ? "I" : fmt::format("{}", fmt::join(names, "; "));
    std::string& before = held_.try_emplace(cache, "I").first->second;
    if (now != before) tell(cache_name(cache), fmt::format("{} -> {}", before, now));
    before = now;
  }
}

void LineLog::tell(std::string_view who, std::string_view what) {
  fmt::print(out_, "{:>8}  {:#x}  {:<8}  {}\n", machine_.cycle(), line_, who, what);
}

}  // namespace txc
