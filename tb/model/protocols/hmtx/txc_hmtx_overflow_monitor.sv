// Counts the work of the overflow unit that it is bound into.
module txc_hmtx_overflow_monitor
  import txc_pkg::*;
  import txc_hmtx_overflow_pkg::*;
  import txc_trace_pkg::*;
  import txc_coverage_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  logic waits_for_bucket;
  int   served;

  assign waits_for_bucket = (txc_hmtx_overflow.locking & ~txc_hmtx_overflow.unheld) != '0;
  assign served = int'(txc_hmtx_overflow.served_q[txc_hmtx_overflow.answerer]);

  always @(posedge clk_i) begin
    if (txc_hmtx_overflow.drains) count(sink_i, CountHmtxDrains);
    else if (txc_hmtx_overflow.tidies) count(sink_i, CountHmtxTidies);
    if (txc_hmtx_overflow.done != '0 && txc_hmtx_overflow.jobs[txc_hmtx_overflow.answerer].found)
      count(sink_i, txc_hmtx_overflow.parked ? CountHmtxParks : CountHmtxUnparks);
    if (txc_hmtx_overflow.fault_o.valid && txc_hmtx_overflow.fault_o.cause == CauseCapacity)
      trace_event(sink_i, TraceNoRoom, txc_hmtx_overflow.trackers_i[served].request.addr, 1);
    report_points(sink_i, Points'(waits_for_bucket) << RaceEnginesMeetInBucket);
  end

endmodule

bind txc_hmtx_overflow txc_hmtx_overflow_monitor u_hmtx_overflow_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
