// Reports which events reach each state of an L2 line, and home's races.
module txc_home_coverage
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_coverage_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  // With tokens, `marks` is 1 for readers, 2 for a writer and 3 for uncounted readers. Without
  // tokens, it says whether an L1 has the line.
  function automatic void note(event_e on, entry_t entry);
    tokens_t tokens = tokens_in(entry.line);
    logic [1:0] marks = {1'b0, entry.sharers != '0};
    if (Traits.has_tokens) begin
      marks = 2'(tokens != NoTokens);
      if (tokens.kind == Writer) marks = 2'd2;
      if (tokens.kind == Uncounted) marks = 2'd3;
    end
    if (is_valid(entry.line)) cross_line(sink_i, Traits, on, entry.line, marks);
    else cross_line(sink_i, Traits, on, NoLine, '0);
  endfunction

  function automatic event_e event_of(request_t request);
    op_e op = txc_policy_pkg::token_op_of(Cfg, request.payload);
    if (request.kind != TokenOp) return event_e'(OnGetS + 8'(request.kind));
    if (op == OpNarrow) return OnNarrow;
    if (op == OpBusy) return OnBusy;
    return op == OpExchange ? OnExchange : OnHomeRelease;
  endfunction

  always @(posedge clk_i) begin
    automatic logic [Points-1:0] points = '0;
    automatic request_t request = txc_home_bank.u_l2.tracker.request;
    automatic verdict_e verdict = txc_home_bank.l2_result.verdict;
    automatic
    logic
    resolves = txc_home_bank.u_l2.decided && txc_home_bank.u_l2.tracker.step == Resolve;
    automatic
    logic
    replaces = txc_home_bank.u_l2.decided && txc_home_bank.u_l2.tracker.step == Replace;
    automatic logic updates_copy = request.kind == Put && txc_home_bank.u_l2.u_lookup.has_copy;

    if (resolves || (replaces && request.kind inside {Put, Flush})) begin
      automatic event_e on = event_of(request);
      if (txc_home_bank.u_l2.u_lookup.present == '0) note(on, '0);
      for (int w = 0; w < Cfg.l2_ways; w++) begin
        if (txc_home_bank.u_l2.u_lookup.present[w]) note(on, txc_home_bank.u_l2.ways[w]);
      end
    end
    if (replaces && verdict == Placed && !updates_copy)
      note(OnVictim, txc_home_bank.u_l2.u_lookup.victim);

    points[RaceRequestMeetsLock] = !(&txc_home_bank.unlocked);
    for (int t = 0; t < Cfg.trackers; t++) begin
      if (points[RaceRequestMeetsLock] && txc_home_bank.trackers[t].victim_held) begin
        for (int c = 0; c < Cfg.cores; c++) begin
          if (txc_home_bank.requests_i[c].addr == txc_home_bank.trackers[t].victim)
            points[RaceRequestMeetsVictim] |= !txc_home_bank.unlocked[c];
        end
      end
      if (txc_home_bank.probe_done[t] && txc_home_bank.trackers[t].step == Recall)
        points[RaceRecallFindsDirty] = is_dirty(txc_home_bank.reply.given);
    end
    if (txc_home_bank.axi_i.rvalid && txc_home_bank.axi_i.rerror)
      points[RaceReadErrorWithOthers] = points[RaceRequestMeetsLock];
    points[RaceCommitOvertakesRequest] = resolves &&
        txc_policy_pkg::is_committed(Cfg, request.payload, txc_home_bank.broadcast_i.lcvid);
    points[RaceCommitOvertakesWriteback] = replaces && request.kind == Put &&
        !is_valid(txc_home_bank.u_l2.u_lookup.put_line);
    if (resolves && verdict != AskSharers && event_of(request) == OnNarrow)
      points[RaceNarrowingOvertaken] = !txc_home_bank.u_l2.u_lookup.reply.done_in_l1;
    points[RaceStepWaitsForSet] =
        (txc_home_bank.u_l2.waiting & ~txc_home_bank.u_l2.set_is_free) != '0;
    points[RaceStepWaitsForData] = txc_home_bank.u_l2.valid_q && txc_home_bank.u_l2.waits;
    points[FullTrackers] = txc_home_bank.requested && txc_home_bank.idle == '0;
    if (replaces && verdict == Wait && request.kind != Flush)
      points[FullLockedSet] = |txc_home_bank.u_l2.u_lookup.movable;
    points[FullPinnedSet] = replaces && txc_home_bank.u_l2.u_lookup.movable == '0;
    report_points(sink_i, points);
  end

endmodule

bind txc_home_bank txc_home_coverage #(
    .Cfg(Cfg)
) u_coverage (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
