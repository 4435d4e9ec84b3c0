// LiteTM and its two variants, as pure functions of one line. Section numbers are the paper's.
//
// While home is idle, a T' is one reader's token, fused into a writable line. While home records a
// writer or several readers, a T' only warns of that. A writable line has T' unless its own T bits
// are all the tokens there are.
package txc_litetm_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_token_pkg::errand_t;
  import txc_token_pkg::verdict_t;

  // A line_t of an L1, with names for the protocol's bits (Table 1). In the rw variant, T is R and
  // T' is R'; the others store neither W nor W'.
  typedef struct packed {
    logic [$bits(tm_t)-7:0] unused;
    harts_t w;
    logic w_prime;
    harts_t t;
    logic t_prime;
    moesi_e state;
  } held_t;

  localparam tokens_t AReader = '{attribute: '0, kind: OneReader};
  localparam tokens_t AWriter = '{attribute: '0, kind: Writer};

  // ---- Storage

  function automatic int l1_bits(protocol_e p, int harts);
    return $bits(moesi_e) + (p == LiteTmRw ? 2 : 1) * (1 + harts);
  endfunction

  // The first hart's bits come first, so that an array with one hart keeps no others.
  function automatic line_t pack(protocol_e p, held_t line);
    if (p != LiteTmRw) return line;
    return line_t'({
      line.w[1], line.t[1], line.w[0], line.w_prime, line.t[0], line.t_prime, line.state
    });
  endfunction

  function automatic held_t unpack(protocol_e p, line_t stored);
    held_t line = stored;
    if (p == LiteTmRw) {line.w[1], line.t[1], line.w[0], line.w_prime} = stored.tm[5:2];
    return line;
  endfunction

  // What the L2 and memory can tell of these tokens. One bit reads as the worst case (4.8).
  function automatic tokens_t at_home(protocol_e p, tokens_t tokens);
    return p == LiteTmOneBit && tokens != NoTokens ? AWriter : tokens;
  endfunction

  // ---- Tokens

  function automatic tokens_t fuse(tokens_t a, tokens_t b);
    return txc_token_pkg::fuse(a, b, 1'b0);
  endfunction

  function automatic harts_t holders(held_t line);
    return line.t;
  endfunction

  // W-approximation (4.1). Beside another token, a T cannot be a writer's.
  function automatic harts_t writers(protocol_e p, held_t line);
    if (p == LiteTmRw) return line.w;
    return line.state == M && !line.t_prime && line.t != '1 ? line.t : '0;
  endfunction

  function automatic tokens_t foreign(held_t line);
    return line.w_prime ? AWriter : line.t_prime ? AReader : NoTokens;
  endfunction

  function automatic held_t with_foreign(protocol_e p, held_t line, tokens_t tokens);
    line.w_prime = p == LiteTmRw && tokens.kind == Writer;
    line.t_prime = tokens != NoTokens && !line.w_prime;
    return line;
  endfunction

  // All the tokens, as they leave the cache (4.4).
  function automatic tokens_t tokens_of(protocol_e p, held_t line);
    tokens_t tokens = foreign(line);
    for (int h = 0; h < MaxHarts; h++) if (line.t[h]) tokens = fuse(tokens, AReader);
    return writers(p, line) != '0 ? AWriter : tokens;
  endfunction

  function automatic held_t without(held_t line, harts_t harts);
    line.t &= ~harts;
    line.w &= ~harts;
    return line;
  endfunction

  // ---- Accesses

  function automatic held_t with_token(protocol_e p, held_t line, harts_t hart, logic write);
    line.t |= hart;
    if (p == LiteTmRw && write) line.w |= hart;
    return line;
  endfunction

  function automatic verdict_t on_load_or_store(protocol_e p, held_t line, logic write,
                                                errand_t errand, logic identified);
    verdict_t verdict = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
    harts_t hart = harts_t'(1) << errand.hart;
    logic has_token = (line.t & hart) != '0;
    logic warned = line.w_prime || (line.t_prime && (write || p != LiteTmRw));

    if (has_token && !write) return verdict;
    verdict.sibling = ((write ? line.t : writers(p, line)) & ~hart) != '0;
    if (verdict.sibling || warned) begin
      verdict.trap = verdict.sibling || identified ? TrapConflict : TrapPotential;
    end else if (errand.transactional) begin
      verdict.takes = !has_token;
      verdict.next  = with_token(p, line, hart, write);
    end
    return verdict;
  endfunction

  function automatic access_rule_t on_access(protocol_e p, held_t line, op_e op, errand_t errand,
                                             token_view_t view);
    harts_t hart = harts_t'(1) << errand.hart;
    logic write = is_write(op) || op == OpClaim;
    verdict_t verdict = on_load_or_store(p, line, write, errand, view.identified);
    if (op == OpClaim && (errand.sole || verdict.trap == TrapNone)) begin
      verdict = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
      if (errand.keeps) verdict.next = with_token(p, line, hart, 1'b1);
    end
    if (op == OpRelease) verdict.next = without(line, hart);
    return txc_token_pkg::on_access(
        line, op, errand, view, verdict, errand.transactional && (line.t & hart) != '0
    );
  endfunction

  // ---- Probes and fills

  // `reserved` says that nothing has come near the line since it fused the readers' tokens.
  function automatic probe_rule_t on_probe(protocol_e p, held_t line, probe_t probe, logic own,
                                           logic reserved);
    probe_rule_t rule = txc_token_pkg::on_probe(line, probe, own);
    errand_t errand = probe.payload;
    logic written = writers(p, line) != '0;
    held_t next = with_foreign(p, line, NoTokens);

    if (errand.purpose == txc_token_pkg::ForRelease) begin
      // A T' goes if it is the token itself, or warns of the writer that now releases.
      if (probe.at_home == Uncounted || (p == LiteTmOneBit && probe.at_home == Writer)) next = line;
    end else if (errand.purpose == txc_token_pkg::ForNarrow) begin
      rule.reply.settled = own && reserved;
      if (!rule.reply.settled || errand.keeps) next = line;
    end else begin
      rule.reply.tokens = foreign(line);
      rule.reply.anonymous = foreign(line) != NoTokens;
      if (!is_valid(rule.next) || (!probe.write && written)) begin
        rule.reply.tokens = tokens_of(p, line);
        rule.reply.harts = line.t;
        next = '0;
      end
      if (!probe.write && errand.purpose != txc_token_pkg::ForShare &&
          (written || (rule.reply.anonymous && probe.at_home == Writer)))
        next = with_foreign(p, next, AWriter);
    end
    rule.next.tm = tm_t'(next >> $bits(moesi_e));
    return rule;
  endfunction

  function automatic held_t on_fill(protocol_e p, held_t line, line_t given);
    line.state = txc_token_pkg::filled_state(line, given);
    return with_foreign(p, line, tokens_in(given));
  endfunction

  // ---- Home

  function automatic home_rule_t on_serve(protocol_e p, line_t copy, reply_t reply,
                                          request_t request);
    errand_t errand = request.payload;
    tokens_t all = fuse(tokens_in(copy), reply.tokens);
    tokens_t kept = all, given = all;

    unique case (errand.purpose)
      txc_token_pkg::ForRelease:  if (p != LiteTmOneBit) kept = txc_token_pkg::less_one(all);
      txc_token_pkg::ForNarrow:   if (reply.settled) kept = NoTokens;
      txc_token_pkg::ForExchange: kept = tokens_in(request.line);
      txc_token_pkg::ForBusy:     ;

      // Whoever has a token of a line in the writer state is that writer.
      txc_token_pkg::ForClaim: begin
        if (errand.sole || all.kind == Writer) {kept, given} = '0;
        else if (all.kind == OneReader) kept = NoTokens;
      end

      // The handler has found no writer, so W-approximation has taken one reader for it.
      txc_token_pkg::ForShare: begin
        if (all.kind == Writer) kept = AReader;
        given = NoTokens;
      end

      default:
      if (request.kind == GetS && all.kind != Writer) given = NoTokens;
      else if (request.kind == GetM && all.kind == OneReader) kept = NoTokens;
    endcase
    return txc_token_pkg::on_serve(copy, reply, request, at_home(p, kept), given);
  endfunction

endpackage
