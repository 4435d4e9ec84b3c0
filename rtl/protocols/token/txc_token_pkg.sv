// What TokenTM and LiteTM share: the arithmetic of tokens, what an operation is for, and the parts of
// each rule that do not depend on how a line stores its tokens.
//
// Coherence runs as in MOESI. Tokens ride on its messages, and an access that meets another's traps.
package txc_token_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // ---- Tokens

  localparam attribute_t MostReaders = '1;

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

  // Fusion (3.1). A writer has all the tokens, so whatever meets it is a copy. Without counts, two
  // readers are already too many to count.
  function automatic tokens_t fuse(tokens_t a, tokens_t b, logic counts);
    logic [$bits(attribute_t):0] sum = count_of(a) + count_of(b);
    if (a == NoTokens || b.kind == Writer) return b;
    if (b == NoTokens || a.kind == Writer) return a;
    if (!counts || a.kind == Uncounted || b.kind == Uncounted || sum > {1'b0, MostReaders}) begin
      return '{attribute: '0, kind: Uncounted};
    end
    return readers(attribute_t'(sum));
  endfunction

  // Nobody can know that it is the last of uncounted readers (4.4).
  function automatic tokens_t less_one(tokens_t tokens);
    if (tokens.kind == Uncounted || tokens == NoTokens) return tokens;
    return tokens.kind == Counted ? readers(tokens.attribute - 1'b1) : NoTokens;
  endfunction

  // ---- What an operation is for

  typedef enum logic [3:0] {
    ForRecall,
    ForFresh,  // these four are the intents of an access
    ForRepeat,
    ForRollback,
    ForEscape,
    ForBounce,  // home has found the line busy
    ForRelease,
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
    logic transactional;  // for a release: the token is that of the hart's own transaction
    logic sole;  // the handler has made the line busy, or has stopped the other threads
    logic keeps;  // a claim or a narrowing leaves one token
    purpose_e purpose;
  } errand_t;

  function automatic logic is_programs(errand_t errand);
    return errand.purpose inside {ForFresh, ForRepeat};
  endfunction

  // These take all copies of the line from the L1s, and bring their tokens home.
  function automatic logic gathers(errand_t errand);
    return errand.purpose inside {ForBusy, ForExchange};
  endfunction

  function automatic logic leaves_copies(errand_t errand);
    return errand.purpose inside {ForRelease, ForNarrow};
  endfunction

  // ---- Accesses

  // What a protocol makes of a line that it holds with enough permission.
  typedef struct packed {
    trap_e trap;
    logic  sibling;  // the core's other hart is in the way
    logic  takes;    // a new token
    line_t next;
  } verdict_t;

  // `releases` says that the line has the very token which a release is to give up.
  function automatic access_rule_t on_access(line_t line, op_e op, errand_t errand,
                                             token_view_t view, verdict_t verdict, logic releases);
    access_rule_t rule = txc_moesi_pkg::on_access(line, is_write(op) || op == OpClaim);
    moesi_e state = rule.next.state;
    rule.next = '{tm: line.tm, state: state};

    unique case (errand.purpose)
      ForFresh, ForRepeat: begin
        rule.token.trap = view.halt;
        if (rule.allowed && is_access(op)) begin
          // A conflict goes first, as only the access that missed learns whom it is with.
          if (verdict.trap != TrapNone) rule.token.trap = verdict.trap;
          else if (view.halt == TrapNone && verdict.takes && errand.purpose == ForFresh)
            rule.token.trap = TrapUnlogged;
          rule.token.sibling = verdict.sibling;
          rule.token.takes = verdict.takes;
          rule.next.tm = verdict.next.tm;
        end
      end

      ForShare: rule.allowed = view.filled;

      // Home may have tokens that the line does not show.
      ForClaim: begin
        rule.allowed = view.filled;
        if (view.filled) rule.token.trap = verdict.trap;
        rule.next.tm = verdict.next.tm;
      end

      ForRelease: begin
        rule.token.homeward = !releases;
        rule.next.tm = verdict.next.tm;
      end

      ForRollback, ForEscape: ;

      default: rule.token.homeward = 1'b1;
    endcase

    if (view.bounced) rule.token.trap = TrapBusy;
    return rule;
  endfunction

  // ---- Coherence

  // MOESI's part of a probe. A cache keeps the line that it is upgrading, for its tokens' sake.
  function automatic probe_rule_t on_probe(line_t line, probe_t probe, logic own);
    probe_rule_t rule = txc_moesi_pkg::on_probe(line, probe.write);
    if (leaves_copies(probe.payload)) rule = '0;
    if (leaves_copies(probe.payload) || (own && probe.write && !gathers(probe.payload))) begin
      rule.next.state = line.state;
      rule.reply.kept = 1'b1;
    end
    return rule;
  endfunction

  // A cache that has shared its own line may still be its owner.
  function automatic moesi_e filled_state(line_t line, line_t given);
    return is_valid(line) && given.state == S ? line.state : given.state;
  endfunction

  // The L2's line with other tokens. Memory has to learn of that, as of other data.
  function automatic line_t retokened(line_t copy, tokens_t tokens, logic new_data);
    return carrying(new_data || tokens != tokens_in(copy) ? M : copy.state, tokens);
  endfunction

  // Home's decision, given which tokens it keeps and which it hands on. Tokens that stay count as a
  // cache that has kept a copy: else a store could hit, and pass them by.
  function automatic home_rule_t on_serve(line_t copy, reply_t reply, request_t request,
                                          tokens_t kept, tokens_t given);
    line_t granted = reply.given;
    logic  new_data = request.kind == Errand && is_dirty(reply.given);
    reply.kept |= kept != NoTokens;
    if (!is_valid(granted)) granted = txc_moesi_pkg::from_home(reply, request.kind == GetM);
    return '{copy: retokened(copy, kept, new_data), given: carrying(granted.state, given)};
  endfunction

  // ---- What a handler is told

  // The data of a trap's response, and of the handlers' own operations.
  typedef struct packed {
    core_mask_t holders;  // the harts whose tokens this miss has fused
    tokens_t tokens;  // what home has just given; for a trap of TokenTM, the line's but this core's
    logic [8:0] unused;
    logic excess;  // no busy buffer was free, so the busy counter has gone up
    logic spilled;  // a token of this transaction has been evicted
    logic exact;  // LiteTM: `holders` are several, and the line has no other's token
    logic sibling;
    trap_e trap;
  } report_t;

  // ---- The token table's filter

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
