// The types of single-thread transactions: their age, what their requests carry, and what passes
// between a thread unit and its L1. A protocol that has none leaves all of it zero.
package txc_tx_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  // The payload of an access.
  typedef enum payload_t {
    RolePlain,
    RoleSpeculative,
    RoleClaim,  // a commit gets the line of a buffered word exclusively
    RoleDrain  // a commit writes a buffered word into its line
  } role_e;

  typedef enum logic [1:0] {
    PhaseOutside,
    PhaseRunning,
    PhaseOne,  // the commit gathers its lines, and may still fail
    PhaseTwo  // the commit drains the write buffer, and cannot fail
  } phase_e;

  // A bit for each granule of a line, from bit 0 up. The finest granule has four bytes.
  typedef logic [15:0] marks_t;

  // ---- Age

  typedef logic [31:0] tx_time_t;  // counts the cycles in which a transaction has begun, and wraps

  // No two transactions have the same timestamp. A plain access is younger than each transaction
  // that began before it.
  typedef struct packed {
    tx_time_t began;
    logic plain;
    core_id_t core;
  } timestamp_t;

  function automatic logic is_older(timestamp_t a, timestamp_t b);
    timestamp_t difference = a - b;
    return difference[$bits(timestamp_t)-1];
  endfunction

  // ---- What a request carries to the caches that it probes

  typedef enum logic [2:0] {
    ByPlain,  // an access outside any transaction
    ByRunning,  // a running transaction's access, which waits for the grant
    ByBackground,  // a running transaction's prefetch or refetch
    ByCommitter,  // a transaction in phase one of its commit
    ByRecall,  // the L2, which is evicting the line
    ByStarving  // a running transaction's access, after many denials
  } origin_e;

  // A transaction's read set and write set, within one line.
  typedef struct packed {
    marks_t read;
    marks_t written;
  } rw_sets_t;

  // A store's bytes, for the stale copies in other L1s.
  typedef struct packed {
    word_index_t index;
    bytes_t bytes;
    word_t data;
  } update_t;

  typedef struct packed {
    origin_e origin;
    timestamp_t timestamp;
    rw_sets_t sets;  // for SendSets
    update_t update;  // for SendUpdates
  } tx_info_t;

  localparam tx_info_t RecallInfo = '{origin: ByRecall, timestamp: '0, sets: '0, update: '0};

  // How an L1 resolves a probe for a line that its transaction may need.
  typedef enum logic [1:0] {
    ConflictYield,  // the probe goes ahead
    ConflictAbort,  // the probe goes ahead, and the transaction aborts
    ConflictDeny,   // the transaction keeps the line, and the requester must ask again
    ConflictHold    // the probe waits for the end of the commit
  } conflict_e;

  // ---- Between a thread unit and its L1

  // A reason for the core's transaction to abort.
  typedef struct packed {
    logic   valid;
    cause_e cause;
    logic   retry;  // another attempt may well succeed
  } fault_t;

  localparam fault_t Conflict = '{valid: 1'b1, cause: CauseConflict, retry: 1'b1};
  localparam fault_t TooLarge = '{valid: 1'b1, cause: CauseCapacity, retry: 1'b0};
  localparam fault_t Recalled = '{valid: 1'b1, cause: CauseCapacity, retry: 1'b1};
  localparam fault_t Explicit = '{valid: 1'b1, cause: CauseExplicit, retry: 1'b0};
  localparam fault_t ReadFailed = '{valid: 1'b1, cause: CauseOther, retry: 1'b0};
  localparam fault_t Irrevocable = '{valid: 1'b1, cause: CauseOther, retry: 1'b0};
  localparam fault_t SwitchedOut = '{valid: 1'b1, cause: CauseOther, retry: 1'b1};

  // Names one attempt at a transaction. With tokens, its low bits identify the thread.
  typedef logic [31:0] tx_tag_t;

  typedef struct packed {
    attribute_t [MaxHarts-1:0] ids;  // each hart's thread, if the protocol counts tokens
    harts_t stopped;  // the harts whose programs a handler has stopped
    harts_t guarded;  // the harts whose programs a handler keeps off `guarded_line`
    line_addr_t guarded_line;
    harts_t log_full;  // the harts whose logs take no more accesses
    harts_t resumes;  // the harts that give up their trapped access, and will not repeat it
    harts_t commits;  // the harts that commit now, by a flash clear
    harts_t switches;  // the harts whose threads are switched out now
  } token_thread_t;

  // What a thread unit tells its L1.
  typedef struct packed {
    phase_e phase;
    logic aborted;  // the core has yet to acknowledge an abort
    timestamp_t timestamp;
    tx_time_t now;  // the clock from which timestamps are taken
    token_thread_t token;
  } thread_t;

  // What an L1 tells its thread unit.
  typedef struct packed {
    fault_t fault;
    logic lines_held;  // each line read is valid, and each line written is exclusive
    logic drained;  // phase two has written the whole write buffer into the cache
    logic loses_line;  // a probe is taking a line that the transaction has marked
    harts_t token_left;  // the harts that have just had a token leave the L1
    harts_t spilled;  // the harts whose token left by an eviction or a recall
    logic probed;  // a probe is in the lookup stage, and may be taking a token
    logic written_back;  // the writeback buffers are empty
  } tx_status_t;

  typedef struct packed {
    trap_e forced_trap;  // the trap that a program's access gets, unless it has a conflict
    attribute_t id;  // the running thread
    attribute_t count;  // the read tokens that an OpClaim says are its own
    logic filled;  // the access comes straight after its fill
    token_kind_e granted;  // the kind of tokens that the fill has brought, or has warned of
    logic identified;  // home knows which harts that fill took tokens from
    logic bounced;  // home found the line busy
    logic watched;  // this hart's miss fused the line's readers, and only releases came since
  } token_view_t;

  // What a protocol's rules know of the transaction, for the job in the lookup stage.
  typedef struct packed {
    phase_e phase;
    timestamp_t timestamp;
    logic denied;  // the last grant to this L1 was a denial
    marks_t needed;  // the granules from which the access reads bytes that are not buffered
    marks_t buffered;  // the granules of this line that have bytes in the write buffer
    logic slow;  // the job needs another pass, as for `needed` to be known
    logic overflows;  // the access stores, and the write buffer has no room for it
    logic [7:0] options;  // the settings that the rules need, in a form that is the protocol's own
    token_view_t token;
  } tx_t;

  // ---- Between the L1s and the units that keep stale copies up to date: Seer, and the broadcast

  typedef struct packed {
    logic read_valid;  // a load predicts from the stale line `read_addr`
    line_addr_t read_addr;
    logic write_valid;  // a store leaves the line `write_addr` as `data`
    line_addr_t write_addr;
    line_data_t data;
    update_t update;  // a word of the line `write_addr` to broadcast, if it has any bytes
  } stale_query_t;

  typedef struct packed {
    logic known;  // the line has been stored to, and `data` is its latest data
    line_data_t data;
    logic offered;  // the issue stage may take a broadcast for the line `offered_addr`
    line_addr_t offered_addr;
    update_t update;  // the word of the broadcast that is in the data stage
  } stale_answer_t;

  // The marks that cover these bytes of a word, if a mark stands for `granule` bytes.
  function automatic marks_t marks_of(word_index_t index, bytes_t bytes, int granule);
    marks_t low = marks_t'(|bytes[3:0]) << (8 * int'(index) / granule);
    marks_t high = marks_t'(|bytes[7:4]) << ((8 * int'(index) + 4) / granule);
    return low | high;
  endfunction

  // The bytes of a word that these marks cover.
  function automatic bytes_t marked_bytes(marks_t marks, word_index_t index, int granule);
    logic low = |(marks & marks_of(index, 8'h0f, granule));
    logic high = |(marks & marks_of(index, 8'hf0, granule));
    return {{4{high}}, {4{low}}};
  endfunction

endpackage
