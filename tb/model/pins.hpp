// The boundary between the testbench and a compiled model, which is a shared library.
// It holds plain data only, and is part of every model's hash.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "enums.hpp"

namespace txc {

// [[[cog cpp.constant("MaxCores") ]]]
inline constexpr int kMaxCores = 64;
// [[[end]]]

// In a waveform, cycle N begins at this many nanoseconds times N.
inline constexpr std::uint64_t kCycleTime = 10;

struct Request {
  Op op = Op::kLoad;
  std::uint32_t addr = 0;
  std::uint8_t size = 8;  // bytes
  std::uint64_t data = 0;
  std::uint64_t expected = 0;
  std::uint32_t pc = 0;
  std::uint8_t hart = 0;
  Intent intent = Intent::kFresh;
  bool operator==(const Request&) const = default;
};

struct CoreInputs {
  bool valid = false;
  std::uint8_t id = 0;
  Request request;
  bool operator==(const CoreInputs&) const = default;
};

struct CoreOutputs {
  CoreInputs offered;  // the request at a port that the RTL itself drives
  bool ready = false;
  bool valid = false;
  std::uint8_t id = 0;
  Status status = Status::kOk;
  bool needs_sla = false;
  bool took_token = false;
  bool unreserved = false;
  std::uint64_t data = 0;

  // These are by hart: number `cores` + c is the second of core c.
  bool abort_pending = false;
  Cause abort_cause = Cause::kOther;
  bool abort_retry = false;
  std::uint32_t abort_handler = 0;
  bool operator==(const CoreOutputs&) const = default;
};

using AxiBeat = std::array<std::uint8_t, 32>;

struct AxiAddress {
  bool valid = false;
  std::uint8_t id = 0;
  std::uint32_t addr = 0;
  std::uint8_t len = 0;
  std::uint8_t size = 0;
  std::uint8_t burst = 0;
  std::uint8_t cache = 0;
  std::uint8_t prot = 0;
  bool operator==(const AxiAddress&) const = default;
};

struct AxiWriteData {
  bool valid = false;
  bool last = false;
  std::uint32_t strobes = 0;
  std::uint16_t user = 0;
  AxiBeat data{};
  bool operator==(const AxiWriteData&) const = default;
};

struct AxiReadData {
  bool valid = false;
  bool last = false;
  bool error = false;
  std::uint8_t id = 0;
  std::uint16_t user = 0;
  AxiBeat data{};
  bool operator==(const AxiReadData&) const = default;
};

struct AxiWriteResponse {
  bool valid = false;
  bool error = false;
  std::uint8_t id = 0;
  bool operator==(const AxiWriteResponse&) const = default;
};

struct AxiInputs {
  bool ar_ready = false;
  bool aw_ready = false;
  bool w_ready = false;
  AxiReadData r;
  AxiWriteResponse b;
  bool operator==(const AxiInputs&) const = default;
};

struct AxiOutputs {
  AxiAddress ar;
  AxiAddress aw;
  AxiWriteData w;
  bool r_ready = false;
  bool b_ready = false;
  bool operator==(const AxiOutputs&) const = default;
};

// [[[cog cpp.pin_structs("fetch_req_t", "fetch_rsp_t", "device_req_t", "device_rsp_t") ]]]
struct FetchReq {
  std::uint64_t valid = 0;
  std::uint64_t invalidate = 0;
  std::uint64_t addr = 0;
  bool operator==(const FetchReq&) const = default;
};

struct FetchRsp {
  std::uint64_t ready = 0;
  std::uint64_t valid = 0;
  std::uint64_t error = 0;
  std::uint64_t data = 0;
  bool operator==(const FetchRsp&) const = default;
};

struct DeviceReq {
  std::uint64_t awvalid = 0;
  std::uint64_t awaddr = 0;
  std::uint64_t awprot = 0;
  std::uint64_t wvalid = 0;
  std::uint64_t wdata = 0;
  std::uint64_t wstrb = 0;
  std::uint64_t bready = 0;
  std::uint64_t arvalid = 0;
  std::uint64_t araddr = 0;
  std::uint64_t arprot = 0;
  std::uint64_t rready = 0;
  bool operator==(const DeviceReq&) const = default;
};

struct DeviceRsp {
  std::uint64_t awready = 0;
  std::uint64_t wready = 0;
  std::uint64_t bvalid = 0;
  std::uint64_t bresp = 0;
  std::uint64_t arready = 0;
  std::uint64_t rvalid = 0;
  std::uint64_t rdata = 0;
  std::uint64_t rresp = 0;
  bool operator==(const DeviceRsp&) const = default;
};

// [[[end]]]
// [[[cog cpp.pin_structs("dma_req_t", "dma_rsp_t", "dma_trap_t") ]]]
struct DmaReq {
  std::uint64_t awvalid = 0;
  std::uint64_t awid = 0;
  std::uint64_t awaddr = 0;
  std::uint64_t awlen = 0;
  std::uint64_t awsize = 0;
  std::uint64_t awburst = 0;
  std::uint64_t wvalid = 0;
  std::uint64_t wdata = 0;
  std::uint64_t wstrb = 0;
  std::uint64_t wlast = 0;
  std::uint64_t bready = 0;
  std::uint64_t arvalid = 0;
  std::uint64_t arid = 0;
  std::uint64_t araddr = 0;
  std::uint64_t arlen = 0;
  std::uint64_t arsize = 0;
  std::uint64_t arburst = 0;
  std::uint64_t rready = 0;
  bool operator==(const DmaReq&) const = default;
};

struct DmaRsp {
  std::uint64_t awready = 0;
  std::uint64_t wready = 0;
  std::uint64_t bvalid = 0;
  std::uint64_t bid = 0;
  std::uint64_t bresp = 0;
  std::uint64_t arready = 0;
  std::uint64_t rvalid = 0;
  std::uint64_t rid = 0;
  std::uint64_t rdata = 0;
  std::uint64_t rresp = 0;
  std::uint64_t rlast = 0;
  bool operator==(const DmaRsp&) const = default;
};

struct DmaTrap {
  std::uint64_t valid = 0;
  std::uint64_t addr = 0;
  bool operator==(const DmaTrap&) const = default;
};

// [[[end]]]

// The optional ports. txc_io_pins.sv takes these two as arrays of words.
struct IoInputs {
  DeviceRsp device;
  DmaReq dma;
  std::uint64_t dma_resume = 0;
  std::array<FetchReq, kMaxCores> fetch{};
  bool operator==(const IoInputs&) const = default;
};

struct IoOutputs {
  DeviceReq device;
  DmaRsp dma;
  DmaTrap dma_trap;
  std::array<FetchRsp, kMaxCores> fetch{};
  bool operator==(const IoOutputs&) const = default;
};

// ---- The reference SoC, if the model has it

// [[[cog cpp.constant("MaxSocCores") ]]]
inline constexpr int kMaxSocCores = 8;
// [[[end]]]
// [[[cog cpp.constant("FewestCyclesPerBit") ]]]
inline constexpr int kFewestCyclesPerBit = 4;
// [[[end]]]

enum class Note : std::uint64_t {  // NOLINT(performance-enum-size): it is one of the words below
  // [[[cog cpp.members("txc_soc_pkg::note_kind_e", "Note") ]]]
  kExit = 0,      // the program has ended, with the status in `value`
  kCrash = 1,     // the same, but after a fault that the runtime has printed
  kRoiBegin = 2,  // a region of interest begins
  kRoiEnd = 3,    // it ends
  kFallback = 4,  // a transaction has committed under the lock
  // [[[end]]]
};

// txc_soc_harness.sv gives this as an array of words.
struct SocOutputs {
  struct Core {
    std::uint64_t valid = 0;  // the request at its core port
    std::uint64_t op = 0;
    std::uint64_t intent = 0;
    std::uint64_t log2_size = 0;
    std::uint64_t addr = 0;
    std::uint64_t data = 0;
    std::uint64_t expected = 0;
    bool operator==(const Core&) const = default;
  };

