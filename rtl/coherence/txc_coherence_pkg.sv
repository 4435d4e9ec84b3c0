// The types that all caches share: lines, messages, and the results of a protocol's rules. Messages
// are sized for the largest configuration; synthesis prunes the rest.
package txc_coherence_pkg;
  import txc_pkg::*;

  // ---- Lines

  // From the top, the bits mean valid, writable and dirty. Stale is the exception: the line is
  // invalid, but keeps its tag and data.
  typedef enum logic [2:0] {
    I = 3'b000,
    Stale = 3'b001,
    S = 3'b100,
    O = 3'b101,
    E = 3'b110,
    M = 3'b111
  } moesi_e;

  // The bits that a protocol adds to each line (metadata), and to each access and request
  // (payload). Zero means "plain": no transaction is involved.
  typedef logic [20:0] metadata_t;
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

  function automatic logic has_tag(line_t line);
    return is_valid(line) || line.state == Stale;
  endfunction

  // ---- Banks. The low bits of a line's address are its bank's number.

  typedef logic [3:0] bank_t;

  function automatic bank_t bank_of(cfg_t cfg, line_addr_t addr);
    return bank_t'(addr) & bank_t'(cfg.banks - 1);
  endfunction

  // The line's number among those of its bank.
  function automatic line_addr_t within_bank(cfg_t cfg, line_addr_t addr);
    return addr >> $clog2(cfg.banks);
  endfunction

  function automatic int sets_of_bank(cfg_t cfg);
    return cfg.l2_sets / cfg.banks;
  endfunction

  // ---- Tokens, as the L2, memory and the messages hold them

  typedef logic [13:0] attribute_t;

  typedef enum logic [1:0] {
    Counted = 0,  // `attribute` counts the readers; zero means that the line has no tokens
    Writer = 1,  // one thread has all the tokens
    OneReader = 2,  // one thread has one token
    Uncounted = 3  // there are several readers, and nobody knows how many
  } token_kind_e;

  typedef struct packed {
    attribute_t  attribute;  // a thread or a count, if the protocol counts tokens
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
    TrapLogFull,  // the transaction's log is full, or memory has failed a store to it
    TrapConflict,  // another thread's token conflicts with it
    TrapPotential,  // a token may conflict with it, but the hardware cannot tell whose that is
    TrapBusy,  // a handler has made the line busy
    TrapStopped,  // a handler has stopped this hart's program
    TrapReplay,  // an earlier access has trapped
    TrapGuarded  // another hart's handler guards the line
  } trap_e;

  // ---- Messages between the L1s and home

  typedef enum logic [2:0] {
    GetS,
    GetM,
    Put,  // a writeback, of a clean line too
    Flush,  // evict the line from the L2
    TokenOp  // act on the line's tokens, and fetch no copy
  } request_e;

  typedef logic [3:0] source_t;  // which MSHR or writeback buffer

  typedef struct packed {
    request_e kind;
    logic discards;  // a Flush need not write the line's data to memory
    source_t source;
    line_addr_t addr;
    payload_t payload;
    line_t line;  // the state that a Put writes back, or the tokens of an OpExchange
  } request_t;

  // A forwarded request, an invalidation, or both.
  typedef struct packed {
    logic write;  // the requester wants the line exclusively
    logic recall;  // home takes the line back, but leaves any versions of it alone
    core_id_t requester;  // the L1 whose request has caused the probe, unless it is a recall
    line_addr_t addr;
    payload_t payload;  // the request's payload
    token_kind_e at_home;  // the kind of tokens that home has for the line
  } probe_t;

  // At most one line supplies the data, so replies merge by OR. Only `tokens` must be fused.
  typedef struct packed {
    logic    kept;        // a copy stays behind
    logic    newer;       // a later version exists, so memory's copy is for reading only
    logic    conflict;    // the request cannot be served without an abort
    logic    denied;      // a transaction keeps the line, so the requester must ask again
    line_t   given;       // the state that the requester gets; valid only if the reply has data
    tokens_t tokens;      // the tokens that leave the cache
    harts_t  harts;       // the cache's own harts that have a token among `tokens`
    logic    anonymous;   // `tokens` includes one that belongs to none of the cache's harts
    logic    done_in_l1;  // the L1 has carried out the release or the narrowing itself
  } probe_reply_t;

  typedef enum logic [1:0] {
    GrantFill,   // the line and its data
    GrantDone,   // acknowledges a request that fetches nothing
    GrantRetry,  // a negative acknowledgment
    GrantError   // memory has failed the read
  } grant_e;

  // From the cycle in which an L1 takes a grant to that in which it takes the grant's data.
  localparam int FillDelay = 3;

  // What home has learned about the tokens while it served a request.
  typedef struct packed {
    core_mask_t holders;  // the harts whose tokens the probe brought back
    logic bounced;  // the line is busy, so the L1 must evict it again and trap
    logic excess;  // no busy buffer was free
    logic exact;  // `holders` are several readers, and the line has no other token
  } token_info_t;

  typedef struct packed {
    grant_e kind;
    logic put;  // it answers a writeback buffer, and not an MSHR
    source_t source;
    line_t line;  // the state that a fill gives
    token_info_t token_info;
  } grant_t;

  // ---- What a protocol decides (see txc_policy_pkg)

  // Reaches every cache in the same cycle. All zero unless the protocol keeps versions.
  typedef struct packed {
    payload_t lcvid;  // the latest committed VID
    logic abort_all;  // every uncommitted VID aborts
    logic flight_reset;  // all VIDs have committed, and numbering starts again
  } broadcast_t;

  // How a request's VID compares with a line's modVID and highVID.
  typedef struct packed {
    logic below_mod;
    logic below_high;
  } match_t;

  // How an access of a single-thread transaction differs from a plain one.
  typedef struct packed {
    logic buffered;  // what it stores goes to the write buffer, and not into the line
    logic needs_no_line;  // it can complete even if the cache lacks the line
    logic shares;  // its miss asks for a shared copy, even if it stores
    logic prefetches;  // it asks for the line exclusively, and does not wait
    logic predicted;  // it reads stale data, as a value prediction
    logic refreshes;  // Seer first brings the stale data up to date
    logic releases;  // it is an early release, which changes the marks and touches no data
    logic waits;  // the early release waits until no MSHR has its line
  } access_mode_t;

  // What tokens mean for an access.
  typedef struct packed {
    trap_e trap;
    logic sibling;  // the conflict is with the core's other hart
    logic takes;  // it acquires a token
    logic needs_home;  // it is a token operation that must go to home
  } token_rule_t;

  typedef struct packed {
    logic         allowed;    // the line's state permits the access; otherwise it misses
    logic         needs_sla;  // a peek leaves the line unmarked, and must be confirmed later
    access_mode_t mode;
    token_rule_t  token;
    line_t        next;       // the line after the access
    line_t        old;        // valid if the access leaves the old data behind as a line of its own
  } access_rule_t;

  typedef struct packed {
    line_t next;
    probe_reply_t reply;
  } probe_rule_t;

  typedef struct packed {
    line_t copy;   // the L2's copy afterwards
    line_t given;  // the state that the requester gets
  } home_rule_t;

  // A flash operation, which changes every line of an L1 in one cycle.
  typedef struct packed {
    harts_t clears;    // the harts whose marks or tokens are cleared
    harts_t switches;  // the harts whose threads leave, so that their tokens become foreign ones
  } flash_t;

  // Replacement prefers the lowest rank.
  typedef enum logic [2:0] {
    RankFree,
    RankStale,
    RankPlain,
    RankSpillable,  // a line that is costly to lose: a committed version, or one with a token
    RankPinned  // a marked line, which must stay in its L1, or a version that memory cannot take
  } rank_e;

  // ---- Between home and the thread units, which must broadcast at a safe moment

  typedef struct packed {
    logic deciding;  // a decision that depends on the broadcast is under way
    logic idle;  // no request is being served
    logic walking;  // the L2 or the overflow region is busy with a sweep or a walk
  } home_status_t;

  typedef struct packed {
    logic defer;  // start no decision
    logic close;  // take no request
  } home_control_t;

endpackage
