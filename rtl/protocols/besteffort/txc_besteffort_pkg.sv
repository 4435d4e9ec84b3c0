// The best-effort baseline (section 4.1 of the DPTM paper), as pure functions of one L1 line.
//
// A transaction keeps each line that it has read valid, and each line that it has written exclusive.
// Its stores wait in the write buffer, so a line always holds committed data.
package txc_besteffort_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;

  // A line_t, with names for the protocol's bits. An array keeps only the low marks that it needs.
  typedef struct packed {
    logic [1:0] unused;
    marks_t read;
    logic written;
    moesi_e state;
  } marked_t;

  function automatic int stored_bits(int granule);
    return $bits(moesi_e) + 1 + LineBits / 8 / granule;
  endfunction

  function automatic logic is_marked(marked_t line);
    return line.read != '0 || line.written;
  endfunction

  function automatic marked_t with_state(marked_t line, moesi_e state);
    line.state = state;
    return line;
  endfunction

  function automatic rank_e rank(marked_t line);
    if (is_marked(line)) return RankPinned;
    return line.state == Stale ? RankStale : txc_moesi_pkg::rank(line);
  endfunction

  // A transaction's access needs what a plain one needs. It changes the marks, and not the state.
  function automatic access_rule_t on_access(marked_t line, logic write, payload_t role, tx_t tx);
    access_rule_t rule = txc_moesi_pkg::on_access(line, write);
    if (role == RoleSpeculative || role == RoleClaim) begin
      rule.manner.buffered = 1'b1;
      line.read |= tx.needed;
      line.written |= write;
    end else begin
      line.state = rule.next.state;
    end
    rule.next = line;
    return rule;
  endfunction

  // The line leaves the read set, unless the transaction has written it.
  function automatic access_rule_t on_early_release(marked_t line);
    access_rule_t rule = '0;
    rule.allowed = 1'b1;
    rule.manner.lineless = 1'b1;
    rule.manner.releases = 1'b1;
    if (!line.written) line.read = '0;
    rule.next = line;
    return rule;
  endfunction

  function automatic logic collides(marked_t line, logic write);
    return line.written || (write && line.read != '0);
  endfunction

  // A coherence conflict is a transactional one, and the older transaction wins it. A plain access
  // and a recall always win, but like all others they wait for a commit that can no longer fail.
  function automatic ruling_e on_contest(marked_t line, logic write, bid_t bid, tx_t tx);
    if (tx.phase == PhaseOutside || !collides(line, write)) return RulingYield;
    if (tx.phase == PhaseTwo) return RulingHold;
    if (bid.by == ByPlain || bid.by == ByRecall) return RulingAbort;
    return is_older(tx.stamp, bid.stamp) ? RulingDeny : RulingAbort;
  endfunction

  // A cache keeps the copy that it is upgrading: the request may be denied, and the marks must go
  // on hearing of other writers.
  function automatic probe_rule_t on_probe(marked_t line, logic write, logic own);
    probe_rule_t rule = txc_moesi_pkg::on_probe(line, write);
    if (own) begin
      rule.next = line;
      rule.reply.kept = 1'b1;
    end else if (is_valid(rule.next)) begin
      rule.next = with_state(line, rule.next.state);
    end
    return rule;
  endfunction

endpackage