  std::uint64_t uart_tx = 1;
  std::uint64_t uart_full = 0;
  std::uint64_t has_note = 0;
  Note note{};
  std::uint64_t note_value = 0;
  std::uint64_t asleep = 0;
  std::array<Core, kMaxSocCores> cores{};
  IoInputs io;  // which the SoC drives
  bool operator==(const SocOutputs&) const = default;
};

struct Inputs {
  std::array<CoreInputs, kMaxCores> cores{};
  AxiInputs axi;
  IoInputs io;
  bool uart_rx = true;
  std::uint64_t stalls = 0;  // txc_pkg::stall_t
};

struct Outputs {
  std::array<CoreOutputs, kMaxCores> cores{};
  AxiOutputs axi;
  IoOutputs io;
  SocOutputs soc;
  bool write_error = false;
  bool read_error = false;
  std::uint32_t write_error_addr = 0;
  std::uint32_t read_error_addr = 0;
  bool idle = false;
  bool operator==(const Outputs&) const = default;
};

// One report from a monitor. Those from kCross on are tallies: they are most of the reports, and
// are only counted, so they come apart.
struct Trace {
  using Kind = TraceKind;

  Kind kind;
  int unit;
  std::uint32_t slot;
  std::uint32_t addr;
  std::uint64_t value;
  std::uint64_t sharers = 0;  // of a line of the L2
};

struct ModelOptions {
  int power_up_seed;                        // above zero
  std::span<const std::uint32_t> settings;  // a word for each field of txc_pkg::settings_t
  const char* wave_path;                    // or null
  std::uint64_t wave_from;                  // the first and the last cycle that it shows
  std::uint64_t wave_to;
  const char* coverage_path;  // for a model with line coverage to write at its end
  bool skips;
};

struct Tick {
  std::span<const Trace> traces;
  std::span<const Trace> tallies;
  const char* failure;  // an RTL assertion's message, or null
  bool skipped;         // the design is at rest, so this repeats the last cycle
};

// What a model library exports, under the name kModelSymbol.
struct ModelApi {
  void* (*create)(const ModelOptions& options);  // powers up and resets
  void (*destroy)(void* model);
  Tick (*tick)(void* model, const Inputs& inputs, Outputs& outputs);  // one cycle with `inputs`
};

inline constexpr const char* kModelSymbol = "txc_model_api";

}  // namespace txc
