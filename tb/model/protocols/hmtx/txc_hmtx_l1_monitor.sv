// Counts versions, comparisons, speculative loads and SLAs in an L1.
module txc_hmtx_l1_monitor
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic   clk_i,
    input longint sink_i
);

  localparam logic Active = Cfg.protocol == Hmtx;

  answer_t answer;
  logic speculative_load, compares;

  assign answer = txc_l1.answer_o;
  assign speculative_load = answer.access.payload != '0 && is_load(answer.access.req.op);

  always @(negedge clk_i) begin
    if (Active && answer.valid && answer.access.internal) begin
      if (answer.rsp.status != StatusAbort) count(sink_i, CountHmtxSlas);
    end else if (Active && answer.valid && answer.rsp.status == StatusOk && speculative_load) begin
      count(sink_i, CountHmtxLoads);
      if (!answer.performed) count(sink_i, CountHmtxStoreForwards);
    end
  end

  always_comb begin
    compares = 1'b0;
    if (Active && txc_l1.lookup_q.job inside {JobAccess, JobProbe} && !txc_l1.lookup_q.again) begin
      for (int i = 0; i < Cfg.l1_ways + Cfg.l1_writebacks; i++) begin
        compares |= txc_l1.u_lookup.present[i] &&
            txc_hmtx_pkg::is_version(txc_l1.u_lookup.stored[i]);
      end
    end
  end

  always @(posedge clk_i) begin
    if (Active && txc_l1.decision.action == Perform && is_valid(txc_l1.u_lookup.rule.old)) begin
      count(sink_i, CountHmtxVersions);
    end
    if (compares) count(sink_i, CountHmtxComparisons);
    if (compares && txc_l1.u_lookup.slow) count(sink_i, CountHmtxCascades);
  end

endmodule

bind txc_l1 txc_hmtx_l1_monitor #(
    .Cfg(Cfg)
) u_hmtx_l1_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
