// Counts the denied requests whose dirty data the L2 keeps.
module txc_besteffort_l2_monitor
  import txc_home_pkg::*;
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  always @(posedge clk_i) begin
    if (txc_l2.decided && txc_l2.tracker.step == Resolve && txc_l2.result_o.verdict == Refuse &&
        txc_l2.result_o.write) begin
      count(sink_i, CountBesteffortRescues);
    end
  end

endmodule

bind txc_l2 txc_besteffort_l2_monitor u_besteffort_l2_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
