// Compiled with each Verilated model into a shared library: the model's side of pins.hpp.
#include <algorithm>
#include <bit>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "Vtxc.h"
#include "Vtxc__Dpi.h"
#include "Vtxc__Syms.h"
#include "idle_detector.hpp"
#include "pins.hpp"
#include "verilated.h"
#include "verilated_syms.h"
#if VM_COVERAGE
#include "verilated_cov.h"
#endif
#if VM_TRACE
#include "verilated_fst_c.h"
#endif

namespace txc {
namespace {

// Verilator's hooks carry no context, so what it has just printed waits here.
std::string& printed() {
  thread_local std::string text;
  return text;
}

struct Reports {
  std::vector<Trace> traces;
  std::vector<Trace> tallies;
};

constexpr std::size_t kCores = TXC_CORES;
constexpr std::size_t kHarts = TXC_HARTS;  // of all cores
constexpr std::size_t kL1s = TXC_L1S;
constexpr bool kHasIo = TXC_HAS_IO != 0;

// Waveforms and line coverage must see every cycle, and the SoC's timer never rests.
constexpr bool kNeedsEveryCycle = VM_TRACE + VM_COVERAGE + TXC_HAS_SOC != 0;

class Instance {
 public:
  explicit Instance(const ModelOptions& options)
      : wave_from_(options.wave_from),
        wave_to_(options.wave_to),
        coverage_path_(options.coverage_path),
        skips_(options.skips && !kNeedsEveryCycle) {
    context_.threads(1);
    // Random contents would run lines that no traffic has reached.
    context_.randReset(VM_COVERAGE ? 0 : 2);
    context_.randSeed(options.power_up_seed);
    context_.traceEverOn(options.wave_path != nullptr);
    Verilated::threadContextp(&context_);
    top_ = std::make_unique<Vtxc>(&context_);
#if VM_TRACE
    top_->trace(&wave_, kAllLevels);
    wave_.set_time_unit("1ns");
    wave_.set_time_resolution("1ns");
    wave_.open(options.wave_path);
#endif
    for (std::size_t n = 0; n < options.settings.size(); ++n)
      top_->settings_i[n] = options.settings[n];
    reset();
    if (skips_)
      idle_detector_.watch(std::as_bytes(std::span(top_->rootp->vlSymsp, 1)), sram_cells());
  }

  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() {
    Verilated::threadContextp(&context_);  // the scopes leave it as they go
    top_->final();
#if VM_TRACE
    // GTKWave opens at a given time only if a whole window's width follows it.
    constexpr std::uint64_t kMargin = 100 * kCycleTime;
    if (dumped_last_) wave_.dump(context_.time() + kMargin);
#endif
#if VM_COVERAGE
    // NOLINTNEXTLINE(readability-redundant-string-cstr): Verilator 5.006 takes no std::string
    context_.coveragep()->write(coverage_path_.c_str());
#endif
  }

  Tick tick(const Inputs& inputs, Outputs& outputs) {
    if (skips_ && !repeats(inputs)) idle_detector_.disturb();
    const bool skipped = idle_detector_.is_at_rest();
    if (!skipped) simulate(inputs);
    sample(outputs);
    return {reports_.traces, reports_.tallies, failure_.empty() ? nullptr : failure_.c_str(),
            skipped};
  }

 private:
  static constexpr int kAllLevels = 99;

  std::vector<IdleDetector::Bytes> sram_cells() {
    std::vector<IdleDetector::Bytes> arrays;
    for (const auto& [name, scope] : *context_.scopeNameMap()) {
      if (const VerilatedVar* cells = scope->varFind("cells"))
        arrays.emplace_back(static_cast<const std::byte*>(cells->datap()), cells->totalSize());
    }
    return arrays;
  }

  // Whether these are the last cycle's inputs. They are kept for the next.
  bool repeats(const Inputs& inputs) {
    const auto cores = std::span(inputs.cores).first<kCores>();
    if (inputs.stalls == last_stalls_ && inputs.axi == last_axi_ &&
        (!kHasIo || inputs.io == last_io_) && std::ranges::equal(cores, last_cores_))
      return true;
    last_stalls_ = inputs.stalls;
    last_axi_ = inputs.axi;
    if (kHasIo) last_io_ = inputs.io;
    std::ranges::copy(cores, last_cores_.begin());
    return false;
  }

  void simulate(const Inputs& inputs) {
    Verilated::threadContextp(&context_);
    reports_.traces.clear();
    reports_.tallies.clear();
    drive(inputs);
    try {
      clock(true);
    } catch (const std::runtime_error& error) {
      failure_ = error.what();
      dump();
    }
    if (skips_) idle_detector_.note_cycle();
  }

