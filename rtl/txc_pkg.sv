// What a user of txc_top needs: the types of its parameters, of its settings and of the core port.

// The types of the ports depend on the width of an address, so it is a parameter of this package,
// which a tool's command line sets.
`ifndef TXC_ADDR_BITS
`define TXC_ADDR_BITS 32
`endif

// Synthesis prunes the unused bits of a set of harts, but a simulator does not. It is faster if this
// is the number of harts, with one more for any fetch or DMA port.
`ifndef TXC_MASK_BITS
`define TXC_MASK_BITS 64
`endif

package txc_pkg;

  localparam int AddrBits = `TXC_ADDR_BITS;  // 32 to 48
  localparam int OffsetBits = 6;
  localparam int LineBits = 8 << OffsetBits;
  localparam int MaxCores = 64;
  localparam int MaxHarts = 2;  // hardware threads of a core
  localparam int MaxThreads = 64;  // software threads that a scheduler tells apart

  typedef logic [AddrBits-1:0] addr_t;
  typedef logic [AddrBits-OffsetBits-1:0] line_addr_t;
  typedef logic [LineBits-1:0] line_data_t;
  typedef logic [63:0] word_t;
  typedef logic [7:0] bytes_t;  // a bit for each byte of a word
  typedef logic [OffsetBits-4:0] word_index_t;
  typedef logic [`TXC_MASK_BITS-1:0] core_mask_t;
  typedef logic [$clog2(MaxCores)-1:0] core_id_t;
  typedef logic [MaxHarts-1:0] harts_t;
  typedef logic [7:0] axi_id_t;

  // Bits that index `count` things; at least one, as a vector cannot be empty.
  function automatic int index_bits(int count);
    return count > 1 ? $clog2(count) : 1;
  endfunction

  // ---- Configuration

  // [[[cog sv.choices() ]]]
  typedef enum int {
    Moesi = 0,
    Hmtx = 1,
    BestEffort = 2,
    Dptm = 3,
    TokenTm = 4,
    LiteTm = 5,
    Rtm = 6
  } protocol_e;

  // How stale data learns of stores; seer only simulates.
  typedef enum logic [1:0] {
    UpdatesNone = 0,
    UpdatesSend = 1,
    UpdatesSeer = 2,
    UpdatesBroadcast = 3
  } updates_e;

  // Where memory keeps tokens.
  typedef enum int {
    TokensInTable = 0,
    TokensInUser  = 1
  } token_memory_e;

  // When an L1 replaces a line that has its own token.
  typedef enum int {
    EvictTokensLast = 0,
    EvictAnyLine = 1
  } token_eviction_e;

  // The token bits of a line.
  typedef enum int {
    TwoBit = 0,
    OneBit = 1,
    Rw = 2
  } variant_e;

  // What a transaction's load does if it misses, and home has one reader's token.
  typedef enum int {
    RereadTakesToken = 0,
    RereadWalks = 1
  } rereads_e;

  // What makes a transaction wait before it begins.
  typedef enum logic [2:0] {
    SchedNone = 0,
    SchedShrink = 1,
    SchedAts = 2,
    SchedPool = 3,
    SchedSerializer = 4
  } scheduler_e;

  // [[[end]]]

  // The parameters of txc_top, as its parts take them.
  typedef struct packed {
    protocol_e protocol;
    // [[[cog sv.cfg_fields() ]]]
    int cores;
    int l1_sets;
    int l1_ways;
    int l1_mshrs;
    int l1_writebacks;
    int l2_sets;
    int l2_ways;
    int banks;
    int trackers;
    int axi_data_bits;
    int fetch_lines;
    int device_ranges;
    int dma_port;
    int axi_prot;
    int vid_bits;
    int sla_entries;
    int overflow_engines;
    int write_buffer;
    int write_entry_bytes;
    int mark_bytes;
    int token_memory;
    int log_queue;
    int log_filter;
    int token_eviction;
    addr_t token_table_base;
    int harts;
    int variant;
    int busy_buffers;
    int reader_counts;
    int rereads;
    int sched_window;
    int sched_filter_bits;
    int sched_reads;
    int sched_writes;
    int sched_threads;
    // [[[end]]]
  } cfg_t;

  localparam cfg_t DefaultCfg = '{
      // [[[cog sv.default_cfg() ]]]
      protocol:
      Moesi,
      cores: 4,
      l1_sets: 32,
      l1_ways: 4,
      l1_mshrs: 4,
      l1_writebacks: 2,
      l2_sets: 256,
      l2_ways: 8,
      banks: 1,
      trackers: 8,
      axi_data_bits: 128,
      fetch_lines: 0,
      device_ranges: 0,
      dma_port: 0,
      axi_prot: 0,
      vid_bits: 6,
      sla_entries: 8,
      overflow_engines: 4,
      write_buffer: 32,
      write_entry_bytes: 32,
      mark_bytes: 4,
      token_memory: TokensInTable,
      log_queue: 8,
      log_filter: 8,
      token_eviction: EvictTokensLast,
      token_table_base: addr_t'(32'hf800_0000) << (AddrBits - 32),
      harts: 1,
      variant: TwoBit,
      busy_buffers: 4,
      reader_counts: 4,
      rereads: RereadTakesToken,
      sched_window: 4,
      sched_filter_bits: 512,
      sched_reads: 32,
      sched_writes: 16,
      sched_threads: 0
  // [[[end]]]
  };

  localparam logic [8:0] Certainty = 256;  // a success rate of one
  typedef logic [3:1][3:0] weights_t;

  // settings_t has the run-time settings, which need no rebuild. Tie them to constants.
  // [[[cog sv.settings_types() ]]]
  typedef struct packed {
    logic getx;  // a store asks for its line at once
    logic send_sets;  // requests carry the read and write sets, and may be denied for them
    logic defend_shared;  // a commit denies invalidations of a written line that it only shares
    logic always_predict;  // which loads stale data serves
    updates_e updates;  // how stale data learns of stores; seer only simulates
  } dptm_settings_t;

  typedef struct packed {
    logic [8:0] threshold;  // success rate, in 256ths, below which shrink and ats act
    logic affinity;  // shrink predicts only if a random draw lets it
    logic rivals;  // shrink makes a thread wait for its rival, and for the writers that it finds
    logic [3:0] confidence;  // least confidence with which a line is predicted
    logic [3:0] ats_memory;  // sixteenths of its success rate that ats keeps at each outcome
    scheduler_e policy;  // what makes a transaction wait before it begins
    logic [6:0] threads;  // threads that the program has
    weights_t weights;  // confidence from a read one, two and three transactions ago
  } sched_settings_t;

  typedef struct packed {
    logic [9:0] l2_latency;  // least cycles for an L2 hit or miss
    logic sla;  // a peek marks its line only when it retires
    logic overflow;  // what becomes of a version that the L2 cannot keep
    line_addr_t overflow_base;  // the overflow region's first line; its tags must start as zeros
    logic [4:0] overflow_size;  // log2 of the versions that the region holds, from 8 a bank to 2^24
    logic [7:0] retry_delay;  // cycles until a denied request is made again
    dptm_settings_t dptm;
    sched_settings_t sched;
  } settings_t;
  // [[[end]]]

  // The scheduler's default settings. The constants are those of section 4 of the Shrink paper.
  function automatic sched_settings_t default_schedule(scheduler_e policy, logic [6:0] threads);
    return
    '{
        policy: policy,
        threads: threads,
        threshold: Certainty / 2,
        affinity: 1'b0,
        rivals: 1'b1,
        confidence: 3,
        weights: {4'd1, 4'd2, 4'd3},
        ats_memory: 11
    }
    ;
  endfunction

  // Holds back the inner channels, so that a testbench can reach rare orders. Tie to zero.
  typedef struct packed {
    logic [MaxCores-1:0] core_port;  // these core ports take no request
    logic [MaxCores-1:0] probe;  // these L1s start no probe
    logic [MaxCores-1:0] grant;  // these L1s start no grant
    logic request;  // home takes no request
    logic l2;  // the L2 starts no lookup
    logic axi_read;  // RREADY is low
    logic axi_write;  // BREADY is low
  } stall_t;

  // ---- Core port

  typedef enum logic [5:0] {
    OpLoad = 0,  // returns the value
    OpStore = 1,  // writes `data`
    OpSwap = 2,  // writes `data`, and returns the old value, as all atomics do
    OpAdd = 3,  // adds `data` to the value
    OpCas = 4,  // writes `data` if the value is `expected`; it counts as a write either way
    OpEvict = 5,  // removes the line from this L1, as a replacement would
    OpFlush = 6,  // evicts the line from the L2 too; answered once memory has it
    OpAbortAck = 7,  // clears the pending abort
    OpBegin = 8,  // begins a transaction, or nests one
    OpCommit = 9,  // ends the innermost transaction; the outermost commits
    OpAbort = 10,  // aborts the transaction
    OpMtxInit = 11,  // sets the abort handler's address to `data`
    OpMtxBegin = 12,  // enters the multithreaded transaction whose VID is `data`
    OpMtxCommit = 13,  // commits the thread's VID, which must be the oldest
    OpMtxAbort = 14,  // aborts every uncommitted VID
    OpMtxReset = 15,  // starts a new flight of VIDs, once all have committed
    OpPeek = 16,  // loads under an unresolved branch, and leaves the line unmarked
    OpRetire = 17,  // confirms the earlier peeks, which then mark their lines
    OpSquash = 18,  // discards the peeks that have not retired
    OpRegRead = 19,  // returns the register that `addr` names
    OpRegWrite = 20,  // writes `data` to the register that `addr` names
    OpSave = 21,  // returns the thread's context, and takes the thread off its hart
    OpRestore = 22,  // puts the thread whose context is `data` on the hart
    OpRelease = 23,  // gives up one of the line's tokens
    OpShare = 24,  // fetches the line for a reader, past a token that is no conflict
    OpClaim = 25,  // trades the line's tokens for one write token, or for none
    OpNarrow = 26,  // reduces the line's "several readers" to one token, or to none
    OpBusy = 27,  // makes the line busy, so that nobody can take a token for it
    OpUnbusy = 28,  // ends the line's busy state
    OpExchange = 29,  // brings the line's tokens home, and swaps them for those in `data`
    OpSignal = 30,  // aborts the transaction whose tag is `data`
    OpStop = 31,  // stops the other harts' programs, or with `data` 0 lets them go on
    OpBind = 32,  // tells the scheduler that the hart runs thread `data`
    OpWaiters = 33,  // returns a mask of the threads that the scheduler keeps waiting
    OpForfeit = 34,  // tells the scheduler that thread `data` has aborted while switched out
    OpXor = 35,  // combines `data` with the value by exclusive or
    OpAnd = 36,  // combines `data` with the value by and
    OpOr = 37,  // combines `data` with the value by or
    OpMin = 38,  // leaves the lesser of `data` and the value, as signed numbers
    OpMax = 39,  // leaves the greater, as signed numbers
    OpMinU = 40,  // leaves the lesser, as unsigned numbers
    OpMaxU = 41,  // leaves the greater, as unsigned numbers
    OpLr = 42,  // returns the value, and reserves its line; it counts as a write
    OpSc = 43,  // writes `data` if the line is still reserved
    OpEarlyRelease = 44,  // takes the line out of the read set, unless it has been written
    OpStoreBytes = 45,  // writes those bytes of `data` whose bits are set in `expected`
    OpClean = 46,  // answered once memory has the line's data; it works as a flush
    OpInvalidate = 47,  // evicts the line from every cache, and may discard its data
    OpIrrevocable = 48,  // aborts the transaction, if one is open
    OpLogSet = 49,  // puts the hart's log at `addr`, with the lengths `data` and limits `expected`
    OpLogGet = 50,  // returns the lengths of the hart's log
    OpLogSync = 51,  // waits until every log has the entries of the accesses so far
    OpGuard = 52  // keeps the other harts' programs off the line, or with `data` 0 lets them on
  } op_e;

  // Flags in the `data` of OpShare, OpClaim and OpNarrow, and above the tag of an OpRelease.
  localparam word_t OperandKeeps = 1 << 16;  // the operation leaves one token, in place of none
  localparam word_t OperandReadOnly = 1 << 32;  // a release leaves a write token where it is
  localparam word_t OperandSole = 1 << 17;  // the line is busy, or other harts are stopped

  // Whose access it is. Only a protocol with tokens tells the first three apart.
  typedef enum logic [1:0] {
    IntentFresh = 0,  // the program's access
    IntentRepeat = 1,  // the program's access again, after its handler has dealt with a trap
    IntentRollback = 2,  // a handler's access to the program's data
    IntentEscape = 3  // a handler's access outside the transaction, which no abort affects
  } intent_e;

  // The `addr` of OpRegRead and OpRegWrite.
  typedef enum addr_t {
    RegThreadId   = 0,  // the thread's identifier; the core's number after reset
    RegHandler    = 1,  // the abort handler's address
    RegPcLow      = 2,  // the first address of the code that speculates
    RegPcHigh     = 3,  // the last address of that code
    RegFlightSize = 4,  // the highest VID; read-only
    RegLcvid      = 5   // the latest committed VID; read-only
  } register_e;

  typedef enum logic [1:0] {
    StatusOk    = 0,  // the operation has taken effect
    StatusAbort = 1,  // the transaction has aborted
    StatusError = 2,  // misuse, or a failed read of memory; the operation had no effect
    StatusTrap = 3  // a handler must run, and then repeat the operation
  } status_e;

  // Why a transaction has aborted.
  typedef enum logic [1:0] {
    CauseConflict = 0,  // with another thread's access
    CauseCapacity = 1,  // the hardware has no room for the transaction
    CauseExplicit = 2,  // the program asked for the abort
    CauseOther    = 3  // a context switch, an access to a device, or a failed read of memory
  } cause_e;

  typedef struct packed {
    logic [7:0] id;  // chosen by the core, and returned in the response
    logic hart;  // the hardware thread that asks; zero if the core has only one
    intent_e intent;  // whose access it is
    op_e op;  // the operation
    logic [1:0] size;  // log2 of the bytes accessed
    addr_t addr;  // the byte address, aligned to the size; or a register_e
    word_t data;  // the operand, right-aligned
    word_t expected;  // a second operand, for OpCas, OpStoreBytes, OpSignal and OpLogSet
    addr_t pc;  // the instruction's address, for RegPcLow and RegPcHigh; or a log's virtual address
  } core_req_t;

  typedef struct packed {
    logic [7:0] id;  // the request's `id`
    status_e status;  // how the operation ended
    logic needs_sla;  // a peek has left its line unmarked, until an OpRetire confirms it
    logic took_token;  // the access has acquired a token
    logic unreserved;  // a store-conditional has failed
    word_t data;  // the result, zero-extended; after a token trap, a report for the handler
  } core_rsp_t;

  // An abort, as the units inside the design report it.
  typedef struct packed {
    logic   valid;  // there is an abort
    cause_e cause;  // the reason for it
  } abort_t;

  // An abort, as a hart sees it.
  typedef struct packed {
    logic   valid;    // an abort is pending, until the hart sends OpAbortAck
    cause_e cause;    // the reason for it
    logic   retry;    // another attempt may well succeed
    addr_t  handler;  // the value of RegHandler, or zero if the protocol has none
  } notice_t;

  function automatic logic is_store(op_e op);
    return op inside {OpStore, OpStoreBytes};
  endfunction

  // A store or an atomic, even one that leaves the value as it is.
  function automatic logic is_write(op_e op);
    return op inside {[OpStore : OpCas], [OpXor : OpSc], OpStoreBytes};
  endfunction

  function automatic logic is_load(op_e op);
    return op inside {OpLoad, OpPeek};
  endfunction

  function automatic logic is_access(op_e op);
    return is_load(op) || is_write(op);
  endfunction

  function automatic logic is_maintenance(op_e op);
    return op inside {OpEvict, OpFlush, OpClean, OpInvalidate};
  endfunction

  // An operation that bypasses the transaction and its pending abort.
  function automatic logic is_escape(core_req_t req);
    logic may_escape = is_access(req.op) || is_maintenance(req.op) || req.op == OpIrrevocable;
    return may_escape && req.intent == IntentEscape;
  endfunction

  // A token handler's operation on a line.
  function automatic logic is_token_op(op_e op);
    return op inside {[OpRelease : OpExchange]};
  endfunction

  // A mask of as many low bits as an access of this size has.
  function automatic word_t size_mask(logic [1:0] size);
    return ~(word_t'('1) << (8 << size));
  endfunction

  // The byte strobes of an access, within its word.
  function automatic bytes_t bytes_of(core_req_t req);
    bytes_t chosen = req.op == OpStoreBytes ? bytes_t'(req.expected) : '1;
    return (~(bytes_t'('1) << (1 << req.size)) & chosen) << req.addr[2:0];
  endfunction

  // What an L1 takes: cache maintenance, or an aligned access to at least one byte.
  function automatic logic is_well_formed(core_req_t req);
    logic aligned = (req.addr[2:0] & ~(3'b111 << req.size)) == '0;
    return is_maintenance(req.op) || (is_access(req.op) && aligned && bytes_of(req) != '0);
  endfunction

  // Takes the selected bytes from `over`, and the others from `under`.
  function automatic word_t merge(word_t under, word_t over, bytes_t bytes);
    for (int b = 0; b < 8; b++) if (bytes[b]) under[8*b+:8] = over[8*b+:8];
    return under;
  endfunction

  function automatic line_addr_t line_of(addr_t addr);
    return line_addr_t'(addr >> OffsetBits);
  endfunction

  function automatic addr_t start_of(line_addr_t line);
    return {line, OffsetBits'(0)};
  endfunction

  function automatic word_index_t word_in_line(addr_t addr);
    return addr[OffsetBits-1:3];
  endfunction

endpackage
