// Types that the parts of the L1 share.
package txc_l1_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // Queue slots beyond one for each MSHR. Two carry a stream of hits; the rest hold accesses that
  // wait behind a miss to their line.
  localparam int SpareSlots = 4;

  typedef logic [4:0] slot_t;
  typedef logic [4:0] way_t;

  typedef struct packed {
    logic      internal;  // the thread unit's own, so the core gets no response
    payload_t  payload;
    core_req_t req;
  } access_t;

  typedef struct packed {
    logic            valid;
    logic            performed;      // a load, store or atomic has taken effect on a line
    logic            has_forwarded;  // it is a store whose data a load has returned
    access_t access;
    core_rsp_t       rsp;
  } answer_t;

  // What a thread unit makes of the memory operation at its core's port.
  typedef struct packed {
    logic     admitted;  // else it is held, and the thread unit sees to it
    op_e      op;
    payload_t payload;
  } admission_t;

  // A thread unit's answer to the operation that is held.
  typedef struct packed {
    logic done;  // only while the L1 is empty
    status_e status;
    word_t data;
  } op_result_t;

  // An access that a protocol makes by itself. The L1 must have room for it.
  typedef struct packed {
    logic valid;
    access_t access;
  } injection_t;

  typedef struct packed {
    logic ready;    // there is room for an access
    logic empty;    // every access has been decided
    logic walking;  // the tag array is going through all its sets
  } l1_status_t;

  // What an L1 tells the starvation guard.
  typedef struct packed {
    logic starving;  // a hart keeps losing its reservation
    logic advanced;  // the oldest access was done in the last cycle, or there was none
    logic refused;   // a request must be made again, and so may be waiting for another core
  } starvation_t;

  // And the guard's answer.
  typedef struct packed {
    logic alone;    // home serves no other core
    logic expires;  // the loop seems to have been given up
  } turn_t;

  // What occupies a pipeline stage.
  typedef enum logic [2:0] {
    JobNone,
    JobAccess,
    JobProbe,
    JobGrant,
    JobRefetch  // DPTM: find a line that a set is owed, and ask for it
  } job_e;

  // The register between the issue stage and the lookup stage.
  typedef struct packed {
    job_e job;
    logic again;  // this is the job's second lookup
    logic filled;  // the access follows its fill
    slot_t slot;
    line_addr_t addr;
    payload_t payload;
  } lookup_stage_t;

  // What an access's place in the queue means for it.
  typedef struct packed {
    logic doomed;     // its transaction has aborted
    logic blocked;    // an older access to its line is not done
    logic forwards;   // but it is a load that an older store can answer
    logic has_forwarded; // it is such a store
    logic bounced;  // its line has come from home busy, and must leave again
    logic may_allocate;  // no older access is waiting for an MSHR, a writeback buffer or a way
  } queue_status_t;

  // What the lookup stage does with its job.
  typedef enum logic [2:0] {
    Pass,     // nothing more; an access is replayed later
    Again,    // look up again in the next cycle
    Stall,    // wait for an MSHR, a writeback buffer or a way
    Miss,     // take an MSHR
    Perform,  // load, store or atomic takes effect
    Answer    // respond without touching data
  } action_e;

  typedef struct packed {
    logic valid;
    logic sent;
    logic awaited;  // else the request runs in the background
    request_e kind;
    line_addr_t addr;
    payload_t payload;
    slot_t slot;  // of the access that awaits it
    way_t way;  // reserved for the fill
  } mshr_t;

  typedef struct packed {
    action_e      action;
    status_e      status;
    logic         needs_sla;
    logic         forwarded;
    logic         requests;     // takes an MSHR, and asks home for this:
    request_e     kind;
    logic         read;         // from the data array
    way_t         read_way;
    logic         write;        // to the data array, a cycle later
    way_t         write_way;    // also the way that a miss reserves
    logic         from_buffer;  // a probe's data is in this writeback buffer instead
    source_t      buffer;
    entry_t       evicted;      // valid if the line being read goes to a writeback buffer
    probe_reply_t reply;
    logic         held;         // the probe must wait for a commit
    fault_t       fault;        // of the core's own transaction
  } decision_t;

  // What the lookup stage has found, for the L1's side of a single-thread transaction.
  typedef struct packed {
    line_t line;  // that the job has hit, as it was
    access_mode_t mode;
    token_rule_t token;
    logic refetch_due;  // the job leaves the set with a marked line to fetch again
    line_addr_t refetch_addr;  // the first such line
  } lookup_result_t;

  // What tokens add to a response.
  typedef struct packed {
    logic took_token;
    logic reports;  // this, in place of what was loaded:
    word_t report;
  } token_response_t;

  // Bytes that the data stage lays over the word that it has read.
  typedef struct packed {
    logic to_buffer;  // the word goes to the write buffer, and not into the line
    logic only;  // these bytes are the whole store, which is to word `index`
    word_index_t index;
    bytes_t bytes;
    word_t data;
  } overlay_t;

  // ---- What each stage shows the socket txc_l1_transaction, and takes from it

  typedef struct packed {
    logic has_room;  // the queue can take an access
    logic empty;  // every access has been decided
    logic advanced;  // the oldest access is done, or there is none
    logic fetching;  // an MSHR is in use
  } issue_state_t;

  typedef struct packed {
    injection_t injection;
    logic refetch_due;  // a marked line has been lost, so the L1 is not idle
    logic refetches;  // a JobRefetch is to look for that line
    line_addr_t refetch_set;  // in this set
    logic holds_probe;  // the probe must wait for the end of a commit
    logic pauses_misses;  // no miss may be offered to home
  } issue_control_t;

  typedef struct packed {
    job_e job;
    line_addr_t addr;
    payload_t payload;
    access_t access;  // of a JobAccess, or the one that awaits a JobGrant
    logic filled;  // the access follows its fill, and `grant` is still that fill's
    logic bounced;  // the access's line has come from home busy
    tx_info_t requester;  // of a JobProbe
    grant_t grant;  // of a JobGrant
    mshr_t granted;  // the MSHR that it answers
  } lookup_job_t;

  typedef struct packed {
    overlay_t overlay;
    token_response_t token;
  } data_control_t;

  typedef struct packed {
    logic [2**$bits(source_t)-1:0] allocated;  // the MSHR that the lookup stage takes, as a mask
    source_t offered;  // the MSHR whose request is offered to home
    mshr_t mshr;  // what that one holds
  } request_state_t;

  typedef struct packed {
    tx_info_t tx_info;
    tokens_t  tokens;   // that an OpExchange gives to home
  } request_control_t;

endpackage
