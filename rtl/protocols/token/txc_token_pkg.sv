// What TokenTM and LiteTM share: the arithmetic of tokens, what an operation is for, and the parts of
// each rule that do not depend on how a line stores its tokens.
//
// Coherence runs as in MOESI. Tokens travel in its messages, and an access traps if another
// thread's token conflicts with it.
package txc_token_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // ---- Tokens

  localparam attribute_t MostReaders = '1;

  typedef logic [$clog2(MaxCores+2):0] reader_count_t;  // of one line, in txc_litetm_reader_counts

  function automatic tokens_t one_reader(attribute_t id);
    return '{attribute: id, kind: OneReader};
  endfunction

  function automatic tokens_t writer(attribute_t id);
    return '{attribute: id, kind: Writer};
  endfunction

  function automatic tokens_t readers(attribute_t count);
    return '{attribute: count, kind: Counted};
  endfunction

  function automatic attribute_t count_of(tokens_t tokens);
    return tokens.kind == Counted ? tokens.attribute : attribute_t'(1);
  endfunction

  // Fusion (3.1). A writer has all the tokens, so anything fused with a writer is only a copy of
  // those. Without counts, two readers are already too many to count.
  function automatic tokens_t fuse(tokens_t a, tokens_t b, logic counts);
    logic [$bits(attribute_t):0] sum = count_of(a) + count_of(b);
    if (a == NoTokens || b.kind == Writer) return b;
    if (b == NoTokens || a.kind == Writer) return a;
    if (!counts || a.kind == Uncounted || b.kind == Uncounted || sum > {1'b0, MostReaders}) begin
      return '{attribute: '0, kind: Uncounted};
    end
    return readers(attribute_t'(sum));
  endfunction

  // Releases one token. Uncounted readers stay uncounted, as none can tell that it is the last
  // (4.4).
  function automatic tokens_t less_one(tokens_t tokens);
    if (tokens.kind == Uncounted || tokens == NoTokens) return tokens;
    return tokens.kind == Counted ? readers(tokens.attribute - 1'b1) : NoTokens;
  endfunction

  // ---- What an operation is for

  typedef enum logic [3:0] {
    ForRecall,  // the payload is zero, as in a recall's probe
    ForFresh,  // this and the next three are an access's intent_e
    ForRepeat,
    ForRollback,
    ForEscape,
    ForBounce,  // home has found the line busy
    ForRelease,  // this and the rest are the operations from OpRelease to OpExchange
    ForShare,
    ForClaim,
    ForNarrow,
    ForBusy,
    ForUnbusy,
    ForExchange
  } purpose_e;

  // The payload of an access, and of its request.
  typedef struct packed {
    logic hart;
    logic transactional;  // a transaction is open; for a release, it is the token's owner
    logic sole;  // the handler has the line to itself; home's count says that a release leaves one
    logic keeps;  // a claim, share or narrowing leaves a token; a release leaves a write token
    purpose_e purpose;
  } token_op_t;

  function automatic logic is_program_access(token_op_t token_op);
    return token_op.purpose inside {ForFresh, ForRepeat};
  endfunction

  function automatic logic is_transactional(token_op_t token_op);
    return token_op.transactional && is_program_access(token_op);
  endfunction

  function automatic token_op_t escape_of(logic hart);
    return '{hart: hart, transactional: 1'b0, sole: 1'b0, keeps: 1'b0, purpose: ForEscape};
  endfunction

  function automatic logic executes(op_e op);
    return is_token_op(op);
  endfunction

  function automatic op_e token_op_of(token_op_t token_op);
    return token_op.purpose < ForRelease ? OpLoad :
        op_e'(OpRelease + 6'(token_op.purpose) - 6'(ForRelease));
  endfunction

  // Whether the operation invalidates every L1's copy, to bring all the line's tokens home.
  function automatic logic gathers(token_op_t token_op);
    return token_op.purpose inside {ForBusy, ForExchange};
  endfunction

  // Whether the operation may put an end to several readers' tokens, other than by releasing them.
  function automatic logic discards_tokens(token_op_t token_op);
    return token_op.purpose inside {ForNarrow, ForExchange} ||
        (token_op.purpose == ForClaim && token_op.sole);
  endfunction

  function automatic logic leaves_copies(token_op_t token_op);
    return token_op.purpose inside {ForRelease, ForNarrow};
  endfunction

  // What is left of a line's tokens after this release.
  function automatic tokens_t released(tokens_t tokens, token_op_t token_op);
    return token_op.keeps && tokens.kind == Writer ? tokens : less_one(tokens);
  endfunction

  // ---- Accesses

  // The result of checking an access against the tokens of a line that it hits.
  typedef struct packed {
    trap_e trap;
    logic  sibling;  // the conflict is with the core's other hart
    logic  takes;    // the access acquires a new token
    line_t next;
  } token_check_t;

  // `releases` says that this L1's line holds the token that an OpRelease gives up.
  function automatic access_rule_t access_rule(line_t line, op_e op, token_op_t token_op,
                                               token_view_t view, token_check_t check,
                                               logic releases);
    access_rule_t rule = txc_moesi_pkg::on_access(line, is_write(op) || op == OpClaim);
    moesi_e state = rule.next.state;
    rule.next = '{meta: line.meta, state: state};

    unique case (token_op.purpose)
      ForFresh, ForRepeat: begin
        rule.token.trap = view.forced_trap;
        if (rule.allowed && is_access(op)) begin
          // A conflict outranks other traps, as only the access that missed learns who holds
          // tokens.
          if (check.trap != TrapNone) rule.token.trap = check.trap;
          rule.token.sibling = check.sibling;
          rule.token.takes = check.takes;
          rule.next.meta = check.next.meta;
        end
      end

      ForShare: begin
        rule.allowed   = view.filled;
        rule.next.meta = check.next.meta;
      end

      // Home may have tokens that the line does not show.
      ForClaim: begin
        rule.allowed = view.filled;
        if (view.filled) rule.token.trap = check.trap;
        rule.next.meta = check.next.meta;
      end

      ForRelease: begin
        rule.token.needs_home = !releases;
        rule.token.trap = check.trap;
        rule.next.meta = check.next.meta;
      end

      ForRollback, ForEscape: ;

      default: rule.token.needs_home = 1'b1;
    endcase

    if (view.bounced) rule.token.trap = TrapBusy;
    return rule;
  endfunction

  // A token that leaves the L1 makes its commit slow, and under LiteTM loses its owner's name.
  function automatic rank_e rank_with(line_t line, harts_t holders, int token_eviction);
    return token_eviction == EvictTokensLast && holders != '0 ? RankSpillable :
        txc_moesi_pkg::rank(line);
  endfunction

  // ---- Coherence

  // MOESI's part of a probe. The requester keeps the line that it is upgrading, so that it keeps
  // that line's tokens.
  function automatic probe_rule_t probe_rule(line_t line, probe_t probe, logic own);
    probe_rule_t rule = txc_moesi_pkg::on_probe(line, probe.write);
    if (leaves_copies(probe.payload)) rule = '0;
    if (leaves_copies(probe.payload) || (own && probe.write && !gathers(probe.payload))) begin
      rule.next.state = line.state;
      rule.reply.kept = 1'b1;
    end
    return rule;
  endfunction

  // The state after a fill. An OpShare may fetch a line that the L1 owns, and the L1 stays its
  // owner.
  function automatic moesi_e filled_state(line_t line, line_t given);
    return is_valid(line) && given.state == S ? line.state : given.state;
  endfunction

  // The L2's line with new tokens. A change of tokens makes it dirty, as a change of data does.
  function automatic line_t with_tokens(line_t copy, tokens_t tokens, logic new_data);
    return carrying(new_data || tokens != tokens_in(copy) ? M : copy.state, tokens);
  endfunction

  // Home's decision, given which tokens it keeps and which it hands on. If tokens stay at home, a
  // reader gets S and not E. Otherwise a later store would hit, and never see those tokens.
  function automatic home_rule_t serve_rule(line_t copy, probe_reply_t reply, request_t request,
                                            tokens_t kept, tokens_t given);
    line_t granted = reply.given;
    logic  new_data = request.kind == TokenOp && is_dirty(reply.given);
    reply.kept |= kept != NoTokens;
    if (!is_valid(granted)) granted = txc_moesi_pkg::from_home(reply, request.kind == GetM);
    return '{copy: with_tokens(copy, kept, new_data), given: carrying(granted.state, given)};
  endfunction

  // ---- What a handler is told

  // The data of a trap's response, and of the handlers' own operations.
  typedef struct packed {
    logic [31:0] holders;  // the harts whose tokens this miss has fused, of 32 neighbouring ones
    tokens_t tokens;  // what home has just granted; for a TokenTM trap, other threads' tokens
    logic [7:0] unused;
    logic upper;  // `holders` starts at hart 32, as no lower hart had a token
    logic excess;  // no busy buffer was free, so the busy counter has gone up
    logic has_token;  // the L1 shows a token of this hart's
    logic exact;  // LiteTM: `holders` are several readers, and the line has no other token
    logic sibling;  // the conflict is with the core's other hart
    trap_e trap;
  } report_t;

  // ---- The log

  typedef logic [23:0] log_length_t;

  // The `data` of OpLogSet, and the result of OpLogGet.
  typedef struct packed {
    log_length_t stores;
    logic [5:0] unused;
    logic spilled;  // OpLogGet only: a token of this attempt has been evicted
    logic failed;  // memory has failed a store to the log
    log_length_t tokens;
  } log_state_t;

  // The `expected` of OpLogSet. Once either part of the log has reached its limit, a transaction's
  // accesses trap. Those already under way may add as many entries as the log's queue has places.
  typedef struct packed {
    log_length_t stores;
    logic [6:0] unused;
    logic virtual_in_pc;  // the log records each access's `pc`, in place of its `addr`
    log_length_t tokens;
  } log_limits_t;

  // What an access leaves to be logged.
  typedef struct packed {
    logic hart;
    logic took_token;
    logic stored;  // and the log lacks the old value
    logic [1:0] size;
    addr_t addr;
    word_t old_value;
  } log_record_t;

  // From the top, an entry has the attempt's number, which is its tag less the thread; an address;
  // and the bytes of a store, or 1 for a token. An address of over 42 bits overlaps the number.
  localparam int LogAddressLsb = 4;
  localparam int LogAttemptLsb = 46;

  function automatic word_t log_entry(tx_tag_t tag, addr_t addr, logic [1:0] size);
    word_t attempt = word_t'(tag) >> $bits(attribute_t);
    return attempt << LogAttemptLsb | word_t'(addr) << LogAddressLsb | word_t'(1) << size;
  endfunction

  // ---- The token table

  // Each tracker has its own client of the AXI port for the table's entries.
  function automatic int memory_clients(int token_memory, int trackers);
    return token_memory == TokensInTable ? trackers : 0;
  endfunction

  typedef enum logic [1:0] {
    FilterLookUp,
    FilterAdd,
    FilterRemove
  } filter_op_e;

  typedef struct packed {
    filter_op_e op;
    line_addr_t line;
  } filter_request_t;

endpackage
