// Counts what becomes of versions at home.
module txc_hmtx_home_monitor
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  // A request that waits while home serves its line to another VID (4.8).
  for (genvar c = 0; c < Cfg.cores; c++) begin : g_request
    request_t request, served;
    logic meets, meets_q;

    assign request = txc_home_bank.requests_i[c];

    always_comb begin
      {meets, served} = '0;
      if (txc_home_bank.request_valid_i[c] && request.payload != '0) begin
        for (int t = 0; t < Cfg.trackers; t++) begin
          served = txc_home_bank.trackers[t].request;
          meets |= txc_home_bank.trackers[t].step != Idle && served.addr == request.addr &&
              served.payload != '0 && served.payload != request.payload;
        end
      end
    end

    always @(posedge clk_i) begin
      meets_q <= meets;
      if (meets && !meets_q) count(sink_i, CountHmtxMissMeetings);
    end
  end

  step_e step;
  l2_result_t result;
  line_t leaving;  // what a replacement sends on to memory

  assign step = txc_home_bank.u_l2.decided ? txc_home_bank.u_l2.tracker.step : Idle;
  assign result = txc_home_bank.l2_result;
  assign leaving = result.verdict == Placed ? txc_home_bank.u_l2.u_lookup.victim.line :
      txc_home_bank.u_l2.u_lookup.put_line;

  always @(posedge clk_i) begin
    if (txc_home_bank.u_l2.valid_q && txc_home_bank.u_l2.tracker.step == Resolve &&
        txc_home_bank.u_l2.slow)
      count(sink_i, CountHmtxCascades);
    if (step == Resolve && |txc_home_bank.u_l2.u_lookup.versions)
      count(sink_i, CountHmtxComparisons);
    if (step == Resolve && result.verdict == Uncached) count(sink_i, CountHmtxRefetches);
    if (step == Replace && result.dirty && txc_hmtx_pkg::is_version(leaving)) begin
      count(sink_i, CountHmtxSpills);
    end
  end

endmodule

bind txc_hmtx_home_policy txc_hmtx_home_monitor #(
    .Cfg(Cfg)
) u_hmtx_home_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
