// Watches the L1 that it is bound into. It drives nothing, and is no part of what is synthesized.
//
// It reports a write at the clock edge that makes it, and a register half a cycle after it changes.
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

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  int core;  // set by txc_sim_top
  entry_t buffers_q[Cfg.l1_writebacks];

  txc_tags_monitor #(
      .Traits(Traits),
      .Ways  (Cfg.l1_ways)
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
    if (Traits.keeps_versions && answer.valid && answer.access.internal &&
        answer.rsp.status != StatusAbort) begin
      txc_trace(sink_i, answer.performed ? TraceSla : TraceSlaError, core, 1 << req.size, req.addr,
                req.expected);
    end
  end

  always @(posedge clk_i) begin
    if (txc_l1.decision.requests && txc_l1.decision.kind != Flush) count(sink_i, CountL1Misses);
    if (txc_l1.decision.action == Stall) count(sink_i, CountL1Stalls);
    if (|txc_l1.buffer_sent) count(sink_i, CountL1Writebacks);
    if (txc_l1.lookup_q.job == JobProbe && !txc_l1.lookup_q.again && txc_l1.u_lookup.buffered) begin
      count(sink_i, CountL1BufferProbes);
    end
    if (is_valid(txc_l1.decision.evicted.line) && !is_maintenance(txc_l1.access.req.op)) begin
      trace_entry(sink_i, TraceDisplace, core, 0, txc_l1.decision.evicted);
    end
  end

  // ---- Single-thread transactions

  if (Traits.has_tokens) begin : g_tokens
    flash_t flash_q;

    always @(posedge clk_i) begin
      flash_q <= txc_l1.flash;
      if (txc_l1.push && txc_l1.pushed.internal)
        txc_trace(sink_i, TraceLogQueued, core, 0, txc_l1.pushed.req.addr, 0);
    end

    always @(negedge clk_i) begin
      if (flash_q != '0)
        txc_trace(sink_i, TraceFlash, core, int'(flash_q.clears), 0, 64'(flash_q.switches));
      if (answer.valid && answer.access.internal) begin
        txc_trace(sink_i, answer.performed ? TraceLog : TraceLogError, core, int'(req.hart),
                  req.addr, req.data);
      end
    end
  end

  if (Traits.buffers_writes) begin : g_marks
    logic guessed_q;
    addr_t addr, addr_q;

    assign addr = start_of(txc_l1.lookup_q.addr);

    always @(posedge clk_i) begin
      guessed_q <= txc_l1.decision.action == Perform && txc_l1.result.mode.predicted;
      addr_q <= addr;
      if (txc_l1.decision.reply.denied) txc_trace(sink_i, TraceDenied, core, 0, addr, 0);
      if (txc_l1.decision.held) txc_trace(sink_i, TraceHeld, core, 0, addr, 0);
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

bind txc_l1 txc_l1_monitor #(
    .Cfg(Cfg)
) u_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
