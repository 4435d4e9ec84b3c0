// Types that the parts of the L1 share.
package txc_l1_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // Queue slots beyond one for each MSHR. Three carry a stream of hits; the rest hold accesses
  // that wait behind a miss to their line.
  localparam int SpareSlots = 4;

  typedef logic [4:0] slot_t;
  typedef logic [4:0] way_t;

  typedef struct packed {
    logic      internal;  // the protocol made this access, so the core gets no response
    payload_t  payload;
    core_req_t req;
  } access_t;

  // An access that leaves the L1's data stage.
  typedef struct packed {
    logic            valid;
    logic            performed;      // a load, store or atomic has taken effect
    logic            has_forwarded;  // it is a store whose data a load has returned
    access_t access;
    core_rsp_t       rsp;
  } answer_t;

  // A thread unit's decision on the memory operation at its core's port.
  typedef struct packed {
    logic deferred;  // the port takes no operation in this cycle
    logic admitted;  // it may enter the L1; otherwise the core unit holds it for the thread unit
    op_e op;  // the operation that the L1 is to perform
    payload_t payload;
  } admission_t;

  // A thread unit's answer to the operation that is held.
  typedef struct packed {
    logic done;  // may be set only while the L1's access queue is empty
    status_e status;
    word_t data;
  } op_result_t;

  // An access that a protocol makes by itself. The L1 must have room for it.
  typedef struct packed {
    logic valid;
    access_t access;
  } injection_t;

  typedef struct packed {
    logic ready;    // the access queue has room
    logic empty;    // the access queue is empty
    logic walking;  // the tag array is busy with the reset sweep or an abort walk
  } l1_status_t;

  // What an L1 tells the starvation guard.
  typedef struct packed {
    logic starving;  // a hart keeps losing its reservation
    logic advanced;  // in the last cycle the oldest access finished, or there was none
    logic refused;   // home has told the L1 to retry, perhaps because of another core
  } starvation_t;

  // What the starvation guard tells an L1.
  typedef struct packed {
    logic exclusive;  // home serves no other core
    logic timed_out;  // the core's turn has ended without a successful store-conditional
  } guard_status_t;

  // What occupies a pipeline stage.
  typedef enum logic [2:0] {
    JobNone,
    JobAccess,
    JobProbe,
    JobGrant,
    JobRefetch,  // find a marked line that the L1 has lost, and ask home for it again
    JobUpdate    // write another core's store into a stale copy
  } job_e;

  // A job in the match stage or the lookup stage.
  typedef struct packed {
    job_e job;
    logic again;  // the job was in the lookup stage in the last cycle too
    logic primed;  // and that pass has read an atomic's word for the ALU
    logic filled;  // the access comes straight after the fill that it waited for
    slot_t slot;
    line_addr_t addr;
    payload_t payload;
  } stage_t;

  // What the access queue knows about the access in the lookup stage.
  typedef struct packed {
    logic doomed;     // its transaction has aborted
    logic blocked;    // an older access to its line is not done
    logic forwards;  // it is a load, and an older store in the queue supplies its data
    logic has_forwarded;  // it is a store that has supplied a load's data
    logic bounced;  // home found its line busy, so the L1 must evict the line and trap
    logic may_allocate;  // no older access is waiting for an MSHR, a writeback buffer or a way
  } queue_status_t;

  // Whether the operation computes with the old value, and so takes a pass of its own to read that.
  function automatic logic needs_alu(op_e op);
    return is_write(op) && !is_store(op) && !(op inside {OpSwap, OpLr, OpSc});
  endfunction

  // What the lookup stage does with its job.
  typedef enum logic [2:0] {
    NoAction,  // an access stays in the queue, and is replayed later
    Again,    // look up again in the next cycle
    Stall,    // wait for an MSHR, a writeback buffer or a way
    Miss,     // take an MSHR
    Perform,  // load, store or atomic takes effect
    Answer    // respond without touching data
  } action_e;

  typedef struct packed {
    logic valid;
    logic sent;  // home has taken the request
    logic awaited;  // an access waits for it: not a prefetch, a refetch or an aborted miss
    request_e kind;
    logic discards;
    line_addr_t addr;
    payload_t payload;
    slot_t slot;  // the queue slot of the waiting access
    way_t way;  // reserved for the fill
  } mshr_t;

  // What the lookup stage has decided.
  typedef struct packed {
    action_e      action;
    status_e      status;
    logic         needs_sla;    // a peek has left its line unmarked
    logic         forwarded;    // an older store supplies the load's data
    logic         primes;       // the pass only reads an atomic's word, for the ALU
    logic         requests;     // allocate an MSHR
    request_e     kind;         // the request that the MSHR makes
    logic         read;         // read the data array
    way_t         read_way;
    logic         write;        // write the data array, a cycle later
    way_t         write_way;    // also the way that a miss reserves
    logic         from_buffer;  // a writeback buffer supplies the probe's data
    source_t      buffer;       // which writeback buffer
    entry_t       evicted;      // valid if the line being read goes to a writeback buffer
    probe_reply_t reply;
    logic         held;         // the probe must wait for a commit
    fault_t       fault;        // the core's transaction must abort
  } decision_t;

  // What the lookup stage has found, for the socket txc_l1_transaction.
  typedef struct packed {
    line_t line;  // the line that the job hit, before the job changed it
    access_mode_t mode;
    token_rule_t token;
    logic refetch_due;  // the job leaves the set with a marked line to fetch again
    line_addr_t refetch_addr;  // the first such line
  } lookup_result_t;

  // What tokens add to a response.
  typedef struct packed {
    logic took_token;  // the access has acquired a token
    logic reports;  // the response carries `report` in place of loaded data
    word_t report;
  } token_response_t;

  // Bytes that the data stage lays over the word that it has read.
  typedef struct packed {
    logic to_buffer;  // the word goes to the write buffer, and not into the line
    logic is_store;  // the job stores just these bytes, to word `index`, and ignores the access
    word_index_t index;
    bytes_t bytes;
    word_t data;
  } overlay_t;

  // ---- Between each stage and the socket txc_l1_transaction

  typedef struct packed {
    logic has_room;  // the queue can take an access
    logic empty;  // the access queue is empty
    logic advanced;  // the oldest access finishes in this cycle, or there is none
    logic fetching;  // an MSHR is in use
  } issue_state_t;

  typedef struct packed {
    injection_t injection;
    logic refetch_due;  // a marked line has been lost, so the L1 is not idle
    logic refetches;  // issue a JobRefetch
    line_addr_t refetch_set;  // the line that the JobRefetch tries, or any in its set
    logic updates;  // issue a JobUpdate, if there is no other job
    line_addr_t update_addr;
    logic holds_probe;  // the probe must wait for the end of a commit
    logic pauses_misses;  // no miss may be offered to home
  } issue_control_t;

  typedef struct packed {
    job_e job;
    line_addr_t addr;
    payload_t payload;
    access_t access;  // a JobAccess's access, or the access that waits for a JobGrant
    logic again;  // the job was in the lookup stage in the last cycle too
    logic filled;  // the access comes straight after its fill, which `grant` still describes
    logic bounced;  // home found the access's line busy
    tx_info_t requester;  // the transaction behind a JobProbe
    grant_t grant;  // a JobGrant's grant
    mshr_t granted;  // the MSHR that the grant answers
  } lookup_job_t;

  typedef struct packed {
    overlay_t overlay;
    logic refreshed;  // Seer has changed the line's data, which it does only in simulation
    token_response_t token;
  } data_control_t;

  typedef struct packed {
    logic [2**$bits(source_t)-1:0] allocated;  // the MSHR that the lookup stage takes, as a mask
    source_t offered;  // the MSHR whose request is offered to home
    mshr_t mshr;  // the contents of the offered MSHR
  } request_state_t;

  typedef struct packed {
    tx_info_t tx_info;
    tokens_t  tokens;   // the tokens that an OpExchange gives to home
  } request_control_t;

endpackage
