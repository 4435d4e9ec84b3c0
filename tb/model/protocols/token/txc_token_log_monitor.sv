// Counts the stores to a core's logs, and reports when the log holds the core up.
module txc_token_log_monitor
  import txc_trace_pkg::*;
  import txc_coverage_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  logic [Points-1:0] points;

  always_comb begin
    points = '0;
    points[FullLogQueue] = !txc_token_log.has_room_o;
    points[RaceSyncMeetsLog] = txc_token_thread.hurries_i;
  end

  always @(posedge clk_i) begin
    if (txc_token_log.writes) count(sink_i, CountTokensLogStores);
    if (txc_token_log.stores && txc_token_log.filtered) count(sink_i, CountTokensFilteredStores);
    report_points(sink_i, points);
  end

endmodule

bind txc_token_log txc_token_log_monitor u_token_log_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
