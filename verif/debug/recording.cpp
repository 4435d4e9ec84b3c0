#include "verif/debug/recording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "tb/machine/token_table.hpp"

namespace txc {
namespace {

constexpr std::size_t kRecordingLength = 1 << 17;

// In a recording each thread's range of PCs is just 0, so this PC is an interrupt handler's.
constexpr Addr kInterruptPc = 1;

bool moves_thread_on(Op op) {
  return (op >= Op::kBegin && op <= Op::kAbort) || (op >= Op::kMtxBegin && op <= Op::kMtxAbort);
}

// The request as a scenario would state it; or nothing, if the language has no such step.
std::optional<Request> as_step(Request request) {
  const Op op = request.op;

  const bool has_register = op == Op::kRegRead || op == Op::kRegWrite;
  if (op == Op::kBind || (has_register && request.addr >= kRegisterNames.size()) ||
      (op == Op::kForfeit && request.data >= kMaxCores)) {
    return std::nullopt;
  }
  request.data = truncate(request.data, request.size);
  request.expected = truncate(request.expected, request.size);
  return request;
}

class ScenarioWriter {
 public:
  void write(const RecordedStep& step) {
    if (step.gap != 0) statements_ += fmt::format("wait {}\n", step.gap);
    const Request& request = step.request;
    bool& switched_out = switched_out_.at(step.thread);
    if (step.fails_read) {
      statements_ += fmt::format("fail read {}\n", address(request.addr));
    } else if (step.source == RecordedStep::kDma) {
      statements_ += fmt::format("dma {} & => any\n", operation(request));
    } else if (step.source == RecordedStep::kDmaResume) {
      statements_ += "dma resume\n";
    } else if (step.source == RecordedStep::kFetch) {
      if (switched_out) return;
      statements_ += fmt::format("t{0} fence_i\nt{0} fetch {1} & => any\n", step.thread,
                                 address(request.addr));
    } else if (switched_out) {
      switched_out = request.op != Op::kRestore;
      if (!switched_out) statements_ += fmt::format("t{0} switch_in {0} &\n", step.thread);
    } else if (request.op == Op::kSave) {
      switched_out = true;
      statements_ += fmt::format("t{} {} &\n", step.thread,
                                 request.data == kPreempts ? "preempt" : "switch_out");
    } else if (request.op != Op::kRestore) {
      if (has_address(request.op) && std::exchange(pcs_.at(step.thread), request.pc) != request.pc)
        statements_ += fmt::format("t{} pc {}\n", step.thread, request.pc);
      statements_ +=
          fmt::format("t{} {}{}{} => any\n", step.thread, is_escape(request) ? "escape " : "",
                      operation(request), step.background ? " &" : "");
    }
  }

  [[nodiscard]] std::string text() const { return names_ + statements_; }

 private:
  std::string address(Addr addr) {
    const std::size_t count = lines_.size();
    const std::string name =
        count < 26 ? fmt::format("{:c}", 'A' + static_cast<int>(count)) : fmt::format("L{}", count);
    const auto [line, is_new] = lines_.emplace(line_of(addr), name);
    if (is_new) names_ += fmt::format("let {} = {:#x}\n", name, line->first);
    return addr == line->first ? line->second
                               : fmt::format("{}+{}", line->second, addr % kLineBytes);
  }

  std::string operation(const Request& request) {
    const Op op = request.op;
    std::string text(name_of(op));
    if (is_access(op) && request.size != 8) text += std::to_string(request.size);
    if (has_address(op)) text += " " + address(request.addr);
    if (op == Op::kRegRead || op == Op::kRegWrite) text = describe(request);
    if (op == Op::kCas) text += fmt::format(" {:#x}", request.expected);
    if (op == Op::kStoreBytes) text += fmt::format(" {:#x}", strobes_of(request));
    if (takes_value(op) || op == Op::kRegWrite || op == Op::kMtxInit || op == Op::kMtxBegin)
      text += request.data < 256 ? fmt::format(" {}", request.data)
                                 : fmt::format(" {:#x}", request.data);
    if (op == Op::kForfeit) text += fmt::format(" t{}", request.data);
    if (op == Op::kBegin && (request.data & kRetry) != 0) text += " retry";
    return text;
  }

