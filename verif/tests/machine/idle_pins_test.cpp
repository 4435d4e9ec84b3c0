// No input matters while its `valid` is low.
#include "tb/random_driver.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

// The pins, with zeros on each channel that is idle.
Inputs quieted(Inputs in) {
  for (CoreInputs& core : in.cores) core = core.valid ? core : CoreInputs{};
  if (!in.axi.r.valid) in.axi.r = {};
  if (!in.axi.b.valid) in.axi.b = {};
  return in;
}

Outputs quieted(Outputs out) {
  for (CoreOutputs& core : out.cores) {
    if (core.valid) continue;
    core = {.ready = core.ready,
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
  const Config config = machine("tiny", GetParam());
  ModelBuilder builder({.rtl = tested_rtl()});
  QuietTwin twin({builder.load(config, {}), config, 1, {}});
  drive(config, [&](Machine& machine, const CacheView&) {
    const Attachment watching(machine, twin);
    drive_random(machine, 1, 2000);
  });
  EXPECT_GT(twin.noisy_cycles, 1000);
}

TXC_ON_EACH_PROTOCOL(IdlePinsTest);

}  // namespace
}  // namespace txc
