// The seam between the shared machine and the protocols: every question that a cache asks about a
// line, and which protocol answers it. `p` is always a parameter, so a build holds one answer.
//
// Each answer is a flat row of `if`s: given an `else`, a `case` or an early `return`, Verilator would
// compile every protocol into each model.
package txc_policy_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // With a directory, the L2 includes the L1s and home probes sharers. Without, it probes all.
  function automatic logic has_directory(protocol_e p);
    return p != Hmtx;
  endfunction

  // The baseline, or DPTM, which extends it: marks in the L1, and stores in a write buffer.
  function automatic logic is_best_effort(protocol_e p);
    return p == BestEffort || p == Dptm;
  endfunction

  function automatic protocol_e design_of(int protocol, int variant);
    int number = protocol == LiteTm ? protocol + variant : protocol;
    return protocol_e'(number);
  endfunction

  function automatic logic is_litetm(protocol_e p);
    return p inside {LiteTm, LiteTmOneBit, LiteTmRw};
  endfunction

  // TokenTM or LiteTM: tokens at every level, and stores in place.
  function automatic logic has_tokens(protocol_e p);
    return p == TokenTm || is_litetm(p);
  endfunction

  // An early release that the L1 does. With tokens it traps to a handler instead.
  function automatic logic releases_marks(protocol_e p, op_e op);
    return is_best_effort(p) && op == OpEarlyRelease;
  endfunction

  // What an L1 takes from its core.
  function automatic logic is_for_l1(protocol_e p, core_req_t req);
    return is_well_formed(req) || releases_marks(p, req.op) || (has_tokens(p) && is_errand(req.op));
  endfunction

  // A best-effort protocol lives in the L1s alone.
  function automatic protocol_e in_l2(protocol_e p);
    return is_best_effort(p) ? Moesi : p;
  endfunction

  // The bytes that one read mark stands for.
  function automatic int granule(cfg_t cfg);
    return cfg.protocol == Dptm ? cfg.mark_bytes : LineBits / 8;
  endfunction

  // ---- Storage

  // Of a line, in the L2 and in memory.
  function automatic int token_bits(protocol_e p);
    if (p == TokenTm) return $bits(tokens_t);
    return p == LiteTmOneBit ? 1 : is_litetm(p) ? $bits(token_kind_e) : 0;
  endfunction

  function automatic logic has_token_table(cfg_t cfg);
    return has_tokens(cfg.protocol) && cfg.token_memory == TokensInTable;
  endfunction

  // Of a line's entry in that table: whole bytes, so that a write of one entry needs no read.
  function automatic int entry_bytes(protocol_e p);
    return token_bits(p) > 8 ? 2 : 1;
  endfunction

  // AXI's RUSER and WUSER, which cannot be empty.
  function automatic int user_bits(protocol_e p);
    return has_tokens(p) ? token_bits(p) : 1;
  endfunction

  function automatic int stored_bits(protocol_e p, cfg_t cfg, logic in_l1);
    if (has_tokens(p) && !in_l1) return $bits(moesi_e) + token_bits(p);
    if (p == TokenTm) return txc_tokentm_pkg::L1Bits;
    if (is_litetm(p)) return txc_litetm_pkg::l1_bits(p, cfg.harts);
    if (is_best_effort(p)) return txc_besteffort_pkg::stored_bits(granule(cfg));
    return p == Hmtx ? txc_hmtx_pkg::StateBits + 2 * cfg.vid_bits : $bits(moesi_e);
  endfunction

  function automatic line_t pack(protocol_e p, int vid_bits, line_t line);
    if (p == Hmtx) line = txc_hmtx_pkg::pack(line, vid_bits);
    if (is_litetm(p)) line = txc_litetm_pkg::pack(p, line);
    return line;
  endfunction

  function automatic line_t unpack(protocol_e p, int vid_bits, line_t stored);
    if (p == Hmtx) stored = txc_hmtx_pkg::unpack(stored, vid_bits);
    if (is_litetm(p)) stored = txc_litetm_pkg::unpack(p, stored);
    return stored;
  endfunction

  // ---- Lines

  // Applies the commits that a line has missed.
  function automatic line_t settle(protocol_e p, line_t line, payload_t lcvid);
    if (p == Hmtx) line = txc_hmtx_pkg::commit(line, lcvid);
    return line;
  endfunction

  // What a flash leaves of a line. Under HMTX, all the transactions that marked it have committed.
  function automatic line_t flashed(protocol_e p, line_t line, flash_t flash);
    line_t next = plain(line.state);
    if (p == Hmtx) next = txc_hmtx_pkg::commit(line, '1);
    if (p == TokenTm) next = txc_tokentm_pkg::flashed(line, flash.switches);
    if (is_litetm(p)) next = txc_litetm_pkg::without(line, flash.clears);
    return flash.clears == '0 ? line : next;
  endfunction

  // Whether the core's own transaction must abort if this line leaves the L1.
  function automatic logic is_marked(protocol_e p, line_t line);
    return is_best_effort(p) && txc_besteffort_pkg::is_marked(line);
  endfunction

  // Whether the L1 must get this line back before its transaction can commit.
  function automatic logic is_owed(protocol_e p, line_t line);
    return p == Dptm && txc_dptm_pkg::is_owed(line);
  endfunction

  function automatic line_t on_abort(protocol_e p, line_t line);
    if (p == Hmtx) line = txc_hmtx_pkg::abort(line);
    return line;
  endfunction

  // In the L2, a version answers probes as an L1's line does. Any other line stands in for memory.
  function automatic logic is_version(protocol_e p, line_t line);
    return p == Hmtx && txc_hmtx_pkg::is_speculative(line);
  endfunction

  // Whether home must hear of this line leaving an L1.
  function automatic logic needs_put(protocol_e p, line_t line);
    return is_valid(line) && !(p == Hmtx && txc_hmtx_pkg::is_copy(line));
  endfunction

  function automatic rank_e rank(protocol_e p, line_t line);
    rank_e ranked = txc_moesi_pkg::rank(line);
    if (p == Hmtx) ranked = txc_hmtx_pkg::rank(line);
    if (is_best_effort(p)) ranked = txc_besteffort_pkg::rank(line);
    return ranked;
  endfunction

  // ---- Tokens

  // The harts that have a token in this line of their own L1.
  function automatic harts_t token_holders(protocol_e p, line_t line);
    return p == TokenTm ? txc_tokentm_pkg::holders(line) : txc_litetm_pkg::holders(line);
  endfunction

  // Two lots of tokens as one, and as home can store that.
  function automatic tokens_t deposit(protocol_e p, tokens_t a, tokens_t b);
    tokens_t both = NoTokens;
    if (p == TokenTm) both = txc_tokentm_pkg::fuse(a, b);
    if (is_litetm(p)) both = txc_litetm_pkg::at_home(p, txc_litetm_pkg::fuse(a, b));
    return both;
  endfunction

  // ---- Events

  // Whether the transaction behind an access or a request is over.
  function automatic logic is_expired(protocol_e p, payload_t payload, payload_t lcvid);
    return p == Hmtx && txc_hmtx_pkg::is_committed(payload, lcvid);
  endfunction

  // Whether a line with the right address is the one for this access.
  function automatic logic covers(protocol_e p, line_t line, match_t match);
    logic covered = 1'b1;
    if (p == Hmtx) covered = txc_hmtx_pkg::covers(line, match);
    return covered;
  endfunction

  function automatic access_rule_t on_access(protocol_e p, line_t line, op_e op, payload_t payload,
                                             match_t match, tx_t tx);
    access_rule_t rule = '0;
    if (p == Moesi) rule = txc_moesi_pkg::on_access(line, is_write(op));
    if (p == Hmtx) rule = txc_hmtx_pkg::on_access(line, is_write(op), payload, match);
    if (p == Hmtx && op == OpPeek) rule = txc_hmtx_pkg::on_peek(line, payload, match);
    if (p == BestEffort) rule = txc_besteffort_pkg::on_access(line, is_write(op), payload, tx);
    if (p == Dptm) rule = txc_dptm_pkg::on_access(line, is_write(op), payload, tx);
    if (p == BestEffort && op == OpEarlyRelease) rule = txc_besteffort_pkg::on_early_release(line);
    if (p == Dptm && op == OpEarlyRelease) rule = txc_dptm_pkg::on_early_release(line, tx);
    if (p == TokenTm) rule = txc_tokentm_pkg::on_access(line, op, payload, tx.token);
    if (is_litetm(p)) rule = txc_litetm_pkg::on_access(p, line, op, payload, tx.token);
    return rule;
  endfunction

  // Who gets a line that this core's transaction may need.
  function automatic ruling_e on_contest(protocol_e p, line_t line, logic write, bid_t bid,
                                         tx_t tx);
    ruling_e ruling = RulingYield;
    if (p == BestEffort) ruling = txc_besteffort_pkg::on_contest(line, write, bid, tx);
    if (p == Dptm) ruling = txc_dptm_pkg::on_contest(line, write, bid, tx);
    return ruling;
  endfunction

  function automatic probe_rule_t on_probe(protocol_e p, line_t line, probe_t probe, logic own,
                                           match_t match, logic reserved);
    probe_rule_t rule = '0;
    if (p == Moesi) rule = txc_moesi_pkg::on_probe(line, probe.write);
    if (p == Hmtx) rule = txc_hmtx_pkg::on_probe(line, probe, own, match);
    if (p == BestEffort) rule = txc_besteffort_pkg::on_probe(line, probe.write, own);
    if (p == Dptm) rule = txc_dptm_pkg::on_probe(line, probe.write, own);
    if (p == TokenTm) rule = txc_tokentm_pkg::on_probe(line, probe, own);
    if (is_litetm(p)) rule = txc_litetm_pkg::on_probe(p, line, probe, own, reserved);
    return rule;
  endfunction

  function automatic line_t on_fill(protocol_e p, line_t line, line_t given);
    line_t next = given;
    if (is_best_effort(p)) next = txc_besteffort_pkg::with_state(line, given.state);
    if (p == TokenTm) next = txc_tokentm_pkg::on_fill(line, given);
    if (is_litetm(p)) next = txc_litetm_pkg::on_fill(p, line, given);
    return next;
  endfunction

  // What becomes of the L2's plain line, and what the requester gets, once the caches have replied.
  function automatic home_rule_t on_serve(protocol_e p, line_t copy, reply_t reply,
                                          request_t request, payload_t lcvid);
    line_t given = txc_moesi_pkg::from_home(reply, request.kind == GetM);
    home_rule_t rule;
    if (p == Hmtx) begin
      given = txc_hmtx_pkg::from_home(reply, txc_hmtx_pkg::lookup_vid(request.payload, lcvid));
    end
    rule = '{copy: copy, given: is_valid(reply.given) ? reply.given : given};
    if (p == TokenTm) rule = txc_tokentm_pkg::on_serve(copy, reply, request);
    if (is_litetm(p)) rule = txc_litetm_pkg::on_serve(p, copy, reply, request);
    return rule;
  endfunction

  function automatic line_t on_put(protocol_e p, line_t copy, line_t incoming);
    line_t   next = txc_moesi_pkg::on_put(copy, incoming);
    tokens_t tokens = NoTokens;
    if (p == Hmtx) next = txc_hmtx_pkg::on_put(copy, incoming);
    if (p == TokenTm) tokens = txc_tokentm_pkg::tokens_of(incoming);
    if (is_litetm(p)) tokens = txc_litetm_pkg::tokens_of(p, incoming);
    tokens = deposit(p, tokens_in(copy), tokens);
    if (has_tokens(p)) next = txc_token_pkg::retokened(copy, tokens, is_dirty(incoming));
    return next;
  endfunction

endpackage
