// DPTM, as pure functions of one L1 line: where it differs from the best-effort baseline. Section
// numbers are the paper's.
//
// A running transaction lets probes take any line. What it has read stays behind as stale data, and
// is compared with the line when the L1 fetches that again. Only a commit needs the lines in the
// baseline's states.
package txc_dptm_pkg;
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_besteffort_pkg::marked_t;

  // One written bit, and a read mark for each granule.
  function automatic int l1_bits(int mark_bytes);
    return $bits(moesi_e) + 1 + LineBits / 8 / mark_bytes;
  endfunction

  // The line is not in the state that a commit needs (4.2.4).
  function automatic logic needs_refetch(marked_t line);
    return line.written ? !is_writable(line) : line.read != '0 && !is_valid(line);
  endfunction

  // 4.2.1 and 4.2.2. A commit's accesses, and plain ones, follow the baseline's rules.
  function automatic access_rule_t on_load_or_store(marked_t line, logic write, payload_t role,
                                                    tx_t tx);
    dptm_settings_t dptm = dptm_settings_t'(tx.options);
    access_rule_t rule = '0;
    logic predictable = dptm.always_predict || (tx.needed & ~line.read) == '0;
    if (role != RoleSpeculative) return txc_besteffort_pkg::on_load_or_store(line, write, role, tx);

    rule.mode.buffered = 1'b1;
    rule.mode.shares = 1'b1;
    rule.mode.needs_no_line = tx.needed == '0;
    rule.mode.predicted = line.state == Stale && tx.needed != '0 && predictable;
    rule.mode.refreshes = rule.mode.predicted && dptm.updates == UpdatesSeer;
    rule.mode.prefetches = dptm.getx && write && !is_writable(line);
    rule.allowed = is_valid(line) || rule.mode.needs_no_line || rule.mode.predicted;
    line.read |= tx.needed;
    rule.next = line;
    return rule;
  endfunction

  // Until the commit, only the write buffer knows that a line is written. Aggressive prediction may
  // have marked data that was never current, so a stale line is validated before its marks go. Under
  // SendSets a refetch carries the marks, and must not be denied for them once they are gone.
  function automatic access_rule_t on_early_release(marked_t line, tx_t tx);
    dptm_settings_t dptm = dptm_settings_t'(tx.options);
    access_rule_t   rule = txc_besteffort_pkg::on_early_release(line);
    if (tx.buffered != '0) begin
      rule.next = line;
    end else if (needs_refetch(line)) begin
      rule.allowed = !dptm.always_predict;
      rule.mode.waits = dptm.send_sets;
    end
    return rule;
  endfunction

  function automatic access_rule_t on_access(marked_t line, op_e op, payload_t role, tx_t tx);
    return op == OpEarlyRelease ? on_early_release(line, tx) :
        on_load_or_store(line, is_write(op), role, tx);
  endfunction

  // 4.3.1: one of the two transactions has written a granule that the other has used.
  function automatic logic overlap(rw_sets_t a, rw_sets_t b);
    return |(a.written & (b.read | b.written)) || |(a.read & b.written);
  endfunction

  // 4.2.3 and 4.2.4. In phase one, a transaction denies a colliding probe, even a read: readers that
  // refetch at once could keep it from ever holding all its lines. It gives way to an older
  // committer, and to an older access that could otherwise starve. While home denies its own
  // requests, only age counts: the denier may need its refetch to find out that it must abort.
  function automatic conflict_e on_conflict(marked_t line, logic write, tx_info_t requester,
                                            tx_t tx);
    dptm_settings_t dptm = dptm_settings_t'(tx.options);
    logic older = is_older(tx.timestamp, requester.timestamp);
    logic can_wait = requester.origin inside {ByRunning, ByBackground} && !tx.denied;
    rw_sets_t sets = '{read: line.read, written: tx.buffered};
    logic commits = tx.phase inside {PhaseOne, PhaseTwo};
    logic defends = is_writable(line) || (dptm.defend_shared && write);
    logic guards;

    // A written line is defended once it is exclusive, claimed or not. Until then a denial mostly
    // puts more requests ahead of the claim.
    line.written |= commits && tx.buffered != '0 && defends;
    guards = txc_besteffort_pkg::collides(line, write) && (defends || tx.buffered == '0);
    if (tx.phase == PhaseOutside) return ConflictYield;
    if (tx.phase == PhaseTwo || requester.origin == ByRecall) begin
      return txc_besteffort_pkg::on_conflict(line, write, requester, tx);
    end
    if (commits && guards && (older || can_wait)) return ConflictDeny;
    if (dptm.send_sets && older && overlap(sets, requester.sets)) return ConflictDeny;
    return ConflictYield;
  endfunction

  // An invalidated line keeps its tag, its data and its marks.
  function automatic probe_rule_t on_probe(marked_t line, logic write, logic own);
    probe_rule_t rule = txc_besteffort_pkg::on_probe(line, write, own);
    if (!is_valid(rule.next)) rule.next = txc_besteffort_pkg::with_state(line, Stale);
    return rule;
  endfunction

endpackage
