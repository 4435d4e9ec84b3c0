// A seeded slice of the random campaign, and evidence that its traffic races.
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "sim/regress/regression.hpp"
#include "tb/random_driver.hpp"
#include "verif/protocols/checks.hpp"
#include "verif/tests/support.hpp"

namespace txc {
namespace {

RunResult random(const Config& config, std::uint64_t seed, std::uint64_t accesses,
                 Observer* observer = nullptr) {
  return drive(
      config,
      [&](Machine& machine, const CacheView&) {
        if (observer != nullptr) machine.attach(*observer);
        drive_random(machine, seed, accesses);
      },
      seed);
}

using Slice = std::pair<Protocol, std::string>;

// Each machine is a model to build, so the protocols take them in turn.
std::vector<Slice> campaign_slices() {
  constexpr std::size_t kFirstTurn = 5;  // keeps the slow token protocols off the largest machines
  std::vector<Slice> slices;
  for (const Geometry& geometry : standard_geometries())
    slices.emplace_back(kProtocols.at((kFirstTurn + slices.size()) % kProtocols.size()).protocol,
                        geometry.name);
  return slices;
}

class Campaign : public testing::TestWithParam<Slice> {};

// Seed 23 turns on every option of HMTX and DPTM, and seed 24 none.
TEST_P(Campaign, SlicePasses) {
  const auto& [protocol, geometry] = GetParam();
  // Each access of a token protocol brings many of its handlers'.
  const std::uint64_t accesses = traits_of(protocol).has_tokens ? 2'000 : 15'000;
  const TempFolder state;
  const ProcessResult run =
      txsim({"regress", "--campaign", "--protocol", std::string(name_of(protocol)), "--machine",
             geometry, "--seed", "23", "--seeds", "2", "--accesses", std::to_string(2 * accesses),
             "--jobs", "1", "--state", state.path(), "--rtl", tested_rtl(), "--json"});
  EXPECT_EQ(run.status, 0) << run.err;
  const std::vector<nlohmann::json> results = json_lines(run.out);
  EXPECT_EQ(results.size(), 2);
  for (const nlohmann::json& result : results) EXPECT_GE(result["accesses"], accesses);
}

INSTANTIATE_TEST_SUITE_P(, Campaign, testing::ValuesIn(campaign_slices()), [](const auto& test) {
  return std::string(name_of(test.param.first)) + "_" + test.param.second;
});

// Were a transaction left switched out, each younger one would go on losing to it.
TEST(Timer, BringsEveryThreadOfTheTrafficBackToACore) {
  struct Absences final : Observer {
    void on_response(const Operation& operation) override {
      if (operation.status != Status::kOk) return;
      if (operation.request.op == Op::kSave) left[operation.data] = operation.end;
      if (operation.request.op == Op::kRestore)
        longest = std::max(longest, operation.end - left[operation.request.data]);
    }
    std::map<std::uint64_t, Cycle> left;
    Cycle longest = 0;
  } absences;
  const Config config = machine("tiny", Protocol::kTokenTm, "threads=12");
  drive(config, [&](Machine& machine, const CacheView& /*view*/) {
    machine.ports().attach(absences);
    drive_random(machine, 1, 4'000);
  });
  EXPECT_GE(absences.longest, config.longest_wait(0) / 2);
  EXPECT_LT(absences.longest, config.longest_wait(0) * 3 / 2);
}

// Notes what the ports show, by name.
struct Sightings final : Observer {
  std::set<std::string> seen;
  std::array<Cycle, kMaxCores> latest_start{};
  std::map<std::uint64_t, int> core_of_vid;
  std::array<std::uint64_t, kMaxCores> vids{};
  std::map<std::uint64_t, int> saved_on;
  std::optional<std::uint8_t> open_burst;

  void note(bool happened, const std::string& what) {
    if (happened) seen.insert(what);
  }

  void on_response(const Operation& operation) override {
    const Request& request = operation.request;
    const bool ok = operation.status == Status::kOk;
    note(true, std::string(name_of(request.op)) + " " + std::string(name_of(operation.status)));
    note(ok && is_access(request.op), "size " + std::to_string(request.size));
    note(ok && request.op == Op::kCas,
         operation.data == truncate(request.expected, request.size) ? "cas swaps" : "cas fails");
    note(operation.status == Status::kError && is_access(request.op),
         is_misaligned(request) ? "misaligned" : "access refused");
    note(operation.start < std::exchange(latest_start[operation.core], operation.start),
         "answered out of order");
    if (ok && request.op == Op::kMtxBegin && request.data != 0) {
      note(core_of_vid.emplace(request.data, operation.core).first->second != operation.core,
           "VID handed over");
      note(request.data == 63, "last VID");
    }
    note(operation.needs_sla, "SLA needed");
    if (ok && request.op == Op::kMtxBegin) vids[operation.core] = request.data;
    if (ok && (request.op == Op::kMtxCommit || request.op == Op::kAbortAck))
      vids[operation.core] = 0;
    if (request.op == Op::kSave && std::exchange(vids[operation.core], 0) != 0)
      saved_on[operation.data] = operation.core;
    if (ok && request.op == Op::kRestore && saved_on.contains(request.data)) {
      note(saved_on[request.data] != operation.core, "moved in mid-transaction");
    }
    note(ok && writes(request.op) && request.pc == ~Addr{0} && vids[operation.core] != 0,
         "handler's store in mid-transaction");
    if (ok && request.op == Op::kMtxReset) core_of_vid.clear();
  }

  void on_cycle(Cycle /*cycle*/, const Inputs& in, const Outputs& out) override {
    note(out.axi.ar.valid && !in.axi.ar_ready, "AR stalled");
    note(out.axi.aw.valid && !in.axi.aw_ready, "AW stalled");
    note(out.axi.w.valid && !in.axi.w_ready, "W stalled");
    note(in.axi.r.valid && !out.axi.r_ready, "R stalled");
    note(in.axi.b.valid && !out.axi.b_ready, "B stalled");
    note(in.axi.r.error, "read error");
    if (in.axi.r.valid && out.axi.r_ready) {
      note(open_burst && open_burst != in.axi.r.id, "bursts interleaved");
      open_burst = in.axi.r.last ? std::nullopt : std::optional(in.axi.r.id);
    }
  }
};

class Traffic : public EachProtocol {};
TXC_ON_PROTOCOLS_WHERE(Traffic, !traits.has_tokens);

TEST_P(Traffic, ReachesEveryOperationAndRace) {
  Sightings sightings;
  Config config =
      machine("tiny", GetParam(),
              "hmtx.overflow=memory hmtx.overflow_lines=8 dptm.getx=true dptm.sendsets=true "
              "dptm.predict=always dptm.updates=send");
  config.besteffort.entry_bytes = 8;
  // A transaction that cannot defend its lines seldom lives long enough to write nine words.
  config.besteffort.write_buffer = config.traits().denies_requests ? 8 : 4;
  const RunResult result = random(config, 1, 50'000, &sightings);
  EXPECT_THAT(sightings.seen, testing::IsSupersetOf({"load ok",
                                                     "store ok",
                                                     "swap ok",
                                                     "add ok",
                                                     "cas swaps",
                                                     "cas fails",
                                                     "evict ok",
                                                     "flush ok",
                                                     "size 1",
                                                     "size 2",
                                                     "size 4",
                                                     "size 8",
                                                     "misaligned",
                                                     "access refused",
                                                     "answered out of order",
                                                     "AR stalled",
                                                     "AW stalled",
                                                     "W stalled",
                                                     "R stalled",
                                                     "B stalled",
                                                     "read error",
                                                     "bursts interleaved"}));
  const bool hmtx = GetParam() == Protocol::kHmtx;
  const CoverageModel model = checks_of(GetParam()).coverage_model(traits_of(GetParam()));
  for (const auto& [name, count] : result.counters)
    EXPECT_EQ(count == 0, model.impossible.contains(name) || (hmtx && name == "aborts.capacity.l2"))
        << name;
  if (traits_of(GetParam()).buffers_writes) {
    EXPECT_THAT(sightings.seen,
                testing::IsSupersetOf(
                    {"begin ok", "begin abort", "commit ok", "commit abort", "commit error",
                     "abort abort", "abort error", "abort_ack error", "load abort", "store abort",
                     "evict abort", "flush abort", "save ok", "restore ok", "restore error"}));
    EXPECT_THAT(result.totals.aborts, testing::Each(testing::Gt(0)));
  }
  if (!hmtx) return;

  EXPECT_THAT(sightings.seen, testing::IsSupersetOf({"VID handed over",
                                                     "last VID",
                                                     "mtx_commit ok",
                                                     "mtx_commit error",
                                                     "mtx_commit abort",
                                                     "mtx_reset ok",
                                                     "mtx_reset error",
                                                     "mtx_begin error",
                                                     "load abort",
                                                     "store abort",
                                                     "peek ok",
                                                     "SLA needed",
                                                     "retire ok",
                                                     "retire abort",
                                                     "squash ok",
                                                     "reg_read ok",
                                                     "reg_read error",
                                                     "reg_write ok",
                                                     "reg_write error",
                                                     "restore error",
                                                     "moved in mid-transaction",
                                                     "handler's store in mid-transaction"}));
  EXPECT_THAT(result.totals.aborts,
              testing::ElementsAre(testing::Gt(0), testing::Gt(0), testing::Gt(0), testing::_));
}

}  // namespace
}  // namespace txc
