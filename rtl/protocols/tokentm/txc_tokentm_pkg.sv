// TokenTM, as pure functions of one line. Section numbers are the LiteTM paper's.
//
// Each read token is in one place. A writable line has all of its tokens, so a hit sees them. A
// write token that has left its cache is copied to wherever the line goes.
package txc_tokentm_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_token_pkg::token_op_t;
  import txc_token_pkg::token_check_t;
  import txc_token_pkg::one_reader;
  import txc_token_pkg::readers;
  import txc_token_pkg::writer;

  // A line_t of an L1, with names for the protocol's bits (Table 1).
  typedef struct packed {
    attribute_t attribute;  // with R+, a count; otherwise the thread of R' or W', or of R or W
    logic r_plus;  // with R' too, the count has overflowed
    logic w_prime;
    logic r_prime;
    harts_t w;  // each hart of the core has its own W and R (4.6)
    harts_t r;
    moesi_e state;
  } l1_line_t;

  function automatic int l1_bits(int harts);
    return $bits(l1_line_t) - 2 * (MaxHarts - harts);
  endfunction

  // The second hart's bits come last, so that an array with one hart does not keep them.
  function automatic line_t pack(l1_line_t line);
    return {
      line.w[1],
      line.r[1],
      line.attribute,
      line.r_plus,
      line.w_prime,
      line.r_prime,
      line.w[0],
      line.r[0],
      line.state
    };
  endfunction

  function automatic l1_line_t unpack(line_t stored);
    l1_line_t line;
    {line.w[1], line.r[1], line.attribute, line.r_plus, line.w_prime, line.r_prime,
     line.w[0], line.r[0], line.state} = stored;
    return line;
  endfunction

  function automatic int l2_bits();
    return $bits(moesi_e) + $bits(tokens_t);
  endfunction

  // An entry of the token table.
  function automatic int client_bytes();
    return $bits(tokens_t) / 8;
  endfunction

  function automatic tokens_t fuse_at_home(tokens_t a, tokens_t b);
    return txc_token_pkg::fuse(a, b, 1'b1);
  endfunction

  function automatic harts_t token_holders(l1_line_t line);
    return line.r | line.w;
  endfunction

  function automatic rank_e rank(l1_line_t line, int token_eviction);
    return txc_token_pkg::rank_with(line, token_holders(line), token_eviction);
  endfunction

  // The tokens that are not a hart's R or W.
  function automatic tokens_t foreign_tokens(l1_line_t line);
    if (line.r_plus && line.r_prime) return '{attribute: '0, kind: Uncounted};
    if (line.r_plus) return readers(line.attribute);
    if (line.w_prime) return writer(line.attribute);
    return line.r_prime ? one_reader(line.attribute) : NoTokens;
  endfunction

  // Replaces the tokens that are not a hart's. That overwrites the attribute, so if no
  // such token is left, R+ with a count of 0 records that the attribute does not name R's thread.
  function automatic l1_line_t with_foreign(l1_line_t line, tokens_t tokens);
    if (tokens == foreign_tokens(line)) return line;
    line.attribute = tokens.attribute;
    line.r_plus = tokens.kind inside {Counted, Uncounted};
    line.r_prime = tokens.kind inside {OneReader, Uncounted};
    line.w_prime = tokens.kind == Writer;
    return line;
  endfunction

  // All the tokens, as they leave the cache (3.3).
  function automatic tokens_t tokens_of(l1_line_t line);
    logic named = !line.r_plus && !line.r_prime;
    if (line.w != '0) return writer(line.attribute);
    if (line.r == '0) return foreign_tokens(line);
    if (&line.r) return fuse_at_home(foreign_tokens(line), readers(2));
    return fuse_at_home(foreign_tokens(line), named ? one_reader(line.attribute) : readers(1));
  endfunction

  function automatic l1_line_t without(l1_line_t line, harts_t harts);
    line.r &= ~harts;
    line.w &= ~harts;
    return line;
  endfunction

  // A fast commit's flash clear (3.2), or a context switch's flash OR (3.4).
  function automatic l1_line_t on_flash(l1_line_t line, flash_t flash);
    return with_foreign(without(line, flash.clears), tokens_of(without(line, ~flash.switches)));
  endfunction

  // The hart's thread has the line's only token.
  function automatic l1_line_t with_only_token(moesi_e state, harts_t hart, attribute_t id,
                                               logic write);
    return {id, 3'b000, write ? hart : harts_t'(0), write ? harts_t'(0) : hart, state};
  endfunction

  // ---- Accesses

  function automatic token_check_t on_load_or_store(l1_line_t line, logic write,
                                                    token_op_t token_op, attribute_t id);
    token_check_t check = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
    harts_t hart = harts_t'(1) << token_op.hart;
    tokens_t others = foreign_tokens(line);
    logic has_r = (line.r & hart) != '0;
    logic wrote = (line.w & hart) != '0 || (token_op.transactional && others == writer(id));
    logic read = token_op.transactional && others == one_reader(id) && !has_r;

    if (wrote || (!write && (read || has_r))) return check;
    check.sibling = ((write ? token_holders(line) : line.w) & ~hart) != '0;
    if (check.sibling || others.kind == Writer || (write && others != NoTokens && !read)) begin
      check.trap = TrapConflict;
    end else if (token_op.transactional) begin
      check.takes = !read && !has_r;
      // The attribute cannot name the threads of two R bits.
      if (others == NoTokens && line.r != '0)
        {line.r_plus, line.attribute} = {1'b1, attribute_t'(0)};
      line.r |= hart;
      check.next = write || (others == NoTokens && line.r == hart) ?
          with_only_token(line.state, hart, id, write) : line;
    end
    return check;
  endfunction

  // A transaction whose log shows that all `count` read tokens are its own trades them for the
  // write token. If the other threads are stopped, the count is not checked.
  function automatic token_check_t on_claim(l1_line_t line, token_op_t token_op, token_view_t view);
    token_check_t check = '0;
    tokens_t all = tokens_of(line);
    logic counts = all.kind inside {Counted, OneReader};
    if (!token_op.sole && !(counts && txc_token_pkg::count_of(all) == view.count))
      check.trap = TrapConflict;
    if (token_op.keeps)
      check.next = with_only_token(line.state, harts_t'(1) << token_op.hart, view.id, 1'b1);
    return check;
  endfunction

  function automatic access_rule_t on_access(l1_line_t line, op_e op, token_op_t token_op,
                                             token_view_t view);
    harts_t hart = harts_t'(1) << token_op.hart;
    token_check_t check = on_load_or_store(line, is_write(op), token_op, view.id);
    if (op == OpClaim) check = on_claim(line, token_op, view);
    if (op == OpRelease) begin
      check.next = without(line, hart);
      check.trap = token_op.transactional && token_op.keeps && (line.w & hart) != '0 ?
          TrapConflict : TrapNone;
    end
    return txc_token_pkg::access_rule(
        line,
        op,
        token_op,
        view,
        check,
        token_op.transactional && (token_holders(
            line) & hart) != '0
    );
  endfunction

  // ---- Probes and fills

  function automatic probe_rule_t on_probe(l1_line_t line, probe_t probe, logic own);
    probe_rule_t rule = txc_token_pkg::probe_rule(line, probe, own);
    token_op_t token_op = probe.payload;
    logic releases = token_op.purpose == txc_token_pkg::ForRelease;
    l1_line_t next = with_foreign(line, NoTokens);

    rule.reply.tokens = foreign_tokens(line);
    if (releases && token_op.keeps && line.w_prime) begin
      next = line;
      rule.reply.done_in_l1 = is_writable(line);
    end else if (releases && is_writable(line)) begin
      next = with_foreign(line, txc_token_pkg::less_one(foreign_tokens(line)));
      rule.reply.tokens = NoTokens;
      rule.reply.done_in_l1 = 1'b1;
    end else if (!is_valid(rule.next) || (!probe.write && line.w != '0)) begin
      rule.reply.tokens = tokens_of(line);
      rule.reply.harts = token_holders(line);
      next = '0;
    end
    if (!probe.write && !releases && rule.reply.tokens.kind == Writer)
      next = with_foreign(next, rule.reply.tokens);
    rule.next.meta = metadata_t'(next >> $bits(moesi_e));
    return rule;
  endfunction

  function automatic l1_line_t on_fill(l1_line_t line, line_t given);
    line.state = txc_token_pkg::filled_state(line, given);
    return with_foreign(line, tokens_in(given));
  endfunction

  // ---- Home

  function automatic line_t on_put(line_t copy, line_t incoming);
    tokens_t tokens = fuse_at_home(tokens_in(copy), tokens_of(incoming));
    return txc_token_pkg::with_tokens(copy, tokens, is_dirty(incoming));
  endfunction

  function automatic home_rule_t on_serve(line_t copy, probe_reply_t reply, request_t request);
    token_op_t token_op = request.payload;
    tokens_t   all = fuse_at_home(tokens_in(copy), reply.tokens);
    tokens_t kept = all, given = all;

    if (request.kind == GetM) kept = NoTokens;
    else if (request.kind == GetS) given = all.kind == Writer ? all : NoTokens;
    else if (token_op.purpose == txc_token_pkg::ForExchange) kept = tokens_in(request.line);
    else kept = reply.done_in_l1 ? tokens_in(copy) : txc_token_pkg::released(all, token_op);
    return txc_token_pkg::serve_rule(copy, reply, request, kept, given);
  endfunction

endpackage