  std::string names_;
  std::string statements_;
  std::map<Addr, std::string> lines_;
  std::array<Addr, kMaxCores> pcs_{};
  std::array<bool, kMaxCores> switched_out_{};
};

}  // namespace

RecordedSteps Recording::tail(std::size_t count) const {
  const auto cut = steps.end() - static_cast<std::ptrdiff_t>(std::min(count, steps.size()));
  std::map<int, RecordedStep> last_moves;
  for (auto step = steps.begin(); step != cut; ++step) {
    if (moves_thread_on(step->request.op)) last_moves[step->thread] = *step;
  }
  RecordedSteps tail = setup;
  for (const auto& [thread, step] : last_moves) {
    if (step.request.op == Op::kBegin || step.request.op == Op::kMtxBegin)
      tail.push_back({.thread = thread, .request = step.request});
  }
  tail.insert(tail.end(), cut, steps.end());

  // The VIDs of the flight that is cut start again from 1.
  const std::uint64_t committed = cut == steps.end() ? 0 : cut->lcvid;
  const auto next_flight =
      std::find_if(tail.end() - (steps.end() - cut), tail.end(),
                   [&](const RecordedStep& step) { return std::cmp_less(step.lcvid, committed); });
  for (RecordedStep& step : std::span(tail.begin(), next_flight)) {
    if (step.request.op == Op::kMtxBegin)
      step.request.data -= std::min(step.request.data, committed);
  }
  return tail;
}

std::string to_scenario(std::span<const RecordedStep> steps) {
  ScenarioWriter writer;
  for (const RecordedStep& step : steps) writer.write(step);
  return writer.text();
}

TrafficRecorder::TrafficRecorder(Machine& machine, Recording& recording)
    : machine_(machine),
      recording_(recording),
      to_ports_(machine.ports(), *this),
      to_machine_(machine, watcher_) {
  pc_ranges_.fill({0, ~Addr{0}});
  machine.ports().settle();
  last_issue_ = machine.cycle();
}

void TrafficRecorder::on_issue(int port, const Request& request) {
  std::optional<Request> step = as_step(request);
  if (!step || takes_for_setup(port, request)) return;
  const auto [low, high] = pc_ranges_.at(port);
  step->pc = request.pc < low || request.pc > high ? kInterruptPc : 0;
  add({.thread = port, .request = *step});
}

void TrafficRecorder::add(RecordedStep step) {
  step.gap = machine_.cycle() - std::exchange(last_issue_, machine_.cycle());
  step.lcvid = lcvid_;
  recording_.steps.push_back(step);
  if (recording_.steps.size() > kRecordingLength) recording_.steps.pop_front();
}

bool TrafficRecorder::takes_for_setup(int port, const Request& request) {
  if (!machine_.config().traits().keeps_versions) return false;
  const auto sets = [&](Register which) {
    return request.op == Op::kRegWrite && request.addr == static_cast<Addr>(which);
  };
  if (sets(Register::kPcLow)) pc_ranges_.at(port).first = request.data;
  if (sets(Register::kPcHigh)) pc_ranges_.at(port).second = request.data;
  if (sets(Register::kPcHigh) || request.op == Op::kMtxInit) {
    const RecordedStep step{port,
                            sets(Register::kPcHigh) ? reg_write(Register::kPcHigh, 0) : request};
    if (std::ranges::count(recording_.setup, step) == 0) recording_.setup.push_back(step);
    return true;
  }
  return sets(Register::kPcLow);
}

void TrafficRecorder::on_response(const Operation& operation) {
  if (operation.status != Status::kOk) return;
  if (operation.request.op == Op::kMtxCommit) ++lcvid_;
  if (operation.request.op == Op::kMtxReset) lcvid_ = 0;
}

// The fault is inserted as late as possible, so that it does not hit an earlier read of the line.
void TrafficRecorder::note_read_error(const Read& read) {
  if (read.line >= kRuntimeBase) return;
  auto next = recording_.steps.end();
  for (Cycle issued = last_issue_; next != recording_.steps.begin() && issued >= read.cycle;)
    issued -= (--next)->gap;
  recording_.steps.insert(next,
                          {.request = {.addr = read.line}, .fails_read = true, .lcvid = lcvid_});
}

// A fetch's miss loads each word of its line, and has its core in the high bits of the ID.
void TrafficRecorder::MachineWatcher::on_request(const Operation& operation) {
  const Request& request = operation.request;
  if (operation.core < recorder.machine_.config().cores) return;
  if (!is_escape(request)) {
    recorder.add({.request = request, .source = RecordedStep::kDma});
  } else if (request.addr % kLineBytes == 0) {
    recorder.add({.thread = operation.id / 8, .request = request, .source = RecordedStep::kFetch});
  }
}

void TrafficRecorder::MachineWatcher::on_cycle(Cycle cycle, const Inputs& inputs,
                                               const Outputs& outputs) {
  if (inputs.io.dma_resume != 0) recorder.add({.request = {}, .source = RecordedStep::kDmaResume});
  const AxiReadData& beat = inputs.axi.r;
  if (beat.valid && beat.error && outputs.axi.r_ready)
    recorder.note_read_error(reading.at(beat.id));
  if (outputs.axi.ar.valid && inputs.axi.ar_ready) {
    const Addr line = TokenTable(recorder.machine_.config()).line_for(outputs.axi.ar.addr);
    reading.at(outputs.axi.ar.id) = {recorder.machine_.pages().virtual_of(line), cycle};
  }
}

}  // namespace txc