  // Until reset has taken hold the state is random, so assertions and monitors are off.
  void reset() {
    context_.assertOn(false);
    drive({});
    top_->sink_i = std::bit_cast<std::uintptr_t>(&reports_);
    top_->clk_i = 0;
    top_->rst_ni = 0;
    top_->eval();
    clock(false);
    clock(false);
    top_->rst_ni = 1;
    top_->eval();
    context_.assertOn(true);
  }

  void clock(bool recorded) {
    for (const int level : {1, 0}) {
      top_->clk_i = level;
      top_->eval();
      if (recorded) dump();
    }
  }

  void dump() {
#if VM_TRACE
    const std::uint64_t cycle = context_.time() / kCycleTime;
    dumped_last_ = cycle >= wave_from_ && cycle <= wave_to_;
    if (dumped_last_) wave_.dump(context_.time());
#endif
    context_.timeInc(kCycleTime / 2);
  }

  void drive(const Inputs& in) {
    top_->req_valid_i = 0;
    for (std::size_t c = 0; c < kCores; ++c) {
      const CoreInputs& core = in.cores[c];
      top_->req_valid_i |= static_cast<std::uint64_t>(core.valid) << c;
      top_->req_id_i[c] = core.id;
      top_->req_op_i[c] = static_cast<std::uint8_t>(core.request.op);
      top_->req_size_i[c] = std::countr_zero(core.request.size);
      top_->req_addr_i[c] = core.request.addr;
      top_->req_data_i[c] = core.request.data;
      top_->req_expected_i[c] = core.request.expected;
      top_->req_pc_i[c] = core.request.pc;
      top_->req_hart_i[c] = core.request.hart;
      top_->req_intent_i[c] = static_cast<std::uint8_t>(core.request.intent);
    }
    if (kHasIo) std::memcpy(&top_->io_i[0], &in.io, std::min(sizeof top_->io_i, sizeof in.io));
#if TXC_HAS_SOC
    top_->uart_rx_i = static_cast<CData>(in.uart_rx);
#endif
    constexpr int kSlaveError = 2;
    top_->stall_i = in.stalls;
    top_->arready_i = static_cast<CData>(in.axi.ar_ready);
    top_->awready_i = static_cast<CData>(in.axi.aw_ready);
    top_->wready_i = static_cast<CData>(in.axi.w_ready);
    top_->rvalid_i = static_cast<CData>(in.axi.r.valid);
    top_->rid_i = in.axi.r.id;
    top_->ruser_i = in.axi.r.user;
    top_->rresp_i = in.axi.r.error ? kSlaveError : 0;
    top_->rlast_i = static_cast<CData>(in.axi.r.last);
    std::memcpy(top_->rdata_i.data(), in.axi.r.data.data(), sizeof(AxiBeat));
    top_->bvalid_i = static_cast<CData>(in.axi.b.valid);
    top_->bid_i = in.axi.b.id;
    top_->bresp_i = in.axi.b.error ? kSlaveError : 0;
  }

