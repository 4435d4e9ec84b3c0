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
    logic      silent;   // the thread unit's own, so the core gets no response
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

  // What an access's place in the queue means for it.
  typedef struct packed {
    logic doomed;     // its transaction has aborted
    logic blocked;    // an older access to its line is not done
    logic forwards;   // but it is a load that an older store can answer
    logic has_forwarded; // it is such a store
    logic bounced;  // its line has come from home busy, and must leave again
    logic may_claim;  // no older access is waiting for an MSHR, a writeback buffer or a way
  } standing_t;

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
    action_e  action;
    status_e  status;
    logic     needs_sla;
    logic     forwarded;
    logic     requests;     // takes an MSHR, and asks home for this:
    request_e kind;
    logic     read;         // from the data array
    way_t     read_way;
    logic     write;        // to the data array, a cycle later
    way_t     write_way;    // also the way that a miss reserves
    logic     from_buffer;  // a probe's data is in this writeback buffer instead
    source_t  buffer;
    entry_t   evicted;      // valid if the line being read goes to a writeback buffer
    reply_t   reply;
    logic     held;         // the probe must wait for a commit
    fault_t   fault;        // of the core's own transaction
  } decision_t;

  // What the lookup stage has found, for the L1's side of a single-thread transaction.
  typedef struct packed {
    line_t line;  // that the job has hit, as it was
    manner_t manner;
    token_rule_t token;
    logic owes;  // the set is left with a line to refetch
    line_addr_t owed;  // the first such
  } finding_t;

  // What tokens add to a response.
  typedef struct packed {
    logic took_token;
    logic reports;  // this, in place of what was loaded:
    word_t report;
  } remark_t;

  // Bytes that the data stage lays over the word that it has read.
  typedef struct packed {
    logic aside;  // the word goes to the write buffer, and not into the line
    logic alone;  // there is no store but this, and it is to word `index`
    word_index_t index;
    bytes_t bytes;
    word_t data;
  } overlay_t;

endpackage
