// What the monitors tell the testbench. The numbers are those of tb/model/pins.hpp.
package txc_trace_pkg;
  import txc_pkg::OffsetBits;
  import txc_pkg::line_addr_t;
  import txc_coherence_pkg::entry_t;

  typedef enum int {
    TraceLine,
    TraceLock,
    TraceLcvid,
    TraceAbort,
    TraceRecovered,
    TraceNoRoom,
    TraceDisplace,
    TraceSla,
    TraceSlaError,
    TraceDenied,
    TraceGuess,
    TraceFlash,
    TraceSchedule,
    TraceReply,
    TraceGrant,
    TraceCross,
    TracePoints,
    TraceCount
  } trace_e;

  typedef enum int {
    StepPredictsRead,
    StepNotesWrite,
    StepNotesRival,
    StepDraws,
    StepChecks,
    StepFrees,
    StepSerializes
  } step_e;

  typedef enum int {
    CountL1Misses,
    CountL1Stalls,
    CountL1Writebacks,
    CountL1BufferProbes,
    CountHomeFullCycles,
    CountHomeForwards,
    CountHomeStarvations,
    CountL2Hits,
    CountL2Misses,
    CountL2Recalls,
    CountHmtxVersions,
    CountHmtxComparisons,
    CountHmtxCascades,
    CountHmtxSpills,
    CountHmtxRefetches,
    CountHmtxFlightResets,
    CountHmtxLoads,
    CountHmtxSlas,
    CountHmtxStoreForwards,
    CountHmtxMissMeetings,
    CountHmtxParks,
    CountHmtxUnparks,
    CountHmtxTidies,
    CountHmtxDrains,
    CountDenials,
    CountHolds,
    CountRescues,

    CountDptmRefetches,
    CountDptmValidations,
    CountDptmPredictions,
    CountDptmPrefetches,
    CountDptmSurrenders,
    CountDptmUpdates
  } counter_e;

  // A line's state under one name, for waveforms too.
  typedef enum logic [3:0] {
    I = 0,
    Stale = 1,
    S = 4,
    O = 5,
    E = 6,
    M = 7,
    S_S = 12,
    S_O = 13,
    S_E = 14,
    S_M = 15
  } state_name_e;

  typedef struct packed {
    txc_pkg::addr_t addr;
    txc_coherence_pkg::payload_t mod;
    txc_coherence_pkg::payload_t high;
    state_name_e state;
  } line_view_t;

  localparam int L2Unit = txc_pkg::MaxCores;
  localparam int RegionUnit = L2Unit + 1;

  import "DPI-C" function void txc_trace(
    input longint sink,
    input int kind,
    input int unit,
    input int slot,
    input int addr,
    input longint value
  );

  // The testbench has no use for read marks.
  function automatic entry_t as_reported(txc_pkg::protocol_e protocol, entry_t entry);
    if (txc_policy_pkg::is_best_effort(protocol)) entry.line.tm = '0;
    return entry;
  endfunction

  function automatic line_view_t view_of(txc_pkg::protocol_e protocol, entry_t entry);
    if (protocol != txc_pkg::Hmtx) entry.line.tm = '0;
    return {entry.addr, OffsetBits'(0), 20'(entry.line)};
  endfunction

  function automatic void trace_entry(longint sink, trace_e kind, int unit, int slot,
                                      entry_t entry);
    txc_trace(sink, kind, unit, slot, {entry.addr, OffsetBits'(0)}, longint'({
              entry.sharers, entry.line}));
  endfunction

  function automatic void trace_event(longint sink, trace_e kind, line_addr_t addr, int value);
    txc_trace(sink, kind, 0, 0, {addr, OffsetBits'(0)}, longint'(value));
  endfunction

  function automatic void count(longint sink, counter_e counter);
    txc_trace(sink, TraceCount, 0, counter, 0, 0);
  endfunction

endpackage