  void sample(Outputs& out) const {
    const Vtxc& top = *top_;
    for (std::size_t c = 0; c < kL1s; ++c) {
      out.cores[c] = {.offered = {},
                      .ready = (top.req_ready_o >> c & 1) != 0,
                      .valid = (top.rsp_valid_o >> c & 1) != 0,
                      .id = top.rsp_id_o[c],
                      .status = static_cast<Status>(top.rsp_status_o[c]),
                      .needs_sla = top.rsp_needs_sla_o[c] != 0,
                      .took_token = top.rsp_took_token_o[c] != 0,
                      .unreserved = top.rsp_unreserved_o[c] != 0,
                      .data = top.rsp_data_o[c]};
    }
    if (kL1s != kCores) {
      out.cores[kL1s - 1].offered = {top.seen_valid_o != 0,
                                     top.seen_id_o,
                                     {.op = static_cast<Op>(top.seen_op_o),
                                      .addr = top.seen_addr_o,
                                      .data = top.seen_data_o,
                                      .expected = top.seen_expected_o,
                                      .intent = static_cast<Intent>(top.seen_intent_o)}};
    }
    if (kHasIo) std::memcpy(static_cast<void*>(&out.io), &top.io_o[0], sizeof top.io_o);
#if TXC_HAS_SOC
    std::memcpy(static_cast<void*>(&out.soc), &top.soc_o[0], sizeof top.soc_o);
    for (std::size_t c = 0; c < kCores; ++c) {
      const SocOutputs::Core& core = out.soc.cores[c];
      out.cores[c].offered = {.valid = core.valid != 0,
                              .request = {.op = static_cast<Op>(core.op),
                                          .addr = static_cast<std::uint32_t>(core.addr),
                                          .size = static_cast<std::uint8_t>(1 << core.log2_size),
                                          .data = core.data,
                                          .expected = core.expected,
                                          .intent = static_cast<Intent>(core.intent)}};
    }
#endif
    for (std::size_t h = 0; h < kHarts; ++h) {
      out.cores[h].abort_pending = top.abort_valid_o[h] != 0;
      out.cores[h].abort_cause = static_cast<Cause>(top.abort_cause_o[h]);
      out.cores[h].abort_retry = top.abort_retry_o[h] != 0;
      out.cores[h].abort_handler = top.abort_handler_o[h];
    }
    out.axi.ar = {top.axi_arvalid_o != 0, top.axi_arid_o,    top.axi_araddr_o,  top.axi_arlen_o,
                  top.axi_arsize_o,       top.axi_arburst_o, top.axi_arcache_o, top.axi_arprot_o};
    out.axi.aw = {top.axi_awvalid_o != 0, top.axi_awid_o,    top.axi_awaddr_o,  top.axi_awlen_o,
                  top.axi_awsize_o,       top.axi_awburst_o, top.axi_awcache_o, top.axi_awprot_o};
    out.axi.w.valid = top.axi_wvalid_o != 0;
    out.axi.w.last = top.axi_wlast_o != 0;
    out.axi.w.strobes = top.wstrb_o;
    out.axi.w.user = top.wuser_o;
    std::memcpy(out.axi.w.data.data(), top.wdata_o.data(), sizeof(AxiBeat));
    out.axi.r_ready = top.axi_rready_o != 0;
    out.axi.b_ready = top.axi_bready_o != 0;
    out.write_error = top.write_error_o != 0;
    out.write_error_addr = top.write_error_addr_o;
    out.read_error = top.read_error_o != 0;
    out.read_error_addr = top.read_error_addr_o;
    out.idle = top.idle_o != 0;
  }

  std::uint64_t wave_from_;
  std::uint64_t wave_to_;
  std::string coverage_path_;
  bool skips_;
  VerilatedContext context_;
  std::unique_ptr<Vtxc> top_;
#if VM_TRACE
  VerilatedFstC wave_;
  bool dumped_last_ = false;
#endif
  Reports reports_;
  IdleDetector idle_detector_;
  std::array<CoreInputs, kCores> last_cores_{};
  AxiInputs last_axi_;
  IoInputs last_io_;
  std::uint64_t last_stalls_ = 0;
  std::string failure_;
};

}  // namespace
}  // namespace txc

extern "C" [[gnu::visibility("default")]] const txc::ModelApi txc_model_api = {
    .create = [](const txc::ModelOptions& options) -> void* { return new txc::Instance(options); },
    .destroy = [](void* model) { delete static_cast<txc::Instance*>(model); },
    .tick =
        [](void* model, const txc::Inputs& inputs, txc::Outputs& outputs) {
          return static_cast<txc::Instance*>(model)->tick(inputs, outputs);
        },
};

void txc_report(long long sink, int kind, int unit, int slot, int addr, long long value,
                long long sharers) {
  if (!Verilated::threadContextp()->assertOn()) return;
  auto* reports = std::bit_cast<txc::Reports*>(sink);
  const auto its_kind = static_cast<txc::Trace::Kind>(kind);
  (its_kind < txc::Trace::Kind::kCross ? reports->traces : reports->tallies)
      .push_back({its_kind, unit, static_cast<std::uint32_t>(slot),
                  static_cast<std::uint32_t>(addr), static_cast<std::uint64_t>(value),
                  static_cast<std::uint64_t>(sharers)});
}

int txc_capture_printf(const char* format, ...) {
  std::array<char, 1024> text{};
  std::va_list arguments;
  va_start(arguments, format);
  const int length = std::vsnprintf(text.data(), text.size(), format, arguments);
  va_end(arguments);
  txc::printed() = text.data();
  return length;
}

void vl_stop(const char* /*filename*/, int /*linenum*/, const char* /*hier*/) {
  throw std::runtime_error(txc::printed());
}

void vl_fatal(const char* filename, int linenum, const char* /*hier*/, const char* msg) {
  throw std::runtime_error(std::string(filename) + ":" + std::to_string(linenum) + ": " + msg);
}
