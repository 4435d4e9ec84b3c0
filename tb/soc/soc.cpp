#include "tb/soc/soc.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "tb/soc/memory_map.hpp"
#include "tb/soc/terminal.hpp"

namespace txc::soc {
namespace {

constexpr int kUsualFetchLines = 256;
constexpr Cycle kLongestRun = 100'000'000;
constexpr Cycle kLongestSilence = 1'000'000;
// Longer than a core takes to wake, or the UART to send a byte.
constexpr Cycle kLongestDoze = 20 * Cycle{kFewestCyclesPerBit};

class SocRun final : public Observer {
 public:
  SocRun(Machine& machine, const Invocation& invocation, Outcome& outcome)
      : machine_(machine),
        invocation_(invocation),
        outcome_(outcome),
        terminal_(invocation.input),
        attached_(machine, *this) {}

  void run() {
    machine_.init(invocation_.image);
    for (Cycle asleep = 0; asleep < kLongestDoze; asleep = pins().asleep != 0 ? asleep + 1 : 0) {
      machine_.set_uart_line(terminal_.send(pins().uart_full != 0));
      machine_.tick();
      if (const std::optional<char> byte = terminal_.receive(pins().uart_tx != 0))
        invocation_.print(*byte);
      if (pins().has_note != 0) take_note();
      if (!outcome_.exit_status) check_progress();
    }
    if (!outcome_.exit_status) hang("every core waits for an interrupt that will never come");
  }

  void on_response(const Operation& operation) override {
    if (writes(operation.request.op)) last_write_ = operation.end;
  }

 private:
  [[nodiscard]] const SocOutputs& pins() const { return machine_.outputs().soc; }

  void take_note() {
    const int value = static_cast<int>(pins().note_value);
    switch (pins().note) {
      case Note::kRoiBegin:
        if (has_regions_ && is_measuring_) return;
        if (!has_regions_) outcome_.fallbacks = 0;
        machine_.mark(std::exchange(has_regions_, true) ? Boundary::kBegin : Boundary::kFirstBegin);
        is_measuring_ = true;
        return;
      case Note::kRoiEnd:
        if (has_regions_) end_region();
        return;
      case Note::kFallback:
        outcome_.fallbacks += is_measuring_ ? 1 : 0;
        return;
      case Note::kCrash:
        outcome_.failure = fmt::format("the program crashes, with status {}", value);
        break;
      case Note::kExit:
        if (value != 0) outcome_.failure = fmt::format("the program exits with status {}", value);
        break;
      default:
        return;
    }
    outcome_.exit_status = value;
    end_region();
  }

  void end_region() {
    if (std::exchange(is_measuring_, false)) machine_.mark(Boundary::kEnd);
  }

  void check_progress() {
    const Cycle limit = invocation_.max_cycles.value_or(kLongestRun);
    if (machine_.cycle() >= limit)
      hang(fmt::format("it has not ended within --max-cycles {}", limit));
    if (!invocation_.max_cycles && machine_.cycle() - last_write_ >= kLongestSilence) {
      hang(fmt::format("no core has written anything since cycle {}; --max-cycles lets it go on",
                       last_write_));
    }
  }

  [[noreturn]] void hang(const std::string& sign) {
    outcome_.has_hung = true;
    std::vector<std::uint64_t> pcs(machine_.config().cores);
    for (std::size_t core = 0; core < pcs.size(); ++core) pcs[core] = pins().io.fetch.at(core).addr;
    throw Failure(fmt::format("the program hangs: {}. The cores fetch from {:#x}", sign,
                              fmt::join(pcs, ", ")));
  }

  Machine& machine_;
  const Invocation& invocation_;
  Outcome& outcome_;
  Terminal terminal_;
  Attachment attached_;
  Cycle last_write_ = 0;
  bool has_regions_ = false;
  bool is_measuring_ = true;
};

}  // namespace

Config configure(Config config, Addr ram_bytes) {
  if (config.cores > kMaxSocCores)
    throw InputError(
        fmt::format("the SoC has 1 to {} cores, and not {}", kMaxSocCores, config.cores));
  if (config.harts() != config.cores || config.threads > config.cores || config.schedules())
    throw InputError("the SoC runs one thread on each core, with no scheduler");
  if (config.axi.address_bits != 32) throw InputError("the SoC's addresses have 32 bits");
  config.soc_ram_bytes = ram_bytes;
  config.threads = 0;
  config.io.dma = 1;
  config.io.device_ranges = 2;
  if (config.io.fetch_lines == 0) config.io.fetch_lines = kUsualFetchLines;
  config.check();
  return config;
}

void run(Machine& machine, const Invocation& invocation, Outcome& outcome) {
  SocRun(machine, invocation, outcome).run();
}

}  // namespace txc::soc
