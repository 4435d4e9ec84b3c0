// Counts the turns that the starvation guard gives.
module txc_guard_monitor
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  always @(posedge clk_i) if (txc_starvation_guard.starts) count(sink_i, CountHomeStarvations);

endmodule

bind txc_starvation_guard txc_guard_monitor u_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
