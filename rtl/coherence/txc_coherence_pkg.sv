// The vocabulary of the caches: lines, the messages about them, and what a protocol decides of them.
// Messages are sized for the largest configuration; synthesis prunes the rest.
package txc_coherence_pkg;
  import txc_pkg::*;

  // ---- Lines

  // The bits are valid, writable and dirty. A stale line is invalid, but keeps its tag and data.
  typedef enum logic [2:0] {
    I = 3'b000,
    Stale = 3'b001,
    S = 3'b100,
    O = 3'b101,
    E = 3'b110,
    M = 3'b111
  } moesi_e;

  // What a protocol adds to each line, and to each access and request. Zero means "plain".
  typedef logic [18:0] metadata_t;
  typedef logic [7:0] payload_t;

  typedef struct packed {
    metadata_t meta;
    moesi_e state;
  } line_t;

  localparam line_t NoLine = '{meta: '0, state: I};

  // One way of a tag array, or one writeback buffer.
  typedef struct packed {
    core_mask_t sharers;  // the directory; L2 only
    line_addr_t addr;
    line_t line;
  } entry_t;

  function automatic line_t plain(moesi_e state);
    return '{meta: '0, state: state};
  endfunction

  function automatic logic is_valid(line_t line);
    return line.state[2];
  endfunction

  function automatic logic is_writable(line_t line);
    return line.state[1];
  endfunction

  function automatic logic is_dirty(line_t line);
    return is_valid(line) && line.state[0];
  endfunction

  // Where a way's data lies in a data array. `sets` is a power of two.
  function automatic int data_index(int sets, line_addr_t addr, int way);
    return way * sets | int'(addr) & (sets - 1);
  endfunction

  function automatic logic holds(entry_t entry, line_addr_t addr);
    return (is_valid(entry.line) || entry.line.state == Stale) && entry.addr == addr;
  endfunction

  // ---- Tokens, as the L2, memory and the messages hold them

  typedef logic [13:0] attribute_t;

  typedef enum logic [1:0] {
    Counted = 0,  // TokenTM: as many readers as the attribute says. With none, the line is idle
    Writer = 1,
    OneReader = 2,
    Uncounted = 3  // LiteTM's multiple readers, and TokenTM's overflow
  } token_kind_e;

  typedef struct packed {
    attribute_t  attribute;  // TokenTM: a thread, or a count
    token_kind_e kind;
  } tokens_t;

  localparam tokens_t NoTokens = '0;

  function automatic tokens_t tokens_in(line_t line);
    return tokens_t'(line.meta);
  endfunction

  function automatic line_t carrying(moesi_e state, tokens_t tokens);
    return '{meta: metadata_t'(tokens), state: state};
  endfunction

  // Why an access has had no effect, and needs a handler.
  typedef enum logic [2:0] {
    TrapNone,
    TrapUnlogged,  // it needs a new token, which must be logged first
    TrapConflict,
    TrapPotential,  // LiteTM: the token in its way may be anyone's, or nobody's
    TrapBusy,
    TrapStopped,
    TrapReplay  // an earlier access has trapped
  } trap_e;

  // ---- Messages between the L1s and home

  typedef enum logic [2:0] {
    GetS,
    GetM,
    Put,
    Flush,
    TokenOp  // for a line's tokens, and not for a copy
  } request_e;

  typedef logic [3:0] source_t;  // which MSHR or writeback buffer

  typedef struct packed {
    request_e kind;
    source_t source;
    line_addr_t addr;
    payload_t payload;
    line_t line;  // of a Put; or the tokens that an errand brings
  } request_t;

  typedef struct packed {
    logic write;
    line_addr_t addr;
    payload_t payload;
    token_kind_e at_home;
  } probe_t;

  // At most one line supplies, so replies merge by OR; but their tokens fuse.
  typedef struct packed {
    logic    kept;        // a copy stays behind
    logic    newer;       // a later version exists, so memory's copy is for reading only
    logic    conflict;    // the request cannot be served without an abort
    logic    denied;      // a transaction keeps the line, so the requester must ask again
    line_t   given;       // valid if the reply brings data: what the requester gets
    tokens_t tokens;      // that leave the cache
    harts_t  harts;       // whose own are among them
    logic    anonymous;   // and whether any other is
    logic    done_in_l1;  // the cache has done the errand by itself
  } probe_reply_t;

  typedef enum logic [1:0] {
    GrantFill,
    GrantDone,
    GrantRetry,
    GrantError
  } grant_e;

  // What home has seen of a request's tokens.
  typedef struct packed {
    core_mask_t holders;
    logic bounced;
    logic excess;
    logic exact;
  } token_info_t;

  typedef struct packed {
    grant_e kind;
    logic put;
    source_t source;
    line_t line;
    token_info_t token_info;
  } grant_t;

  // ---- What a protocol decides (see txc_policy_pkg)

  // Reaches every cache in the same cycle. All zero unless the protocol keeps versions.
  typedef struct packed {
    payload_t lcvid;
    logic abort_all;
    logic flight_reset;
  } broadcast_t;

  // Where a request's version number lies against the two bounds of a line.
  typedef struct packed {
    logic below_mod;
    logic below_high;
  } match_t;

  // How an access of a single-thread transaction differs from a plain one.
  typedef struct packed {
    logic buffered;  // what it stores goes to the write buffer, and not into the line
    logic needs_no_line;  // it does without the line
    logic shares;  // its miss asks for a shared copy, even if it stores
    logic prefetches;  // it asks for the line exclusively, and does not wait
    logic predicted;  // stale data serves it
    logic refreshes;  // Seer first brings that data up to date
    logic releases;  // it is an early release, which changes the marks and touches no data
    logic waits;  // for any request for its line that is under way
  } access_mode_t;

  // What tokens mean for an access.
  typedef struct packed {
    trap_e trap;
    logic sibling;  // the core's other hart is in its way
    logic takes;  // it acquires a token
    logic needs_home;  // it is an errand that only home can do
  } token_rule_t;

  typedef struct packed {
    logic         allowed;
    logic         needs_sla;
    access_mode_t mode;
    token_rule_t  token;
    line_t        next;
    line_t        old;        // valid if the access leaves the old data behind as a line of its own
  } access_rule_t;

  typedef struct packed {
    line_t next;
    probe_reply_t reply;
  } probe_rule_t;

  typedef struct packed {
    line_t copy;   // the L2's
    line_t given;
  } home_rule_t;

  // Acts on a whole L1 at once.
  typedef struct packed {
    harts_t clears;    // these harts' marks or tokens go
    logic   switches;  // TokenTM: R and W become R' and W'
  } flash_t;

  // Victims are taken in this order. A pinned line cannot leave without an abort: under HMTX the L2,
  // and else its L1.
  typedef enum logic [2:0] {
    RankFree,
    RankStale,
    RankPlain,
    RankSpillable,
    RankPinned
  } rank_e;

  // ---- Between home and the thread units, which must broadcast at a safe moment

  typedef struct packed {
    logic deciding;  // a decision that depends on the broadcast is under way
    logic idle;  // no request is being served
    logic walking;  // the L2 or the overflow region is going through all its lines
  } home_status_t;

  typedef struct packed {
    logic defer;  // start no decision
    logic close;  // take no request
  } home_control_t;

endpackage
