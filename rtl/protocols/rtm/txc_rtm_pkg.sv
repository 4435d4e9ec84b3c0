// Requester-wins best-effort HTM, as in Intel's TSX and Arm's TME. It differs from the baseline in
// one rule: a transaction never defends its lines, however old it is.
package txc_rtm_pkg;
  import txc_tx_pkg::*;
  import txc_besteffort_pkg::marked_t;

  // A probe that conflicts aborts the transaction. A commit that can no longer fail makes the probe
  // wait instead, so that its stores become visible all at once.
  function automatic conflict_e on_conflict(marked_t line, logic write, tx_t tx);
    if (tx.phase == PhaseOutside || !txc_besteffort_pkg::collides(line, write)) begin
      return ConflictYield;
    end
    return tx.phase == PhaseTwo ? ConflictHold : ConflictAbort;
  endfunction

endpackage
