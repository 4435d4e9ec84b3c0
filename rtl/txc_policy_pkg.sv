// The seam between the shared machine and the protocols: every question that a cache asks about a
// line, and which protocol answers it. `p` is always a parameter, so a build holds one answer.
package txc_policy_pkg;
  import txc_pkg::*;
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

  // What an L1 takes from its core.
  function automatic logic is_for_l1(protocol_e p, core_req_t req);
    return is_well_formed(req) || (has_tokens(p) && is_errand(req.op));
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
    if (is_litetm(p)) return txc_litetm_pkg::pack(p, line);
    return p == Hmtx ? txc_hmtx_pkg::pack(line, vid_bits) : line;
  endfunction

  function automatic line_t unpack(protocol_e p, int vid_bits, line_t stored);
    if (is_litetm(p)) return txc_litetm_pkg::unpack(p, stored);
    return p == Hmtx ? txc_hmtx_pkg::unpack(stored, vid_bits) : stored;
  endfunction

  // ---- Lines

  // Applies the commits that a line has missed.
  function automatic line_t settle(protocol_e p, line_t line, payload_t lcvid);
    return p == Hmtx ? txc_hmtx_pkg::commit(line, lcvid) : line;
  endfunction

  // What a flash leaves of a line. Under HMTX, all the transactions that marked it have committed.
  function automatic line_t flashed(protocol_e p, line_t line, flash_t flash);
    if (flash.clears == '0) return line;
    if (p == TokenTm) return txc_tokentm_pkg::flashed(line, flash.switches);
    if (is_litetm(p)) return txc_litetm_pkg::without(line, flash.clears);
    return p == Hmtx ? txc_hmtx_pkg::commit(line, '1) : plain(line.state);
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
    return p == Hmtx ? txc_hmtx_pkg::abort(line) : line;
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
    if (is_best_effort(p)) return txc_besteffort_pkg::rank(line);
    return p == Hmtx ? txc_hmtx_pkg::rank(line) : txc_moesi_pkg::rank(line);
  endfunction

  // ---- Tokens

  // The harts that have a token in this line of their own L1.
  function automatic harts_t token_holders(protocol_e p, line_t line);
    return p == TokenTm ? txc_tokentm_pkg::holders(line) : txc_litetm_pkg::holders(line);
  endfunction

  // Two lots of tokens as one, and as home can store that.
  function automatic tokens_t deposit(protocol_e p, tokens_t a, tokens_t b);
    if (is_litetm(p)) return txc_litetm_pkg::at_home(p, txc_litetm_pkg::fuse(a, b));
    return p == TokenTm ? txc_tokentm_pkg::fuse(a, b) : NoTokens;
  endfunction

  function automatic reply_t merged(protocol_e p, reply_t a, reply_t b);
    reply_t both = a | b;
    if (has_tokens(p)) both.tokens = txc_token_pkg::fuse(a.tokens, b.tokens, p == TokenTm);
    return both;
  endfunction

  // ---- Events

  // Whether the transaction behind an access or a request is over.
  function automatic logic is_expired(protocol_e p, payload_t payload, payload_t lcvid);
    return p == Hmtx && txc_hmtx_pkg::is_committed(payload, lcvid);
  endfunction

  // Whether a line with the right address is the one for this access.
  function automatic logic covers(protocol_e p, line_t line, match_t match);
    return p != Hmtx || txc_hmtx_pkg::covers(line, match);
  endfunction

  function automatic access_rule_t on_access(protocol_e p, line_t line, op_e op, payload_t payload,
                                             match_t match, tx_t tx);
    if (p == Dptm) return txc_dptm_pkg::on_access(line, is_write(op), payload, tx);
    if (p == BestEffort) return txc_besteffort_pkg::on_access(line, is_write(op), payload, tx);
    if (p == TokenTm) return txc_tokentm_pkg::on_access(line, op, payload, tx.token);
    if (is_litetm(p)) return txc_litetm_pkg::on_access(p, line, op, payload, tx.token);
    if (p != Hmtx) return txc_moesi_pkg::on_access(line, is_write(op));
    if (op == OpPeek) return txc_hmtx_pkg::on_peek(line, payload, match);
    return txc_hmtx_pkg::on_access(line, is_write(op), payload, match);
  endfunction

  // Who gets a line that this core's transaction may need.
  function automatic ruling_e on_contest(protocol_e p, line_t line, logic write, bid_t bid,
                                         tx_t tx);
    if (p == Dptm) return txc_dptm_pkg::on_contest(line, write, bid, tx);
    if (p == BestEffort) return txc_besteffort_pkg::on_contest(line, write, bid, tx);
    return RulingYield;
  endfunction

  function automatic probe_rule_t on_probe(protocol_e p, line_t line, probe_t probe, logic own,
                                           match_t match, logic reserved);
    if (p == Hmtx) return txc_hmtx_pkg::on_probe(line, probe, own, match);
    if (p == Dptm) return txc_dptm_pkg::on_probe(line, probe.write, own);
    if (p == BestEffort) return txc_besteffort_pkg::on_probe(line, probe.write, own);
    if (p == TokenTm) return txc_tokentm_pkg::on_probe(line, probe, own);
    if (is_litetm(p)) return txc_litetm_pkg::on_probe(p, line, probe, own, reserved);
    return txc_moesi_pkg::on_probe(line, probe.write);
  endfunction

  function automatic line_t on_fill(protocol_e p, line_t line, line_t given);
    if (p == TokenTm) return txc_tokentm_pkg::on_fill(line, given);
    if (is_litetm(p)) return txc_litetm_pkg::on_fill(p, line, given);
    return is_best_effort(p) ? txc_besteffort_pkg::with_state(line, given.state) : given;
  endfunction

  // What becomes of the L2's plain line, and what the requester gets, once the caches have replied.
  function automatic home_rule_t on_serve(protocol_e p, line_t copy, reply_t reply,
                                          request_t request, payload_t lcvid);
    home_rule_t rule = '{copy: copy, given: reply.given};
    if (p == TokenTm) return txc_tokentm_pkg::on_serve(copy, reply, request);
    if (is_litetm(p)) return txc_litetm_pkg::on_serve(p, copy, reply, request);
    if (is_valid(reply.given)) return rule;
    if (p != Hmtx) rule.given = txc_moesi_pkg::from_home(reply, request.kind == GetM);
    else
      rule.given = txc_hmtx_pkg::from_home(reply, txc_hmtx_pkg::lookup_vid(request.payload, lcvid));
    return rule;
  endfunction

  function automatic line_t on_put(protocol_e p, line_t copy, line_t incoming);
    tokens_t tokens = p == TokenTm ? txc_tokentm_pkg::tokens_of(
        incoming
    ) : txc_litetm_pkg::tokens_of(
        p, incoming
    );
    tokens = deposit(p, txc_token_pkg::tokens_in(copy), tokens);
    if (has_tokens(p)) return txc_token_pkg::retokened(copy, tokens, is_dirty(incoming));
    if (p == Hmtx) return txc_hmtx_pkg::on_put(copy, incoming);
    return txc_moesi_pkg::on_put(copy, incoming);
  endfunction

endpackage
