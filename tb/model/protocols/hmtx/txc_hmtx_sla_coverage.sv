// Reports each cycle in which a thread's SLA queue is full.
module txc_hmtx_sla_coverage
  import txc_coverage_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  logic full;

  assign full = &txc_hmtx_sla_queue.valid_q;

  always @(posedge clk_i) report_points(sink_i, Points'(full) << FullSlaQueue);

endmodule

bind txc_hmtx_sla_queue txc_hmtx_sla_coverage u_hmtx_sla_coverage (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
