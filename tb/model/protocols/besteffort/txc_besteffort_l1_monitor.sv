// Counts the probes that a best-effort transaction denies or holds.
module txc_besteffort_l1_monitor
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  always @(posedge clk_i) begin
    if (txc_besteffort_l1.decision_i.reply.denied) count(sink_i, CountBesteffortDenials);
    if (txc_besteffort_l1.decision_i.held) count(sink_i, CountBesteffortHolds);
  end

endmodule

bind txc_besteffort_l1 txc_besteffort_l1_monitor u_besteffort_l1_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
