// What a user of txc_top needs: the types of its parameters, of its settings and of the core port.
package txc_pkg;

  localparam int AddrBits = 32;
  localparam int OffsetBits = 6;
  localparam int LineBits = 8 << OffsetBits;
  localparam int MaxCores = 16;
  localparam int MaxHarts = 2;  // hardware threads of a core
  localparam int MaxThreads = 64;  // software threads that a scheduler tells apart

  typedef logic [AddrBits-1:0] addr_t;
  typedef logic [AddrBits-OffsetBits-1:0] line_addr_t;
  typedef logic [LineBits-1:0] line_data_t;
  typedef logic [63:0] word_t;
  typedef logic [7:0] bytes_t;  // a bit for each byte of a word
  typedef logic [OffsetBits-4:0] word_index_t;
  typedef logic [MaxCores-1:0] core_mask_t;
  typedef logic [$clog2(MaxCores)-1:0] core_id_t;
  typedef logic [MaxHarts-1:0] harts_t;
  typedef logic [7:0] axi_id_t;

  // Bits that index `count` things; at least one, as a vector cannot be empty.
  function automatic int index_bits(int count);
    return count > 1 ? $clog2(count) : 1;
  endfunction

  // ---- Configuration

  typedef enum int {
    Moesi = 0,
    Hmtx = 1,
    BestEffort = 2,
    Dptm = 3,
    TokenTm = 4,
    LiteTm = 5,
    LiteTmOneBit = 6,  // txc_top makes these two from LiteTm and a variant_e
    LiteTmRw = 7
  } protocol_e;

  typedef enum int {
    TwoBit = 0,
    OneBit = 1,
    Rw = 2
  } variant_e;

  // Where memory keeps the tokens of a line that has left the L2.
  typedef enum int {
    TokensInTable = 0,
    TokensInUser  = 1   // AXI's RUSER and WUSER
  } token_memory_e;

  typedef struct packed {
    protocol_e protocol;
    int cores;
    int l1_sets;
    int l1_ways;
    int l1_mshrs;
    int l1_writebacks;
    int l2_sets;
    int l2_ways;
    int trackers;
    int axi_data_bits;
    int vid_bits;
    int sla_entries;
    int write_buffer;
    int mark_bytes;
    int harts;
    int busy_buffers;
    int token_memory;
    addr_t token_table_base;
    int sched_threads;
    int sched_window;
    int sched_filter_bits;
    int sched_reads;
    int sched_writes;
  } cfg_t;

  localparam cfg_t DefaultCfg = '{
      protocol: Moesi,
      cores: 4,
      l1_sets: 32,
      l1_ways: 4,
      l1_mshrs: 4,
      l1_writebacks: 2,
      l2_sets: 256,
      l2_ways: 8,
      trackers: 8,
      axi_data_bits: 128,
      vid_bits: 6,
      sla_entries: 8,
      write_buffer: 32,
      mark_bytes: 4,
      harts: 1,
      busy_buffers: 4,
      token_memory: TokensInTable,
      token_table_base: 'hf800_0000,
      sched_threads: 0,
      sched_window: 4,
      sched_filter_bits: 512,
      sched_reads: 32,
      sched_writes: 16
  };

  // How a DPTM cache learns what was stored in a line that it holds stale.
  typedef enum logic [1:0] {
    UpdatesNone = 0,
    UpdatesSend = 1,
    UpdatesSeer = 2   // in simulation only
  } updates_e;

  typedef struct packed {
    logic getx;  // a store asks for its line at once
    logic send_sets;  // a request may be denied for what its transaction has read and written
    logic always_predict;  // stale data serves any load, and not just one of the read set
    updates_e updates;
  } dptm_settings_t;

  typedef enum logic [2:0] {
    SchedNone = 0,
    SchedShrink = 1,
    SchedAts = 2,
    SchedPool = 3,
    SchedSerializer = 4
  } scheduler_e;

  typedef logic [8:0] rate_t;
  localparam rate_t Certainty = 256;

  typedef struct packed {
    scheduler_e policy;
    logic [6:0] threads;  // that the program has
    rate_t threshold;  // a thread with a lower success rate is wary
    logic [3:0] confidence;  // that a line needs to be predicted
    logic [3:1][3:0] weights;  // what a read so many transactions ago adds to that
    logic [3:0] ats_memory;  // sixteenths of its rate that a thread keeps at each outcome
  } sched_settings_t;

  // With the constants of section 4 of Shrink's paper.
  function automatic sched_settings_t default_schedule(scheduler_e policy, logic [6:0] threads);
    return
    '{
        policy: policy,
        threads: threads,
        threshold: Certainty / 2,
        confidence: 3,
        weights: {4'd1, 4'd2, 4'd3},
        ats_memory: 11
    }
    ;
  endfunction

  // Choices that need no rebuild. Tie them off.
  typedef struct packed {
    logic [9:0] l2_latency;  // least cycles from home taking a request to the L2's answer
    logic sla;  // HMTX: a peek marks nothing until it retires
    logic overflow;  // HMTX: versions may leave the L2 for a region of memory
    line_addr_t overflow_base;  // its tags must be zeros after reset
    logic [4:0] overflow_size;  // log2 of the versions that it holds: 3 to 24
    logic [7:0] retry_delay;  // best-effort, DPTM: cycles from a denial until the L1 asks again
    dptm_settings_t dptm;
    sched_settings_t sched;
  } settings_t;

  // Holds back the inner channels, so that a testbench can reach rare orders. Tie to zero.
  typedef struct packed {
    core_mask_t core_port;
    core_mask_t probe;
    core_mask_t grant;
    logic request;
    logic l2;
    logic axi_read;
    logic axi_write;
  } stall_t;

  // ---- Core port

  typedef enum logic [5:0] {
    OpLoad         = 0,
    OpStore        = 1,
    OpSwap         = 2,
    OpAdd          = 3,
    OpCas          = 4,
    OpEvict        = 5,
    OpFlush        = 6,
    OpAbortAck     = 7,
    OpBegin        = 8,
    OpCommit       = 9,
    OpAbort        = 10,
    OpMtxInit      = 11,
    OpMtxBegin     = 12,
    OpMtxCommit    = 13,
    OpMtxAbort     = 14,
    OpMtxReset     = 15,
    OpPeek         = 16,
    OpRetire       = 17,
    OpSquash       = 18,
    OpRegRead      = 19,
    OpRegWrite     = 20,
    OpSave         = 21,
    OpRestore      = 22,
    OpRelease      = 23,
    OpShare        = 24,
    OpClaim        = 25,
    OpNarrow       = 26,
    OpBusy         = 27,
    OpUnbusy       = 28,
    OpExchange     = 29,
    OpSignal       = 30,
    OpStop         = 31,
    OpBind         = 32,
    OpWaiters      = 33,
    OpForfeit      = 34,
    OpXor          = 35,
    OpAnd          = 36,
    OpOr           = 37,
    OpMin          = 38,
    OpMax          = 39,
    OpMinU         = 40,
    OpMaxU         = 41,
    OpLr           = 42,
    OpSc           = 43,
    OpEarlyRelease = 44
  } op_e;

  // Flags in the `data` of OpShare, OpClaim and OpNarrow.
  localparam word_t OperandKeeps = 1 << 16;
  localparam word_t OperandSole = 1 << 17;

  // Whose access it is. Only TokenTM and LiteTM tell these apart.
  typedef enum logic [1:0] {
    IntentFresh = 0,  // the program's
    IntentRepeat = 1,  // the same again after a trap, and so logged
    IntentRollback = 2,  // a handler's, to the program's data
    IntentEscape = 3  // a handler's, to its own
  } intent_e;

  // The `addr` of OpRegRead and OpRegWrite.
  typedef enum addr_t {
    RegThreadId   = 0,
    RegHandler    = 1,
    RegPcLow      = 2,
    RegPcHigh     = 3,
    RegFlightSize = 4,
    RegLcvid      = 5
  } register_e;

  typedef enum logic [1:0] {
    StatusOk    = 0,
    StatusAbort = 1,
    StatusError = 2,
    StatusTrap = 3
  } status_e;

  typedef enum logic [1:0] {
    CauseConflict = 0,
    CauseCapacity = 1,
    CauseExplicit = 2,
    CauseOther    = 3
  } cause_e;

  typedef struct packed {
    logic [7:0] id;
    logic hart;
    intent_e intent;
    op_e op;
    logic [1:0] size;  // log2 of the bytes
    addr_t addr;
    word_t data;
    word_t expected;  // by a compare-and-swap, or inside the design by an SLA
    addr_t pc;
  } core_req_t;

  typedef struct packed {
    logic [7:0] id;
    status_e status;
    logic needs_sla;  // a peek that has left its line unmarked
    logic took_token;
    logic unreserved;  // a store-conditional that has failed
    word_t data;
  } core_rsp_t;

  typedef struct packed {
    logic   valid;
    cause_e cause;
  } abort_t;

  typedef struct packed {
    logic   valid;
    cause_e cause;
    logic   retry;    // another attempt may well succeed
    addr_t  handler;
  } notice_t;

  // A store or an atomic, even one that leaves the value as it is.
  function automatic logic is_write(op_e op);
    return op inside {[OpStore : OpCas], [OpXor : OpSc]};
  endfunction

  function automatic logic is_load(op_e op);
    return op inside {OpLoad, OpPeek};
  endfunction

  function automatic logic is_access(op_e op);
    return is_load(op) || is_write(op);
  endfunction

  function automatic logic is_maintenance(op_e op);
    return op inside {OpEvict, OpFlush};
  endfunction

  // A token handler's operation on a line.
  function automatic logic is_errand(op_e op);
    return op inside {[OpRelease : OpExchange]};
  endfunction

  // What an L1 takes: an evict, a flush or an aligned access.
  function automatic logic is_well_formed(core_req_t req);
    logic aligned = (req.addr[2:0] & ~(3'b111 << req.size)) == '0;
    return is_maintenance(req.op) || (is_access(req.op) && aligned);
  endfunction

  // The low bits that an access of this size has.
  function automatic word_t size_mask(logic [1:0] size);
    return ~(word_t'('1) << (8 << size));
  endfunction

  // The bytes of its word that an access has.
  function automatic bytes_t bytes_of(core_req_t req);
    return ~(bytes_t'('1) << (1 << req.size)) << req.addr[2:0];
  endfunction

  // `over` in these bytes, and `under` in the others.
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
