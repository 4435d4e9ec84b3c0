// Watches the bank of home that it is bound into. It drives nothing.
module txc_home_monitor
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  int set;  // of the whole L2

  assign set = int'(txc_home_bank.u_l2.u_tags.set_q) * Cfg.banks + int'(txc_home_bank.bank_i);

  txc_tags_monitor #(
      .Traits(txc_traits_pkg::traits_of(Cfg)),
      .Ways  (Cfg.l2_ways)
  ) u_set (
      .clk_i,
      .sink_i,
      .unit_i   (L2Unit),
      .write_i  (txc_home_bank.u_l2.u_tags.write && !txc_home_bank.u_l2.u_tags.sweeping_q),
      .set_i    (set),
      .read_i   (txc_home_bank.u_l2.ways),
      .written_i(txc_home_bank.u_l2.u_tags.written)
  );

  localparam int ForVictim = int'(lock_reason_t'{origin: txc_tx_pkg::ByRecall, kind: GetM});

  for (genvar t = 0; t < Cfg.trackers; t++) begin : g_tracker
    tracker_t tracker;
    addr_t addr, victim;
    int purpose;
    logic busy, busy_q, victim_held_q;

    assign tracker = txc_home_bank.trackers[t];
    assign addr = {tracker.request.addr, OffsetBits'(0)};
    assign victim = {tracker.victim, OffsetBits'(0)};
    assign purpose = int'(lock_reason_t
'{origin: txc_home_bank.tx_infos[t].origin, kind: tracker.request.kind}
        );
    assign busy = tracker.step != Idle;

    always @(negedge clk_i) begin
      busy_q <= busy;
      victim_held_q <= tracker.victim_held;
      if (busy != busy_q)
        txc_trace(sink_i, TraceLock, int'(tracker.core), purpose, addr, 64'(busy));
      if (tracker.victim_held != victim_held_q) begin
        txc_trace(sink_i, TraceLock, int'(tracker.core), ForVictim, victim,
                  64'(tracker.victim_held));
      end
    end
  end

  for (genvar c = 0; c < Cfg.cores; c++) begin : g_messages
    always @(posedge clk_i) begin
      if (txc_home_bank.probe_ready_i[c]) begin
        automatic probe_reply_t reply = txc_home_bank.replies_i[c];
        automatic
        reply_flags_t
        flags = '{
            to_write: txc_home_bank.probe_o.write,
            kept: reply.kept,
            conflict: reply.conflict,
            denied: reply.denied
        };
        trace_entry(sink_i, TraceReply, c, int'(flags), entry_t'({
                    txc_home_bank.probe_o.addr, reply.given}));
      end
      if (txc_home_bank.grant_ready_i[c]) begin
        automatic
        entry_t
        granted = entry_t'({
          txc_home_bank.u_granter.picked.request.addr, txc_home_bank.grant_o.line
        });
        trace_entry(sink_i, TraceGrant, c, int'(txc_home_bank.grant_o.kind), granted);
      end
    end
  end

  tracker_t   tracker;
  l2_result_t result;

  assign tracker = txc_home_bank.u_l2.tracker;
  assign result  = txc_home_bank.l2_result;

  always @(posedge clk_i) begin
    if (txc_home_bank.l2_fault.valid && txc_home_bank.l2_fault.cause == CauseCapacity) begin
      trace_event(sink_i, TraceNoRoom, tracker.request.addr, 0);
    end
    if (txc_home_bank.requested && txc_home_bank.idle == '0) count(sink_i, CountHomeFullCycles);

    if (txc_home_bank.u_l2.decided && tracker.step == Resolve) begin
      if (result.verdict == Forwarded) count(sink_i, CountHomeForwards);
      if (result.verdict == Hit) count(sink_i, CountL2Hits);
      if (result.verdict == Absent) count(sink_i, CountL2Misses);
    end
    if (txc_home_bank.u_l2.decided && tracker.step == Replace && result.sharers != '0) begin
      count(sink_i, CountL2Recalls);
    end
  end

endmodule

bind txc_home_bank txc_home_monitor #(
    .Cfg(Cfg)
) u_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
