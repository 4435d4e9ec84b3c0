// What the monitors tell the testbench.
package txc_trace_pkg;
  import txc_pkg::OffsetBits;
  import txc_pkg::line_addr_t;
  import txc_coherence_pkg::entry_t;

  // What a report means. `unit`, `slot`, `addr` and `value` are the arguments of txc_trace.
  typedef enum int {
    TraceLine,  // `slot` of cache `unit` now holds `addr` as `value`
    TraceLock,  // home locks `addr` (1) or unlocks it (0), for core `unit` and the purpose `slot`
    TraceLcvid,  // LCVID is now `value`
    TraceAbort,  // all transactions abort, for cause `value`
    TraceRecovered,  // the abort walk is over
    TraceNoRoom,  // a version of `addr` has no room in the L2; with `value` 1, in the region
    TraceDisplace,  // L1 `unit` evicts `addr`, whose state is `value`
    TraceSla,  // core `unit` confirms that its peek of `slot` bytes at `addr` read `value`
    TraceSlaError,  // as TraceSla, but the L1 has answered the SLA with an error
    TraceDenied,  // L1 `unit` denies the request for `addr`
    TraceHeld,  // L1 `unit` holds the probe for `addr` back
    TraceGuess,  // L1 `unit` predicts from a stale line, whose word at `addr` is `value`
    TraceFlash,  // L1 `unit` flash-clears the harts in `slot`, or flash-ORs those in `value`
    TraceLogQueued,  // L1 `unit` takes a store to `addr`, in a log
    TraceLog,  // hart `slot` of core `unit` stores `value` to `addr`, in its log
    TraceLogError,  // as TraceLog, but memory has failed the store
    TraceSchedule,  // the scheduler takes the step `slot` for thread `unit`
    TraceReply,  // L1 `unit` answers a probe for `addr` with the line `value` and the flags `slot`
    TraceGrant,  // L1 `unit` is sent the grant_e `slot` for `addr`, with the line `value`
    TraceCross,  // the coverage event `unit` meets a line in the state `slot`, with marks `value`
    TracePoints,  // the coverage points in the mask `value` are reached
    TraceCount  // counter `slot` goes up by one
  } trace_e;

  typedef enum int {
    StepQueues,  // hart `value` queues a note of the thread's
    StepTakes,  // the predictor applies the oldest note of hart `value`
    StepPredictsRead,  // the line `addr` is added to the predicted reads
    StepNotesWrite,  // the line `addr` is added to the written lines
    StepNotesRival,  // `value` is 1 + the thread that has won, or 0 for none
    StepDraws,  // Shrink draws the random number `value`
    StepChecks,  // Shrink checks whether a transaction has written the line `addr`
    StepFrees,  // the thread may begin at once
    StepSerializes  // the thread must wait in the queue
  } scheduler_step_e;

  // [[[cog sv.counters() ]]]
  typedef enum int {
    CountL1Misses = 0,
    CountL1Stalls = 1,
    CountL1Writebacks = 2,
    CountL1BufferProbes = 3,
    CountHomeFullCycles = 4,
    CountHomeForwards = 5,
    CountHomeStarvations = 6,
    CountL2Hits = 7,
    CountL2Misses = 8,
    CountL2Recalls = 9,
    CountHmtxVersions = 10,
    CountHmtxComparisons = 11,
    CountHmtxCascades = 12,
    CountHmtxSpills = 13,
    CountHmtxRefetches = 14,
    CountHmtxFlightResets = 15,
    CountHmtxLoads = 16,
    CountHmtxSlas = 17,
    CountHmtxStoreForwards = 18,
    CountHmtxMissMeetings = 19,
    CountHmtxParks = 20,
    CountHmtxUnparks = 21,
    CountHmtxTidies = 22,
    CountHmtxDrains = 23,
    CountBesteffortDenials = 24,
    CountBesteffortHolds = 25,
    CountBesteffortRescues = 26,
    CountDptmRefetches = 27,
    CountDptmValidations = 28,
    CountDptmPredictions = 29,
    CountDptmPrefetches = 30,
    CountDptmClaims = 31,
    CountDptmSurrenders = 32,
    CountDptmUpdates = 33,
    CountTokensLogStores = 34,
    CountTokensFilteredStores = 35,
    CountLitetmCountdowns = 36
  } counter_e;

  // [[[end]]]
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

  // The `slot` of a TraceLock.
  typedef struct packed {
    txc_tx_pkg::origin_e origin;
    txc_coherence_pkg::request_e kind;
  } lock_reason_t;

  // The `slot` of a TraceReply.
  typedef struct packed {
    logic to_write;
    logic kept;
    logic conflict;
    logic denied;
  } reply_flags_t;

  typedef struct packed {
    txc_pkg::addr_t addr;
    txc_coherence_pkg::payload_t mod;
    txc_coherence_pkg::payload_t high;
    state_name_e state;
  } line_view_t;

  localparam int L2Unit = txc_pkg::MaxCores;
  localparam int RegionUnit = L2Unit + 1;

  import "DPI-C" function void txc_report(
    input longint sink,
    input int kind,
    input int unit,
    input int slot,
    input int addr,
    input longint value,
    input longint sharers
  );

  function automatic void txc_trace(longint sink, int kind, int unit, int slot,
                                    txc_pkg::addr_t addr, longint value);
    txc_report(sink, kind, unit, slot, txc_address_pkg::narrowed(addr), value, 0);
  endfunction

  // The testbench has no use for read marks.
  function automatic entry_t as_reported(txc_traits_pkg::traits_t traits, entry_t entry);
    if (traits.buffers_writes) entry.line.meta = '0;
    return entry;
  endfunction

  function automatic line_view_t view_of(txc_traits_pkg::traits_t traits, entry_t entry);
    if (!traits.keeps_versions) entry.line.meta = '0;
    return {entry.addr, OffsetBits'(0), 20'(entry.line)};
  endfunction

  function automatic void trace_entry(longint sink, trace_e kind, int unit, int slot,
                                      entry_t entry);
    int addr = txc_address_pkg::narrowed({entry.addr, OffsetBits'(0)});
    txc_report(sink, kind, unit, slot, addr, longint'(entry.line), longint'(entry.sharers));
  endfunction

  function automatic void trace_event(longint sink, trace_e kind, line_addr_t addr, int value);
    txc_trace(sink, kind, 0, 0, {addr, OffsetBits'(0)}, longint'(value));
  endfunction

  function automatic void count(longint sink, counter_e counter);
    txc_trace(sink, TraceCount, 0, counter, 0, 0);
  endfunction

endpackage
