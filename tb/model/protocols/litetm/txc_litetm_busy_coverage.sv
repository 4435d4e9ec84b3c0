// Reports each cycle in which there are more lazy clearings than busy buffers.
module txc_litetm_busy_coverage
  import txc_coverage_pkg::*;
#(
    parameter int Buffers = 0
) (
    input logic   clk_i,
    input longint sink_i
);

  logic overflows;

  assign overflows = Buffers > 0 && txc_litetm_busy.counter_q != '0;
  always @(posedge clk_i) report_points(sink_i, Points'(overflows) << FullBusyBuffers);

endmodule

bind txc_litetm_busy txc_litetm_busy_coverage #(
    .Buffers(Buffers)
) u_litetm_busy_coverage (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
