// Types that the parts of home share.
package txc_home_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  localparam int MaxTrackers = 32;
  typedef logic [MaxTrackers-1:0] trackers_mask_t;

  // The state of a tracker. A step marked "L2" is one pass through the L2's pipeline.
  typedef enum logic [3:0] {
    Idle,
    Probe,  // probe the L1s, and collect their replies
    Resolve,  // L2: look up the line, and decide who supplies the data
    Replace,  // L2: allocate a way for the line, or free the way that a Flush names
    Overflow,  // search the overflow region, or park a version there
    Recall,  // invalidate the L1s' copies of the victim
    Spill,  // send the victim's tokens to the token table
    Write,  // write the victim to memory
    Fetch,  // send the read address to memory
    Receive,  // collect the read's beats
    Install,  // L2: store the fetched data
    Grant,  // respond to the requester
    Retire  // wait for memory to confirm the write
  } step_e;

  // The outcome of a Flush's attempt to park a version, that is, to move it to the overflow region.
  typedef enum logic [1:0] {
    Untried,
    Parked,  // the region has the version, and `way` has yet to drop it
    Full  // the region has no room
  } parking_e;

  // A tracker's state, as the prober, the L2 and the protocol's socket see it.
  typedef struct packed {
    step_e step;
    core_id_t core;  // the requester
    request_t request;
    logic probed;  // the L1s have been probed
    core_mask_t sharers;  // the L1s to probe; after the probe, those that kept a copy
    probe_reply_t reply;  // the L1s' replies, merged
    grant_e outcome;  // the kind of grant that the requester will get
    line_t given;  // the state that the requester gets, or the version to park
    logic victim_held;  // `victim` is locked too
    line_addr_t victim;
    logic starved;  // Replace must repeat, as when other trackers have locked every victim
    payload_t lcvid;  // LCVID at the time of the L2's lookup
    tokens_t tokens;  // the line's tokens at home, or those going to or coming from memory
    parking_e parking;
    logic [4:0] way;  // the L2 way of the version that a Flush is parking
  } tracker_t;

  // The outcome of one step in the L2 or the overflow region.
  typedef enum logic [3:0] {
    AskSharers,  // Resolve: the sharers must be probed first
    Forwarded,   // Resolve: an L1 supplied the data
    Hit,         // Resolve: the L2 supplies the data
    Absent,      // Resolve: a miss; fetch the line, and keep it in the L2
    Uncached,    // the line comes from or goes to memory, and the L2 keeps no copy
    AskRegion,   // the overflow region may have the line, or is to take `given`
    Placed,      // Replace, Install: the line has its way
    Wait,        // Replace: repeat the step
    Refuse,      // the requester must ask again
    Unreadable   // the overflow region cannot tell whether it has the line, or cannot read it
  } verdict_e;

  // The answer of the L2, or of the overflow region, to one step.
  typedef struct packed {
    verdict_e   verdict;
    line_t      given;    // the state that the requester gets, or the version to park
    core_mask_t sharers;  // the line's sharers; after Replace, the victim's
    tokens_t    tokens;   // the line's tokens; after Replace, the victim's
    line_addr_t victim;
    logic [4:0] way;      // the way of the version to park
    logic       dirty;    // the victim must go to memory
    logic       read;     // the tracker is to take the line's data
    logic       write;    // the way is to take the tracker's data
  } l2_result_t;

  // The progress of a tracker's tokens to and from memory.
  typedef struct packed {
    logic    spill_sent;  // a write to the token table is sent in this cycle
    logic    spilling;  // the victim's tokens are not yet safe in the table
    logic    arrived;  // the fetched line's tokens arrive in this cycle
    tokens_t tokens;  // the tokens that arrive
    logic    failed;  // memory has failed the read of the tokens
    logic    known;  // the fetched line's tokens have arrived, or it has none
    logic    busy;  // a write to the table is due, or not yet confirmed
  } token_transfer_t;

  // The addresses that a client of the AXI port reads and writes.
  typedef struct packed {
    addr_t read;
    addr_t write;
  } axi_addrs_t;

  // ---- Between home and the socket txc_home_policy

  typedef struct packed {
    trackers_mask_t started;  // the tracker that takes the request in this cycle, if any
    request_t request;
  } admit_t;

  typedef struct packed {
    trackers_mask_t serving;  // the tracker whose probe is in progress
    line_addr_t addr;  // the line that it is for
    logic ends;  // this is its last cycle
    core_mask_t replied;  // the L1s that reply in this cycle
    tokens_t tokens;  // the tokens of the earlier replies, fused
  } probe_round_t;

  typedef struct packed {
    trackers_mask_t done;  // the tracker whose Overflow step ends in this cycle
    l2_result_t result;
  } region_result_t;

  typedef struct packed {
    logic enabled;  // the L2 may park versions in the region
    logic walking;  // the region is being tidied or drained, so home must take no request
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
  } axi_status_t;

  // ---- The AXI port

  typedef struct packed {
    logic [7:0] len;
    logic [2:0] size;
  } axi_shape_t;

  // The AXI signals that vary, except for the data and the strobes. txc_top spells out the standard
  // ones.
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

  // Whether the tracker's Overflow step parks `given` in the region, rather than searching there.
  function automatic logic parks(tracker_t tracker);
    return tracker.request.kind inside {Put, Flush} && is_valid(tracker.given);
  endfunction

  function automatic probe_t probe_for(cfg_t cfg, tracker_t tracker);
    request_t request = tracker.request;
    op_e op = txc_policy_pkg::token_op_of(cfg, request.payload);
    logic gathers = request.kind == TokenOp && op inside {OpBusy, OpExchange};
    probe_t probe;
    probe.write = request.kind == GetM || gathers;
    probe.recall = 1'b0;
    probe.requester = tracker.core;
    probe.addr = request.addr;
    probe.payload = request.payload;
    probe.at_home = tracker.tokens.kind;
    return probe;
  endfunction

endpackage
