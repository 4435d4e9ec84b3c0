// The vocabulary of single-thread transactions: their age, what their requests carry, and what
// passes between a thread unit and its L1. A protocol that has none leaves all of it zero.
package txc_tx_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;

  // The payload of an access.
  typedef enum payload_t {
    RolePlain,
    RoleSpeculative,
    RoleClaim,  // a commit wins the line of a buffered word,
    RoleDrain  // and writes the word into it
  } role_e;

  typedef enum logic [1:0] {
    PhaseOutside,
    PhaseRunning,
    PhaseOne,  // of the commit, which may still fail
    PhaseTwo  // it cannot
  } phase_e;

  // A bit for each granule of a line, from bit 0 up. The finest granule has four bytes.
  typedef logic [15:0] marks_t;

  // ---- Age

  typedef logic [31:0] tx_time_t;  // counts the cycles in which a transaction has begun, and wraps

  // No two are equal. A plain access is younger than each transaction that began before it.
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
    ByPlain,
    ByRunning,  // an access of a transaction, which waits for it
    ByBackground,  // a running transaction, which does not
    ByCommitter,
    ByRecall
  } origin_e;

  // Of one line.
  typedef struct packed {
    marks_t read;
    marks_t written;
  } sets_t;

  typedef struct packed {
    word_index_t index;
    bytes_t bytes;
    word_t data;
  } update_t;

  typedef struct packed {
    origin_e by;
    timestamp_t timestamp;
    sets_t sets;  // for SendSets
    update_t update;  // for SendUpdates
  } tx_info_t;

  localparam tx_info_t RecallInfo = '{by: ByRecall, timestamp: '0, sets: '0, update: '0};

  // What becomes of a probe for a line that a transaction may need.
  typedef enum logic [1:0] {
    ConflictYield,  // it goes ahead
    ConflictAbort,  // it goes ahead, and the transaction aborts
    ConflictDeny,
    ConflictHold    // it waits for the end of the commit
  } conflict_e;

  // ---- Between a thread unit and its L1

  typedef struct packed {
    logic   valid;
    cause_e cause;
    logic   retry;
  } fault_t;

  localparam fault_t Conflict = '{valid: 1'b1, cause: CauseConflict, retry: 1'b1};
  localparam fault_t TooLarge = '{valid: 1'b1, cause: CauseCapacity, retry: 1'b0};
  localparam fault_t Recalled = '{valid: 1'b1, cause: CauseCapacity, retry: 1'b1};
  localparam fault_t Explicit = '{valid: 1'b1, cause: CauseExplicit, retry: 1'b0};
  localparam fault_t ReadFailed = '{valid: 1'b1, cause: CauseOther, retry: 1'b0};
  localparam fault_t SwitchedOut = '{valid: 1'b1, cause: CauseOther, retry: 1'b1};

  // Names one attempt at a transaction. Under TokenTM, its low bits are the thread's identifier.
  typedef logic [31:0] tag_t;

  typedef struct packed {
    attribute_t id;
    harts_t stopped;
    harts_t spilled;
    harts_t resumes;  // they will repeat no access that has trapped
    harts_t commits;  // fast
    logic switches;
  } token_thread_t;

  typedef struct packed {
    phase_e phase;
    logic aborted;  // and the core has yet to acknowledge it
    timestamp_t timestamp;
    tx_time_t now;
    token_thread_t token;
  } thread_t;

  typedef struct packed {
    fault_t fault;
    logic secured;  // each line read is valid, and each line written is exclusive
    logic drained;  // the write buffer is in the cache
    logic loses_line;  // a probe is taking one that it has marked
    harts_t moved;  // a token of theirs has just left the L1,
    harts_t spilled;  // and not for a conflict
    logic probed;  // one may be leaving now
    logic written_back;  // no line is on its way out
  } progress_t;

  typedef struct packed {
    trap_e halt;  // what the program's access gets, whatever its line holds
    attribute_t id;
    attribute_t count;  // of the tokens that a claim is for
    logic filled;  // the access follows its fill,
    logic identified;  // which has taken tokens from known harts
    logic bounced;
    logic reserved;  // the probe is for the hart and the line that last fused several readers
  } token_view_t;

  // What a protocol's rules know of the transaction, for the job in the lookup stage.
  typedef struct packed {
    phase_e phase;
    timestamp_t timestamp;
    logic denied;  // the last word from home was a denial
    marks_t needed;  // the granules from which the access reads bytes that are not buffered
    marks_t buffered;  // the granules of this line that have bytes in the write buffer
    logic overflows;  // the access stores, and the write buffer has no room for it
    settings_t settings;
    token_view_t token;
  } tx_t;

  // ---- Between the L1s and Seer

  typedef struct packed {
    logic asks;
    line_addr_t asked;
    logic tells;
    line_addr_t told;
    line_data_t data;
  } seer_query_t;

  typedef struct packed {
    logic known;
    line_data_t data;
  } seer_answer_t;

  // The marks that these bytes of a word fall under, if a mark stands for `granule` bytes.
  function automatic marks_t marks_of(word_index_t index, bytes_t bytes, int granule);
    marks_t low = marks_t'(|bytes[3:0]) << (8 * int'(index) / granule);
    marks_t high = marks_t'(|bytes[7:4]) << ((8 * int'(index) + 4) / granule);
    return low | high;
  endfunction

  // The bytes of a word that lie under these marks.
  function automatic bytes_t marked_bytes(marks_t marks, word_index_t index, int granule);
    logic low = |(marks & marks_of(index, 8'h0f, granule));
    logic high = |(marks & marks_of(index, 8'hf0, granule));
    return {{4{high}}, {4{low}}};
  endfunction

endpackage
