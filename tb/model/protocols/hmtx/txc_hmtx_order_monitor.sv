// Watches the HMTX ordering unit that it is bound into. It drives nothing.
module txc_hmtx_order_monitor
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  int lcvid, lcvid_q;
  logic aborted_q;

  assign lcvid = int'(txc_hmtx_order.lcvid_o);

  always @(negedge clk_i) begin
    lcvid_q   <= lcvid;
    aborted_q <= !txc_hmtx_order.idle_o;
    if (lcvid != lcvid_q) trace_event(sink_i, TraceLcvid, '0, lcvid);
    if (aborted_q && txc_hmtx_order.idle_o) trace_event(sink_i, TraceRecovered, '0, 0);
  end

  always @(posedge clk_i) begin
    if (txc_hmtx_order.abort_o) trace_event(sink_i, TraceAbort, '0, int'(txc_hmtx_order.cause_o));
    if (txc_hmtx_order.flight_reset_o) count(sink_i, CountHmtxFlightResets);
  end

endmodule

bind txc_hmtx_order txc_hmtx_order_monitor u_hmtx_order_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
