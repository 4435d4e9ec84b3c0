// Reports which events reach each state of a line, and the races, in the L1 that it is bound into.
module txc_l1_coverage
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
  import txc_coverage_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);
  localparam logic Marks = Traits.buffers_writes;
  localparam logic Tokens = Traits.has_tokens;

  // With marks: 2 if written, 1 if only read. With tokens: 2 for another's, plus 1 for this core's.
  function automatic logic [1:0] marks_on(line_t line);
    logic [1:0] marks = '0;
    if (Marks) marks = line.meta[0] ? 2'b10 : {1'b0, line.meta != '0};
    if (Tokens) marks[1] = txc_policy_pkg::foreign_tokens(Cfg, line) != NoTokens;
    if (Tokens) marks[0] = txc_policy_pkg::token_holders(Cfg, line) != '0;
    return line.state == I ? '0 : marks;
  endfunction

  // An escape can come in the cycle after an abort, when the flash clear has yet to reach the marks.
  function automatic void note(event_e on, line_t line);
    logic are_dead = on == OnEscape && txc_l1.thread_i.phase == PhaseOutside;
    cross_line(sink_i, Traits, on, line.state == I ? NoLine : line, are_dead ? '0 : marks_on(line));
  endfunction

  function automatic event_e event_of(op_e op, payload_t payload);
    logic inside_tx = txc_policy_pkg::is_transactional(Cfg, payload);
    if (is_token_op(op)) return event_e'(OnRelease + 8'(op) - 8'(OpRelease));
    if (op == OpEarlyRelease) return OnEarlyRelease;
    if (is_maintenance(op)) return op == OpEvict ? OnEvict : OnFlush;
    if (Marks && is_escape(txc_l1.access.req)) return OnEscape;
    if (Marks && payload == RoleClaim) return OnCommitClaim;
    if (Marks && payload == RoleDrain) return OnCommitDrain;
    if (is_load(op)) return op == OpPeek ? OnPeek : inside_tx ? OnTxLoad : OnLoad;
    return inside_tx ? OnTxStore : OnStore;
  endfunction

  logic accesses, probes, takes, missing;
  decision_t decision;
  line_t line;

  assign decision = txc_l1.decision;
  assign line = txc_l1.result.line;
  assign accesses = txc_l1.lookup_q.job == JobAccess;
  assign probes = txc_l1.lookup_q.job == JobProbe && decision.action != Again;
  assign takes = probes && txc_l1.probe_i.write && !txc_l1.probe_own_i && !decision.reply.kept;
  assign missing = txc_l1.missing != '0;

  // Nothing happens in most cycles, and skipping them speeds up the simulation.
  logic aborted, active;
  assign aborted = txc_l1.broadcast_i.abort_all || txc_l1.thread_i.aborted;
  assign active  = txc_l1.lookup_q.job != JobNone || aborted || txc_l1.flash.clears != '0;

  // A write buffer's flash lasts for as long as no transaction runs, so only its start counts.
  payload_t lcvid_q;
  logic [1:0] flashes_q;  // in the last cycle, and in the one before

  always @(posedge clk_i) begin
    if (active) observe();
    lcvid_q   <= txc_l1.broadcast_i.lcvid;
    flashes_q <= {txc_l1.flash.clears != '0, flashes_q[1]};
  end

  function automatic void observe();
    logic [Points-1:0] points = '0;
    logic stalls = decision.action == Stall;
    op_e op = txc_l1.access.req.op;
    op_e probed_for = txc_policy_pkg::token_op_of(Cfg, txc_l1.probe_i.payload);
    logic skips_line = txc_l1.queue_status.doomed || txc_l1.u_lookup.slow;

    if (accesses && decision.action != NoAction && !skips_line) begin
      if (!(op inside {OpNarrow, OpBusy, OpUnbusy, OpExchange}))  // these go straight to home
        note(event_of(op, txc_l1.lookup_q.payload), line);
      if (txc_l1.u_lookup.evicts && !is_maintenance(txc_l1.u_lookup.op))
        note(OnReplacement, txc_l1.u_lookup.victim.line);
    end
    if (probes) begin
      if (probed_for inside {OpRelease, OpNarrow}) note(OnTokenOpProbe, line);
      else if (txc_l1.probe_own_i) note(OnOwnProbe, line);
      else note(txc_l1.probe_i.write ? OnWriteProbe : OnReadProbe, line);
    end
    if ((Marks || Tokens) && txc_l1.lookup_q.job == JobGrant && decision.write) note(OnFill, line);

    points[RaceHitUnderMiss] = decision.action == Perform && !txc_l1.lookup_q.filled && missing;
    points[RaceAccessBehindMiss] = accesses && txc_l1.queue_status.blocked && missing;
    points[RaceAccessMeetsWriteback] = stalls && txc_l1.u_lookup.buffered;
    points[RaceProbeFindsWriteback] = probes && decision.from_buffer;
    points[RaceWritebackOvertaken] = takes && decision.from_buffer;
    points[RaceUpgradeOvertaken] = takes && txc_l1.pending && is_valid(line);
    points[RaceAbortDuringMiss] = aborted && missing;
    points[RaceAbortDuringWriteback] = aborted && !txc_l1.buffers_empty;
    points[RaceCommitHoldsRecall] = decision.held && txc_l1.probe_tx_info_i.origin == ByRecall;
    points[RaceDenialDuringCommit] = decision.reply.denied && txc_l1.thread_i.phase == PhaseOne;
    points[RaceFlashDuringMiss] = txc_l1.flash.clears != '0 && txc_l1.fetching;
    points[RaceMissBounces] = accesses && txc_l1.queue_status.bounced;
    points[RaceReleaseMeetsRefetch] = accesses && op == OpEarlyRelease && txc_l1.pending &&
        txc_policy_pkg::needs_refetch(Cfg, line);
    points[RaceUpdateMeetsRefetch] = txc_l1.lookup_q.job == JobUpdate && txc_l1.pending &&
        txc_policy_pkg::needs_refetch(Cfg, line);
    points[RaceLoadMeetsOneReader] = accesses && op == OpLoad &&
        txc_l1.tx.token.granted == OneReader && Traits.bounces_misses;
    points[RaceWriteMeetsMatchStage] = txc_l1.write_tags && txc_l1.u_tags.advances &&
        txc_l1.u_tags.same_set;
    points[RaceGrantWaitsForStages] = txc_l1.grant_offered && !txc_l1.grant_ready_o;
    points[RaceAtomicHoldsProbe] = decision.primes && txc_l1.match_q.job == JobProbe;
    points[RaceFlashBetweenStages] = probes && flashes_q == 2'b10;
    points[RaceCommitBetweenStages] = accesses && txc_l1.broadcast_i.lcvid != lcvid_q;
    points[FullAccessQueue] = !txc_l1.access_ready_o && accesses;
    points[FullMshrs] = stalls && !txc_l1.mshr_free;
    points[FullWritebackBuffers] = stalls && !txc_l1.buffer_free;
    points[FullWriteBuffer] = accesses && txc_l1.tx.overflows;
    report_points(sink_i, points);
  endfunction

endmodule

bind txc_l1 txc_l1_coverage #(
    .Cfg(Cfg)
) u_coverage (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
