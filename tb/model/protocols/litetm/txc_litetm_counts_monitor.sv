// Counts what home's reader counts achieve, and reports when one is lost for lack of room.
module txc_litetm_counts_monitor
  import txc_trace_pkg::*;
  import txc_coverage_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  logic displaces;

  assign displaces = (txc_litetm_reader_counts.replaced & txc_litetm_reader_counts.valid) != '0;

  always @(posedge clk_i) begin
    if (txc_litetm_reader_counts.taking_i && txc_litetm_reader_counts.leaves_one_o)
      count(sink_i, CountLitetmCountdowns);
    report_points(sink_i, Points'(displaces) << FullReaderCounts);
  end

endmodule

bind txc_litetm_reader_counts txc_litetm_counts_monitor u_litetm_counts_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
