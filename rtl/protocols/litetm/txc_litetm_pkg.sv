// LiteTM and its two variants, as pure functions of one line. Section numbers are the paper's.
//
// If home has no tokens for a line, T' is one reader's token, fused into a writable line. If home
// records a writer or several readers, T' is only a warning that those tokens exist. A writable
// line has T' set unless its own T bits are the line's only tokens.
package txc_litetm_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_token_pkg::token_op_t;
  import txc_token_pkg::token_check_t;

  // A line_t of an L1, with names for the protocol's bits (Table 1). In the rw variant, T is R and
  // T' is R'; the others store neither W nor W'.
  typedef struct packed {
    logic [$bits(metadata_t)-7:0] unused;
    harts_t w;
    logic w_prime;
    harts_t t;
    logic t_prime;
    moesi_e state;
  } l1_line_t;

  localparam tokens_t AReader = '{attribute: '0, kind: OneReader};
  localparam tokens_t AWriter = '{attribute: '0, kind: Writer};

  // ---- Storage

  function automatic int l1_bits(int variant, int harts);
    return $bits(moesi_e) + (variant == Rw ? 2 : 1) * (1 + harts);
  endfunction

  function automatic int l2_bits(int variant);
    return $bits(moesi_e) + (variant == OneBit ? 1 : $bits(token_kind_e));
  endfunction

  // An entry of the token table is a whole byte, so that writing one needs no read.
  function automatic int client_bytes();
    return 1;
  endfunction

  // The first hart's bits come first, so that an array with one hart keeps no others.
  function automatic line_t pack(int variant, l1_line_t line);
    if (variant != Rw) return line;
    return line_t'({
      line.w[1], line.t[1], line.w[0], line.w_prime, line.t[0], line.t_prime, line.state
    });
  endfunction

  function automatic l1_line_t unpack(int variant, line_t stored);
    l1_line_t line = stored;
    if (variant == Rw) {line.w[1], line.t[1], line.w[0], line.w_prime} = stored.meta[5:2];
    return line;
  endfunction

  // The tokens as the L2 and memory can store them. A single bit reads as a writer, the worst case
  // (4.8).
  function automatic tokens_t at_home(int variant, tokens_t tokens);
    return variant == OneBit && tokens != NoTokens ? AWriter : tokens;
  endfunction

  // ---- Tokens

  function automatic tokens_t fuse(tokens_t a, tokens_t b);
    return txc_token_pkg::fuse(a, b, 1'b0);
  endfunction

  function automatic harts_t token_holders(l1_line_t line);
    return line.t;
  endfunction

  function automatic rank_e rank(l1_line_t line, int token_eviction);
    return txc_token_pkg::rank_with(line, token_holders(line), token_eviction);
  endfunction

  // W-approximation (4.1). Beside another token, a T cannot be a writer's.
  function automatic harts_t writers(int variant, l1_line_t line);
    if (variant == Rw) return line.w;
    return line.state == M && !line.t_prime && line.t != '1 ? line.t : '0;
  endfunction

  function automatic tokens_t foreign_tokens(l1_line_t line);
    return line.w_prime ? AWriter : line.t_prime ? AReader : NoTokens;
  endfunction

  function automatic l1_line_t with_foreign(int variant, l1_line_t line, tokens_t tokens);
    line.w_prime = variant == Rw && tokens.kind == Writer;
    line.t_prime = tokens != NoTokens && !line.w_prime;
    return line;
  endfunction

  // All the tokens, as they leave the cache (4.4).
  function automatic tokens_t tokens_of(int variant, l1_line_t line);
    tokens_t tokens = foreign_tokens(line);
    for (int h = 0; h < MaxHarts; h++) if (line.t[h]) tokens = fuse(tokens, AReader);
    return writers(variant, line) != '0 ? AWriter : tokens;
  endfunction

  function automatic l1_line_t without(l1_line_t line, harts_t harts);
    line.t &= ~harts;
    line.w &= ~harts;
    return line;
  endfunction

  function automatic l1_line_t on_flash(l1_line_t line, flash_t flash);
    return without(line, flash.clears);
  endfunction

  // ---- Accesses

  function automatic l1_line_t with_token(int variant, l1_line_t line, harts_t hart, logic write);
    line.t |= hart;
    if (variant == Rw && write) line.w |= hart;
    return line;
  endfunction

  function automatic token_check_t on_load_or_store(int variant, l1_line_t line, logic write,
                                                    token_op_t token_op, logic identified);
    token_check_t check = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
    harts_t hart = harts_t'(1) << token_op.hart;
    logic has_token = (line.t & hart) != '0;
    logic warned = line.w_prime || (line.t_prime && (write || variant != Rw));

    if (has_token && !write) return check;
    check.sibling = ((write ? line.t : writers(variant, line)) & ~hart) != '0;
    if (check.sibling || warned) begin
      check.trap = check.sibling || identified ? TrapConflict : TrapPotential;
    end else if (token_op.transactional) begin
      check.takes = !has_token;
      check.next  = with_token(variant, line, hart, write);
    end
    return check;
  endfunction

  function automatic access_rule_t on_access(int variant, l1_line_t line, op_e op,
                                             token_op_t token_op, token_view_t view);
    harts_t hart = harts_t'(1) << token_op.hart;
    logic write = is_write(op) || op == OpClaim;
    token_check_t check = on_load_or_store(variant, line, write, token_op, view.identified);
    // The claim's T' is exactly one token. If the log has as many as the line, they are the same.
    logic owns_all = view.granted == OneReader && !check.sibling &&
        view.count == ((line.t & hart) != '0 ? 2 : 1);
    if (op == OpClaim && (token_op.sole || owns_all || check.trap == TrapNone)) begin
      line  = with_foreign(variant, line, NoTokens);
      check = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
      if (token_op.keeps) check.next = with_token(variant, line, hart, 1'b1);
    end
    // Home has one reader's token, which may be this thread's own (4.4). A share takes it back.
    if (op == OpShare)
      check.next = view.granted == OneReader ? with_token(variant, line, hart, 1'b0) : line;
    else if (!write && view.granted == OneReader && check.takes) check.trap = TrapPotential;
    if (op == OpRelease) begin
      check.next = without(line, hart);
      check.trap = token_op.transactional && token_op.keeps &&
          (writers(variant, line) & hart) != '0 ? TrapConflict : TrapNone;
    end
    return txc_token_pkg::access_rule(
        line, op, token_op, view, check, token_op.transactional && (line.t & hart) != '0
    );
  endfunction

  // ---- Probes and fills

  // `view.watched` says that only releases have reached the line since a miss fused its
  // readers' tokens.
  function automatic probe_rule_t on_probe(int variant, l1_line_t line, probe_t probe, logic own,
                                           token_view_t view);
    probe_rule_t rule = txc_token_pkg::probe_rule(line, probe, own);
    token_op_t token_op = probe.payload;
    logic written = writers(variant, line) != '0;
    l1_line_t next = with_foreign(variant, line, NoTokens);

    if (token_op.purpose == txc_token_pkg::ForRelease) begin
      // T' is cleared if it is the released token, or a warning about the writer that now releases.
      if (probe.at_home == Uncounted ||
          (probe.at_home == Writer && (variant == OneBit || token_op.keeps)))
        next = line;
      // The warning in a writable line now stands for the one token that is left.
      rule.reply.done_in_l1 = token_op.sole && is_writable(line);
    end else if (token_op.purpose == txc_token_pkg::ForNarrow) begin
      rule.reply.done_in_l1 = own && view.watched;
      if (!rule.reply.done_in_l1 || token_op.keeps) next = line;
    end else begin
      rule.reply.tokens = foreign_tokens(line);
      rule.reply.anonymous = foreign_tokens(line) != NoTokens;
      if (!is_valid(rule.next) || (!probe.write && written)) begin
        rule.reply.tokens = tokens_of(variant, line);
        rule.reply.harts = line.t;
        next = '0;
      end
      if (!probe.write && token_op.purpose != txc_token_pkg::ForShare &&
          (written || (rule.reply.anonymous && probe.at_home == Writer)))
        next = with_foreign(variant, next, AWriter);
    end
    rule.next.meta = metadata_t'(next >> $bits(moesi_e));
    return rule;
  endfunction

  function automatic l1_line_t on_fill(int variant, l1_line_t line, line_t given);
    logic only_told = given.state == S && tokens_in(given) == AReader;
    line.state = txc_token_pkg::filled_state(line, given);
    return with_foreign(variant, line, only_told ? NoTokens : tokens_in(given));
  endfunction

  // ---- Home

  function automatic tokens_t fuse_at_home(int variant, tokens_t a, tokens_t b);
    return at_home(variant, fuse(a, b));
  endfunction

  function automatic line_t on_put(int variant, line_t copy, line_t incoming);
    tokens_t tokens = fuse_at_home(variant, tokens_in(copy), tokens_of(variant, incoming));
    return txc_token_pkg::with_tokens(copy, tokens, is_dirty(incoming));
  endfunction

  function automatic home_rule_t on_serve(int variant, int rereads, line_t copy,
                                          probe_reply_t reply, request_t request);
    token_op_t token_op = request.payload;
    tokens_t   all = fuse(tokens_in(copy), reply.tokens);
    tokens_t kept = all, given = all;
    logic tells = rereads == RereadWalks && all == AReader && token_op.transactional &&
        token_op.purpose == txc_token_pkg::ForFresh;

    unique case (token_op.purpose)
      txc_token_pkg::ForRelease: begin
        if (token_op.sole) kept = reply.done_in_l1 ? NoTokens : AReader;
        else if (variant != OneBit) kept = txc_token_pkg::released(all, token_op);
      end

      txc_token_pkg::ForNarrow:   if (reply.done_in_l1) kept = NoTokens;
      txc_token_pkg::ForExchange: kept = tokens_in(request.line);
      txc_token_pkg::ForBusy:     ;

      // A thread that has a token of a line in the writer state must be that writer.
      txc_token_pkg::ForClaim: begin
        if (token_op.sole || all.kind == Writer) {kept, given} = '0;
        else if (all.kind == OneReader) kept = NoTokens;
      end

      // The handler has found no writer, so W-approximation has mistaken a reader for one. If its
      // log has a token and the line has just one, they are the same.
      txc_token_pkg::ForShare: begin
        if (all.kind == Writer) kept = AReader;
        given = NoTokens;
        if (token_op.keeps && kept == AReader && variant != OneBit) begin
          {kept, given} = {NoTokens, AReader};
          reply.kept = 1'b1;
        end
      end

      default:
      if (request.kind == GetS && all.kind != Writer && !tells) given = NoTokens;
      else if (request.kind == GetM && all.kind == OneReader) kept = NoTokens;
    endcase
    return txc_token_pkg::serve_rule(copy, reply, request, at_home(variant, kept), given);
  endfunction

endpackage
