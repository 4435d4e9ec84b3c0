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
    logic [3:0] unused;
    marks_t read;
    logic written;
    moesi_e state;
  } marked_t;

  // What a protocol that validates by value tells txc_besteffort_l1.
  typedef struct packed {
    logic refetch_due;  // a marked line has been lost, and is not yet asked for
    line_addr_t refetch_set;  // such a line, or another address in its set
    logic fetching;  // a line that may need validation is on its way
    logic failed;  // a line has come back with a marked value changed
  } validation_t;

  // One written bit, and one read mark for the whole line.
  function automatic int l1_bits();
    return $bits(moesi_e) + 2;
  endfunction

  function automatic logic executes(op_e op);
    return op == OpEarlyRelease;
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

  // A transaction's access needs the same permission as a plain one. It changes the marks, and not
  // the MOESI state.
  function automatic access_rule_t on_load_or_store(marked_t line, logic write, payload_t role,
                                                    tx_t tx);
    access_rule_t rule = txc_moesi_pkg::on_access(line, write);
    if (role == RoleSpeculative || role == RoleClaim) begin
      rule.mode.buffered = 1'b1;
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
    rule.mode.needs_no_line = 1'b1;
    rule.mode.releases = 1'b1;
    if (!line.written) line.read = '0;
    rule.next = line;
    return rule;
  endfunction

  function automatic access_rule_t on_access(marked_t line, op_e op, payload_t role, tx_t tx);
    return op == OpEarlyRelease ? on_early_release(line) :
        on_load_or_store(line, is_write(op), role, tx);
  endfunction

  function automatic marked_t on_fill(marked_t line, line_t given);
    return with_state(line, given.state);
  endfunction

  function automatic logic collides(marked_t line, logic write);
    return line.written || (write && line.read != '0);
  endfunction

  // A coherence conflict is a transactional one, and the older transaction wins it. A plain access
  // and a recall always win, except that any conflicting probe waits for a commit in phase two.
  function automatic conflict_e on_conflict(marked_t line, logic write, tx_info_t requester,
                                            tx_t tx);
    if (tx.phase == PhaseOutside || !collides(line, write)) return ConflictYield;
    if (tx.phase == PhaseTwo) return ConflictHold;
    if (requester.origin == ByPlain || requester.origin == ByRecall) return ConflictAbort;
    return is_older(tx.timestamp, requester.timestamp) ? ConflictDeny : ConflictAbort;
  endfunction

  // The requester keeps the copy that it is upgrading. The request may be denied, and the line must
  // then still be there for other writers' probes to find its marks.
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
