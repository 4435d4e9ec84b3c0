// The seam between the shared machine and the protocols: every question that a cache asks about a
// line, and which protocol answers it. `p` is always a parameter, so a build holds one answer.
package txc_policy_pkg;
  import txc_pkg::*;

  // With a directory, the L2 includes the L1s and home probes sharers. Without, it probes all.
  function automatic logic has_directory(protocol_e p);
    return p != Hmtx;
  endfunction

  // ---- Storage

  function automatic int stored_bits(protocol_e p, int vid_bits);
    return p == Hmtx ? txc_hmtx_pkg::StateBits + 2 * vid_bits : $bits(moesi_e);
  endfunction

  function automatic line_t pack(protocol_e p, int vid_bits, line_t line);
    return p == Hmtx ? txc_hmtx_pkg::pack(line, vid_bits) : plain(line.state);
  endfunction

  function automatic line_t unpack(protocol_e p, int vid_bits, line_t stored);
    return p == Hmtx ? txc_hmtx_pkg::unpack(stored, vid_bits) : plain(stored.state);
  endfunction

  // ---- Lines

  // Applies the commits that a line has missed.
  function automatic line_t settle(protocol_e p, line_t line, payload_t lcvid);
    return p == Hmtx ? txc_hmtx_pkg::commit(line, lcvid) : line;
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
    return p == Hmtx ? txc_hmtx_pkg::rank(line) : txc_moesi_pkg::rank(line);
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
                                             match_t match);
    if (p != Hmtx) return txc_moesi_pkg::on_access(line, is_write(op));
    if (op == OpPeek) return txc_hmtx_pkg::on_peek(line, payload, match);
    return txc_hmtx_pkg::on_access(line, is_write(op), payload, match);
  endfunction

  function automatic probe_rule_t on_probe(protocol_e p, line_t line, probe_t probe, logic own,
                                           match_t match);
    if (p == Hmtx) return txc_hmtx_pkg::on_probe(line, probe, own, match);
    return txc_moesi_pkg::on_probe(line, probe.write);
  endfunction

  function automatic line_t from_home(protocol_e p, reply_t reply, payload_t payload,
                                      payload_t lcvid);
    if (p == Hmtx) return txc_hmtx_pkg::from_home(reply, txc_hmtx_pkg::lookup_vid(payload, lcvid));
    return txc_moesi_pkg::from_home(reply);
  endfunction

  function automatic line_t on_put(protocol_e p, line_t copy, line_t incoming);
    if (p == Hmtx) return txc_hmtx_pkg::on_put(copy, incoming);
    return txc_moesi_pkg::on_put(copy, incoming);
  endfunction

endpackage
