#include "verif/coverage/port_coverage.hpp"

namespace txc {

// Each bin is named once, where it is counted. So a first pass, which hits none, makes them all.
PortCoverage::PortCoverage(const Machine& machine) : machine_(machine) {
  follow_access({}, false);
  follow_pins({}, {});
}

void PortCoverage::count(std::string_view bin, bool is_hit) { bins_[bin] += is_hit ? 1 : 0; }

void PortCoverage::on_response(const Operation& operation) {
  const Request& request = operation.request;
  bool& has_begun = has_begun_.at(operation.core);
  if (operation.status == Status::kOk && !has_address(request.op) && request.op != Op::kIrrevocable)
    has_begun = request.op == Op::kBegin || (request.op == Op::kMtxBegin && request.data != 0);
  follow_access(operation, has_begun);
}

void PortCoverage::follow_access(const Operation& operation, bool is_in_transaction) {
  const Request& request = operation.request;
  const Traits& traits = machine_.config().traits();
  const bool is_ok = operation.status == Status::kOk;
  const bool is_aborted = machine_.pending_abort(operation.core).has_value();
  const bool escapes = is_ok && is_escape(request) && operation.core < machine_.config().cores;
  const bool reaches_device = is_ok && operation.to_device;

  count("a store with some strobes off",
        is_ok && request.op == Op::kStoreBytes && strobes_of(request) + 1 != 1U << request.size);
  count("a clean", is_ok && request.op == Op::kClean);
  count("an invalidate", is_ok && request.op == Op::kInvalidate);
  count("a load from a device", reaches_device && !writes(request.op));
  count("a store to a device", reaches_device && writes(request.op));
  count("eight bytes for a device", reaches_device && request.size == 8);
  count("an error from a device", operation.to_device && operation.status == Status::kError &&
                                      !(reads(request.op) && writes(request.op)));
  if (!traits.has_transactions()) return;
  count("an escape in a transaction", escapes && is_in_transaction && !is_aborted);
  count("an escape while an abort is pending", escapes && is_aborted);
  count("an escape to a device in a transaction", escapes && reaches_device && is_in_transaction);
  count("a device's access aborts", operation.to_device && operation.status == Status::kAbort &&
                                        operation.cause == Cause::kOther);
}

void PortCoverage::on_cycle(Cycle /*cycle*/, const Inputs& inputs, const Outputs& outputs) {
  if (machine_.config().has_io_l1()) follow_pins(inputs.io, outputs.io);
}

void PortCoverage::follow_pins(const IoInputs& in, const IoOutputs& out) {
  const Traits& traits = machine_.config().traits();
  for (int core = 0; core < machine_.config().cores; ++core) {
    const FetchReq& request = in.fetch.at(core);
    const FetchRsp& fetch = out.fetch.at(core);
    if (is_started_ && (fetch.valid | request.invalidate) == 0) continue;
    count("a fetch follows another at once", (fetch.valid & request.valid & fetch.ready) != 0);
    count("a fetch fails", (fetch.valid & fetch.error) != 0);
    count("an invalidate meets a fetch's miss", request.invalidate != 0 && fetch.ready == 0);
    if (traits.has_transactions())
      count("a fetch while an abort is pending", fetch.valid != 0 && machine_.pending_abort(core));
  }

  const DmaReq& dma = in.dma;
  const bool starts_read = (dma.arvalid & out.dma.arready) != 0;
  const bool starts_write = (dma.awvalid & out.dma.awready) != 0;
  if (is_started_ && !starts_read && !starts_write &&
      (out.dma.rvalid | out.dma.bvalid | out.dma_trap.valid) == 0)
    return;
  is_started_ = true;
  const auto starts = [&](DmaBurst::Kind kind) {
    return (starts_read && dma.arburst == kind) || (starts_write && dma.awburst == kind);
  };
  count("a fixed DMA burst", starts(DmaBurst::kFixed));
  count("an incrementing DMA burst", starts(DmaBurst::kIncrementing));
  count("a wrapping DMA burst", starts(DmaBurst::kWrapping));
  count("a narrow DMA write", starts_write && dma.awsize < 3);
  count("a DMA read during a write", starts_read && out.dma.awready == 0);
  count("a DMA read fails", out.dma.rvalid != 0 && out.dma.rresp != 0);
  count("a DMA write fails", out.dma.bvalid != 0 && out.dma.bresp != 0);
  if (traits.has_tokens) count("DMA meets a token", out.dma_trap.valid != 0);
}

}  // namespace txc
