// Types that the parts of home share.
package txc_home_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  localparam int MaxTrackers = 32;
  typedef logic [MaxTrackers-1:0] trackers_mask_t;

  // Where a tracker is with its transaction.
  typedef enum logic [3:0] {
    Idle,
    Probe,  // ask the L1s
    Resolve,  // L2: weigh their replies, and find who has the data
    Replace,  // L2: find a way for the line, or for Flush clear one
    Overflow,  // search the overflow region, or park a version there
    Recall,  // take the victim back from the L1s
    Spill,  // send the victim's tokens to the token table
    Write,  // send the victim to memory
    Fetch,  // ask memory
    Receive,  // collect its beats
    Install,  // L2: keep the fetched data
    Grant,  // answer the requester
    Retire  // wait for memory to confirm the write
  } step_e;

  // How a flush has fared with the overflow region.
  typedef enum logic [1:0] {
    Untried,
    Parked,   // the version in `way` is in the region too
    Full
  } parking_e;

  // What a tracker shows to the units that it shares with the others.
  typedef struct packed {
    step_e        step;
    core_id_t     core;
    request_t     request;
    logic         probed;
    core_mask_t   sharers;      // whom to probe; after the round, who kept a copy
    probe_reply_t reply;
    grant_e       outcome;
    line_t        given;
    logic         victim_held;  // `victim` is locked too
    line_addr_t   victim;
    logic         starved;      // found every possible victim locked
    payload_t     lcvid;        // as it was when the caches were asked
    tokens_t      tokens;       // home's of the line, or on their way to or from memory
    parking_e     parking;
    logic [4:0]   way;
  } tracker_t;

  typedef enum logic [3:0] {
    AskSharers,  // Resolve: probe first
    Forwarded,   // Resolve: an L1 supplied the data
    Hit,         // Resolve: the L2 does
    Absent,      // Resolve: memory does, and the L2 should keep it
    Uncached,    // memory does, or takes the line, and the L2 keeps nothing
    AskRegion,   // the overflow region may have the line, or is to take `given`
    Placed,      // Replace, Install: done
    Wait,        // Replace: look again
    Refuse,      // the requester must ask again
    Unreadable   // the overflow region cannot tell whether it has the line, or cannot read it
  } verdict_e;

  // The answer of the L2, or of the overflow region, to one step.
  typedef struct packed {
    verdict_e   verdict;
    line_t      given;
    core_mask_t sharers;  // of the line, or of the victim
    tokens_t    tokens;   // of the same
    line_addr_t victim;
    logic [4:0] way;
    logic       dirty;    // the victim must go to memory
    logic       read;     // in the next cycle, a way's data goes to the tracker,
    logic       write;    // or the tracker's to the way, or both
  } l2_result_t;

  // How a tracker's tokens fare on their way to and from memory.
  typedef struct packed {
    logic    spill_sent;  // the victim's are on their way to the token table,
    logic    spilling;    // which has yet to confirm them
    logic    arrived;     // the fetched line's arrive in this cycle:
    tokens_t tokens;
    logic    failed;      // or cannot be read
    logic    known;       // they have arrived, or there are none
    logic    busy;        // a write to the table is not done
  } token_transfer_t;

  // What a client of the AXI port asks of memory.
  typedef struct packed {
    addr_t read;
    addr_t write;
  } axi_addrs_t;

  // ---- What home shows the socket txc_home_policy, and takes from it

  typedef struct packed {
    trackers_mask_t started;  // the tracker that takes the request in this cycle, if any
    request_t request;
  } admit_t;

  typedef struct packed {
    trackers_mask_t serving;  // the tracker whose round it is
    core_mask_t replied;  // the L1s that reply in this cycle
    tokens_t tokens;  // that earlier replies have brought
  } probe_round_t;

  typedef struct packed {
    trackers_mask_t done;
    l2_result_t result;
  } region_result_t;

  typedef struct packed {
    logic enabled;  // the L2 may park versions in the region
    logic walking;  // it is being tidied or drained, so home must take no request
    logic deciding;  // a decision that depends on the broadcast is under way
    logic read_error;  // memory has kept failing a read; this stays until reset
    addr_t read_error_addr;
  } region_status_t;

  typedef struct packed {
    logic want_read;
    logic want_write;
    axi_addrs_t addrs;
  } axi_request_t;

  typedef struct packed {
    logic read_sent;
    logic beat_valid;
    logic beat_last;
    logic beat_error;
    logic write_sent;
    logic write_confirmed;
  } axi_progress_t;

  // ---- The AXI port

  typedef struct packed {
    logic [7:0] len;
    logic [2:0] size;
  } axi_shape_t;

  // The AXI signals that vary, less the data and the strobes. txc_top spells out the standard ones.
  typedef struct packed {
    logic    arvalid;
    axi_id_t arid;
    addr_t   araddr;
    axi_shape_t arshape;
    logic    rready;
    logic    awvalid;
    axi_id_t awid;
    addr_t   awaddr;
    axi_shape_t awshape;
    logic    wvalid;
    logic    wlast;
    logic    bready;
  } axi_out_t;

  typedef struct packed {
    logic    arready;
    logic    rvalid;
    axi_id_t rid;
    logic    rlast;
    logic    rerror;
    logic    awready;
    logic    wready;
    logic    bvalid;
    axi_id_t bid;
    logic    berror;
  } axi_in_t;

  function automatic logic locks(tracker_t tracker, line_addr_t addr);
    return (tracker.step != Idle && tracker.request.addr == addr) ||
        (tracker.victim_held && tracker.victim == addr);
  endfunction

  // In the Overflow step: whether `given` is to go into the region. If not, the step is a search.
  function automatic logic parks(tracker_t tracker);
    return tracker.request.kind inside {Put, Flush} && is_valid(tracker.given);
  endfunction

  function automatic probe_t probe_for(cfg_t cfg, tracker_t tracker);
    request_t request = tracker.request;
    op_e op = txc_policy_pkg::token_op_of(cfg, request.payload);
    logic gathers = request.kind == TokenOp && op inside {OpBusy, OpExchange};
    probe_t probe;
    probe.write = request.kind == GetM || gathers;
    probe.addr = request.addr;
    probe.payload = request.payload;
    probe.at_home = tracker.tokens.kind;
    return probe;
  endfunction

endpackage
