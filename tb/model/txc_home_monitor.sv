// Watches home, the L2 and the broadcast, from inside txc_top. It drives nothing.
module txc_home_monitor
  import txc_pkg::*;
  import txc_home_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i,

    input broadcast_t broadcast_i,
    input logic       recovering_i
);

  txc_tags_monitor #(
      .Ways(Cfg.l2_ways)
  ) u_set (
      .clk_i,
      .sink_i,
      .unit_i   (L2Unit),
      .write_i  (u_home.u_l2.u_tags.write && !u_home.u_l2.u_tags.sweeping_q),
      .set_i    (int'(u_home.u_l2.u_tags.set_q)),
      .read_i   (u_home.u_l2.ways),
      .written_i(u_home.u_l2.u_tags.written)
  );

  for (genvar t = 0; t < Cfg.trackers; t++) begin : g_tracker
    tracker_t tracker;
    addr_t addr;
    logic busy, busy_q, victim_held_q;

    assign tracker = u_home.trackers[t];
    assign addr = {tracker.request.addr, OffsetBits'(0)};
    assign busy = tracker.step != Idle;

    always @(negedge clk_i) begin
      busy_q <= busy;
      victim_held_q <= tracker.victim_held;
      if (busy != busy_q) trace_event(sink_i, TraceLock, line_of(addr), int'(busy));
      if (tracker.victim_held != victim_held_q) begin
        trace_event(sink_i, TraceLock, tracker.victim, int'(tracker.victim_held));
      end
    end
  end

  payload_t lcvid_q;
  logic recovering_q;

  always @(negedge clk_i) begin
    lcvid_q <= broadcast_i.lcvid;
    recovering_q <= recovering_i;
    if (broadcast_i.lcvid != lcvid_q) trace_event(sink_i, TraceLcvid, '0, int'(broadcast_i.lcvid));
    if (recovering_q && !recovering_i) trace_event(sink_i, TraceRecovered, '0, 0);
  end

  tracker_t tracker;
  l2_result_t result;
  line_t leaving;  // what a replacement sends on to memory

  assign tracker = u_home.u_l2.tracker;
  assign result = u_home.l2_result;
  assign leaving = result.verdict == Placed ? u_home.u_l2.u_lookup.victim.line :
      u_home.u_l2.u_lookup.put_line;

  always @(posedge clk_i) begin
    if (broadcast_i.abort_all) trace_event(sink_i, TraceAbort, '0, int'(u_threads.cause));
    if (broadcast_i.flight_reset) count(sink_i, CountHmtxFlightResets);
    if (u_home.fault_o.valid && u_home.fault_o.cause == CauseCapacity) begin
      trace_event(sink_i, TraceNoRoom, tracker.request.addr, 0);
    end
    if (u_home.requested && u_home.idle == '0) count(sink_i, CountHomeFullCycles);
    if (u_home.u_l2.again) count(sink_i, CountHmtxCascades);

    if (u_home.u_l2.decided && tracker.step == Resolve) begin
      if (|u_home.u_l2.u_lookup.versions) count(sink_i, CountHmtxComparisons);
      if (result.verdict == Forwarded) count(sink_i, CountHomeForwards);
      if (result.verdict == Hit) count(sink_i, CountL2Hits);
      if (result.verdict == Absent) count(sink_i, CountL2Misses);
      if (result.verdict == Uncached) count(sink_i, CountHmtxRefetches);
    end
    if (u_home.u_l2.decided && tracker.step == Replace) begin
      if (result.sharers != '0) count(sink_i, CountL2Recalls);
      if (result.dirty && txc_policy_pkg::is_version(Cfg.protocol, leaving)) begin
        count(sink_i, CountHmtxSpills);
      end
    end
  end

endmodule
