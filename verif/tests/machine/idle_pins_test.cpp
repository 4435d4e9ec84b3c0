// No input matters while its `valid` is low.
#include "tb/random_driver.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

void quiet_unless(std::uint64_t valid, auto&... payload) {
  if (valid == 0) ((payload = 0), ...);
}

// The pins, with zeros on each channel that is idle.
Inputs quieted(Inputs in) {
  for (FetchReq& fetch : in.io.fetch) quiet_unless(fetch.valid, fetch.addr);
  DeviceRsp& device = in.io.device;
  quiet_unless(device.rvalid, device.rdata, device.rresp);
  quiet_unless(device.bvalid, device.bresp);
  DmaReq& dma = in.io.dma;
  quiet_unless(dma.arvalid, dma.arid, dma.araddr, dma.arlen, dma.arsize, dma.arburst);
  quiet_unless(dma.awvalid, dma.awid, dma.awaddr, dma.awlen, dma.awsize, dma.awburst);
  quiet_unless(dma.wvalid, dma.wdata, dma.wstrb, dma.wlast);
  for (CoreInputs& core : in.cores) core = core.valid ? core : CoreInputs{};
  if (!in.axi.r.valid) in.axi.r = {};
  if (!in.axi.b.valid) in.axi.b = {};
  return in;
}

Outputs quieted(Outputs out) {
  DeviceReq& device = out.io.device;
  quiet_unless(device.arvalid, device.araddr);
  quiet_unless(device.awvalid, device.awaddr);
  quiet_unless(device.wvalid, device.wdata, device.wstrb);
  for (CoreOutputs& core : out.cores) {
    if (core.valid) continue;
    core = {.offered = core.offered,
            .ready = core.ready,
            .abort_pending = core.abort_pending,
            .abort_cause = core.abort_cause,
            .abort_retry = core.abort_retry,
            .abort_handler = core.abort_handler};
  }
  if (!out.axi.ar.valid) out.axi.ar = {};
  if (!out.axi.aw.valid) out.axi.aw = {};
  if (!out.axi.w.valid) out.axi.w = {};
  return out;
}

// A second copy of the design, whose idle inputs are zeros.
struct QuietTwin final : Observer {
  explicit QuietTwin(ModelInstance its_model) : model(std::move(its_model)) {}

  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override {
    const Inputs quiet = quieted(inputs);
    noisy_cycles += quiet.cores[0] != inputs.cores[0] && quiet.axi != inputs.axi ? 1 : 0;
    Outputs own;
    model.tick(quiet, own);
    if (quieted(own) != quieted(outputs))
      throw Failure({cycle}, "idle inputs", "the outputs of a design that gets zeros", "others");
  }

  ModelInstance model;
  int noisy_cycles = 0;
};

using IdlePinsTest = EachProtocol;

TEST_P(IdlePinsTest, RandomValuesChangeNoOutput) {
  const Config config = machine("tiny-io", GetParam());
  ModelBuilder builder({.rtl = tested_rtl()});
  QuietTwin twin({builder.load(config, {}), config, 1, {}});
  drive(config, [&](Machine& machine, const CacheView&) {
    const Attachment watching(machine, twin);
    drive_random(machine, 1, config.traits().has_tokens ? 500 : 2000);
  });
  EXPECT_GT(twin.noisy_cycles, 1000);
}

TXC_ON_EACH_PROTOCOL(IdlePinsTest);

}  // namespace
}  // namespace txc
