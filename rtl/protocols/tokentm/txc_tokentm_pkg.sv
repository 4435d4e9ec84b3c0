// TokenTM, as pure functions of one line. Section numbers are the LiteTM paper's.
//
// Each read token is in one place. A writable line has all of its tokens, so a hit sees them. A
// write token that has left its cache is copied to wherever the line goes.
package txc_tokentm_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_token_pkg::errand_t;
  import txc_token_pkg::verdict_t;
  import txc_token_pkg::one_reader;
  import txc_token_pkg::readers;
  import txc_token_pkg::writer;

  // A line_t of an L1, with names for the protocol's bits (Table 1).
  typedef struct packed {
    attribute_t attribute;  // with R+ a count; else the thread of R' or W'; else that of R or W
    logic r_plus;  // with R' too, the count has overflowed
    logic w_prime;
    logic r_prime;
    logic w;
    logic r;
    moesi_e state;
  } held_t;

  localparam int L1Bits = $bits(held_t);

  function automatic tokens_t fuse(tokens_t a, tokens_t b);
    return txc_token_pkg::fuse(a, b, 1'b1);
  endfunction

  function automatic harts_t holders(held_t line);
    return harts_t'(line.r || line.w);
  endfunction

  // The tokens that are not the running thread's R or W.
  function automatic tokens_t foreign(held_t line);
    if (line.r_plus && line.r_prime) return '{attribute: '0, kind: Uncounted};
    if (line.r_plus) return readers(line.attribute);
    if (line.w_prime) return writer(line.attribute);
    return line.r_prime ? one_reader(line.attribute) : NoTokens;
  endfunction

  // Once the attribute has named another thread, it no longer names this one: a count of 0 says so.
  function automatic held_t with_foreign(held_t line, tokens_t tokens);
    if (tokens == foreign(line)) return line;
    line.attribute = tokens.attribute;
    line.r_plus = tokens.kind inside {Counted, Uncounted};
    line.r_prime = tokens.kind inside {OneReader, Uncounted};
    line.w_prime = tokens.kind == Writer;
    return line;
  endfunction

  // All the tokens, as they leave the cache (3.3).
  function automatic tokens_t tokens_of(held_t line);
    logic named = !line.r_plus && !line.r_prime;
    if (line.w) return writer(line.attribute);
    if (!line.r) return foreign(line);
    return fuse(foreign(line), named ? one_reader(line.attribute) : readers(1));
  endfunction

  // A fast commit's flash clear (3.2), or a context switch's flash OR (3.4).
  function automatic held_t flashed(held_t line, logic switched);
    tokens_t tokens = switched ? tokens_of(line) : foreign(line);
    {line.r, line.w} = '0;
    return with_foreign(line, tokens);
  endfunction

  // The running thread has the line's only token.
  function automatic held_t alone(moesi_e state, attribute_t id, logic write);
    return {id, 3'b000, write, !write, state};
  endfunction

  // ---- Accesses

  function automatic verdict_t on_load_or_store(held_t line, logic write, errand_t errand,
                                                attribute_t id);
    verdict_t verdict = '{trap: TrapNone, sibling: 1'b0, takes: 1'b0, next: line};
    tokens_t others = foreign(line);
    logic wrote = errand.transactional && others == writer(id);
    logic read = errand.transactional && others == one_reader(id) && !line.r;

    if (wrote || line.w || (!write && (read || line.r))) return verdict;
    if (others.kind == Writer || (write && others != NoTokens && !read)) begin
      verdict.trap = TrapConflict;
    end else if (errand.transactional) begin
      verdict.takes = !read && !line.r;
      line.r = 1'b1;
      verdict.next = write || others == NoTokens ? alone(line.state, id, write) : line;
    end
    return verdict;
  endfunction

  // A transaction whose log shows that all `count` read tokens are its own trades them for the write
  // token. With the other threads stopped, it need not count.
  function automatic verdict_t on_claim(held_t line, errand_t errand, token_view_t view);
    verdict_t verdict = '0;
    tokens_t all = tokens_of(line);
    logic counts = all.kind inside {Counted, OneReader};
    if (!errand.sole && !(counts && txc_token_pkg::count_of(all) == view.count))
      verdict.trap = TrapConflict;
    if (errand.keeps) verdict.next = alone(line.state, view.id, 1'b1);
    return verdict;
  endfunction

  function automatic access_rule_t on_access(held_t line, op_e op, errand_t errand,
                                             token_view_t view);
    verdict_t verdict = on_load_or_store(line, is_write(op), errand, view.id);
    if (op == OpClaim) verdict = on_claim(line, errand, view);
    if (op == OpRelease) verdict.next = flashed(line, 1'b0);
    return txc_token_pkg::on_access(
        line, op, errand, view, verdict, errand.transactional && holders(line) != '0
    );
  endfunction

  // ---- Probes and fills

  function automatic probe_rule_t on_probe(held_t line, probe_t probe, logic own);
    probe_rule_t rule = txc_token_pkg::on_probe(line, probe, own);
    errand_t errand = probe.payload;
    logic releases = errand.purpose == txc_token_pkg::ForRelease;
    held_t next = with_foreign(line, NoTokens);

    rule.reply.tokens = foreign(line);
    if (releases && is_writable(line)) begin
      next = with_foreign(line, txc_token_pkg::less_one(foreign(line)));
      rule.reply.tokens = NoTokens;
      rule.reply.settled = 1'b1;
    end else if (!is_valid(rule.next) || (!probe.write && line.w)) begin
      rule.reply.tokens = tokens_of(line);
      rule.reply.harts = holders(line);
      next = '0;
    end
    if (!probe.write && !releases && rule.reply.tokens.kind == Writer)
      next = with_foreign(next, rule.reply.tokens);
    rule.next.tm = tm_t'(next >> $bits(moesi_e));
    return rule;
  endfunction

  function automatic held_t on_fill(held_t line, line_t given);
    line.state = txc_token_pkg::filled_state(line, given);
    return with_foreign(line, tokens_in(given));
  endfunction

  // ---- Home

  function automatic home_rule_t on_serve(line_t copy, reply_t reply, request_t request);
    errand_t errand = request.payload;
    tokens_t all = fuse(tokens_in(copy), reply.tokens);
    tokens_t kept = all, given = all;

    if (request.kind == GetM) kept = NoTokens;
    else if (request.kind == GetS) given = all.kind == Writer ? all : NoTokens;
    else if (errand.purpose == txc_token_pkg::ForExchange) kept = tokens_in(request.line);
    else if (!reply.settled) kept = txc_token_pkg::less_one(all);
    return txc_token_pkg::on_serve(copy, reply, request, kept, given);
  endfunction

endpackage
