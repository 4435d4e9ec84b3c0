// Watches the L1 that it is bound into. It drives nothing, and is no part of what is synthesized.
//
// A write is reported at the edge that makes it, and a register half a cycle after it has changed.
module txc_l1_monitor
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

  int core;  // set by txc_sim_top
  entry_t buffers_q[Cfg.l1_writebacks];
  logic compares;

  txc_tags_monitor #(
      .Protocol(Cfg.protocol),
      .Ways(Cfg.l1_ways)
  ) u_set (
      .clk_i,
      .sink_i   (sink_i),
      .unit_i   (core),
      .write_i  (txc_l1.u_tags.write && !txc_l1.u_tags.sweeping_q),
      .set_i    (int'(txc_l1.u_tags.set_q)),
      .read_i   (txc_l1.ways),
      .written_i(txc_l1.u_tags.written)
  );

  always @(negedge clk_i) begin
    for (int b = 0; b < Cfg.l1_writebacks; b++) begin
      buffers_q[b] <= txc_l1.buffers[b];
      if (txc_l1.buffers[b] != buffers_q[b]) begin
        trace_entry(sink_i, TraceLine, core, Cfg.l1_sets * Cfg.l1_ways + b, txc_l1.buffers[b]);
      end
    end
  end

  answer_t   answer;
  core_req_t req;

  assign answer = txc_l1.answer_o;
  assign req = answer.access.req;

  always @(negedge clk_i) begin
    if (Cfg.protocol != Hmtx) begin
      // No SLA, and no store queue
    end else if (answer.valid && answer.access.silent && answer.rsp.status != StatusAbort) begin
      txc_trace(sink_i, answer.performed ? TraceSla : TraceSlaError, core, 1 << req.size, req.addr,
                req.expected);
      count(sink_i, CountHmtxSlas);
    end else if (answer.valid && answer.rsp.status == StatusOk && answer.access.payload != '0) begin
      if (is_load(req.op)) count(sink_i, CountHmtxLoads);
      if (is_load(req.op) && !answer.performed) count(sink_i, CountHmtxStoreForwards);
    end
  end

  always_comb begin
    compares = 1'b0;
    if (txc_l1.lookup_q.job inside {JobAccess, JobProbe} && !txc_l1.lookup_q.again) begin
      for (int i = 0; i < Cfg.l1_ways + Cfg.l1_writebacks; i++) begin
        compares |= txc_l1.u_lookup.present[i] &&
            txc_policy_pkg::is_version(Cfg.protocol, txc_l1.u_lookup.stored[i]);
      end
    end
  end

  always @(posedge clk_i) begin
    if (txc_l1.decision.requests && txc_l1.decision.kind != Flush) count(sink_i, CountL1Misses);
    if (txc_l1.decision.action == Stall) count(sink_i, CountL1Stalls);
    if (|txc_l1.buffer_sent) count(sink_i, CountL1Writebacks);
    if (txc_l1.lookup_q.job == JobProbe && !txc_l1.lookup_q.again && txc_l1.u_lookup.buffered) begin
      count(sink_i, CountL1BufferProbes);
    end
    if (txc_l1.decision.action == Perform && is_valid(txc_l1.u_lookup.rule.old)) begin
      count(sink_i, CountHmtxVersions);
    end
    if (is_valid(txc_l1.decision.evicted.line) && !is_maintenance(txc_l1.access.req.op)) begin
      trace_entry(sink_i, TraceDisplace, core, 0, txc_l1.decision.evicted);
    end
    if (compares) count(sink_i, CountHmtxComparisons);
    if (compares && txc_l1.u_lookup.slow) count(sink_i, CountHmtxCascades);
  end

  // ---- Single-thread transactions

  if (txc_policy_pkg::has_tokens(Cfg.protocol)) begin : g_tokens
    flash_t flash_q;

    always @(posedge clk_i) flash_q <= txc_l1.flash;

    always @(negedge clk_i) begin
      if (flash_q != '0)
        txc_trace(sink_i, TraceFlash, core, int'(flash_q.clears), 0, 64'(flash_q.switches));
    end
  end

  if (txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_best_effort
    job_e job;
    decision_t decision;
    logic performs, surrenders, guessed_q;
    addr_t addr, addr_q;

    assign job = txc_l1.lookup_q.job;
    assign addr = {txc_l1.lookup_q.addr, OffsetBits'(0)};
    assign decision = txc_l1.decision;
    assign performs = decision.action == Perform;
    assign surrenders = job == JobProbe && txc_l1.finding.owes && txc_l1.u_lookup.write_tags_o &&
        txc_l1.thread_i.phase == txc_tx_pkg::PhaseOne;

    always @(posedge clk_i) begin
      guessed_q <= performs && txc_l1.finding.manner.predicted;
      addr_q <= addr;
      if (decision.reply.denied) txc_trace(sink_i, TraceDenied, core, 0, addr, 0);
      if (decision.reply.denied) count(sink_i, CountDenials);
      if (decision.held) count(sink_i, CountHolds);
      if (job == JobRefetch && decision.requests) count(sink_i, CountDptmRefetches);
      if (job == JobGrant && decision.read) count(sink_i, CountDptmValidations);
      if (performs && txc_l1.finding.manner.predicted) count(sink_i, CountDptmPredictions);
      if (performs && decision.requests) count(sink_i, CountDptmPrefetches);
      if (surrenders) count(sink_i, CountDptmSurrenders);
      if (job == JobProbe && decision.write) count(sink_i, CountDptmUpdates);
    end

    always @(negedge clk_i) begin
      if (guessed_q) begin
        for (int w = 0; w < 8; w++) begin
          txc_trace(sink_i, TraceGuess, core, 0, addr_q + 8 * w, txc_l1.seen_data[64*w+:64]);
        end
      end
    end
  end

endmodule
