// TokenTM and LiteTM at home: which requests bounce, the fusion of the tokens that probes bring back,
// what each grant tells the requester's handler, and the token table.
module txc_token_home_policy
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_token_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    localparam int Cores = Cfg.cores,
    localparam int Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    input tracker_t trackers_i[Trackers],

    // Taking a request
    input  admit_t   admit_i,
    output payload_t payload_o,

    // Probing
    input probe_round_t round_i,
    input probe_reply_t replies_i[Cores],
    output tokens_t fused_o,
    output token_info_t token_info_o[Trackers],

    // Memory. The first txc_policy_pkg::memory_clients of these are in use
    output axi_request_t memory_o[Trackers],
    output line_data_t memory_data_o[Trackers],
    input axi_status_t memory_i[Trackers],
    input logic [Cfg.axi_data_bits-1:0] beat_i,
    output token_transfer_t transfers_o[Trackers]
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  localparam logic CountsReaders =
      !Traits.counts_tokens && Cfg.variant != OneBit && Cfg.reader_counts > 0;

  // ---- Bounces

  logic bounces, excess, leaves_one;
  logic [Trackers-1:0] excess_failed;  // at most one, as errors come through the L2
  token_op_t token_op;

  if (Traits.bounces_misses) begin : g_busy
    txc_litetm_busy #(
        .Buffers(Cfg.busy_buffers)
    ) u_busy (
        .clk_i,
        .rst_ni,
        .taking_i(|admit_i.started),
        .request_i(admit_i.request),
        .bounces_o(bounces),
        .excess_o(excess),
        .excess_failed_i(|excess_failed)
    );
  end else begin : g_never_busy
    logic unused;
    assign unused = ^excess_failed;
    assign {bounces, excess} = '0;
  end

  always_comb begin
    token_op = admit_i.request.payload;
    if (bounces) token_op.purpose = ForBounce;
    if (token_op.purpose == ForRelease) token_op.sole = leaves_one;
  end

  assign payload_o = token_op;

  // ---- Fusion

  tokens_t brought[Cores+1];

  assign brought[0] = round_i.tokens;
  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign brought[c+1] = round_i.replied[c] ? replies_i[c].tokens : NoTokens;
  end

  txc_token_fusion #(
      .Inputs(Cores + 1),
      .Counts(Traits.counts_tokens)
  ) u_fusion (
      .tokens_i(brought),
      .fused_o
  );

  // ---- Grants

  // Hart h of core c is number c + h * Cores.
  core_mask_t surrendering;

  always_comb begin
    surrendering = '0;
    for (int c = 0; c < Cores; c++) begin
      for (int h = 0; h < Cfg.harts; h++) begin
        surrendering[c+h*Cores] = round_i.replied[c] && replies_i[c].harts[h];
      end
    end
  end

  for (genvar t = 0; t < Trackers; t++) begin : g_tracker
    tracker_t   tracker;
    token_op_t  served;
    core_mask_t holders_q;
    logic excess_q, by_program, fuses_several, exact;

    assign tracker = trackers_i[t];
    assign served = tracker.request.payload;
    assign fuses_several = tracker.reply.tokens.kind == Uncounted && !tracker.reply.anonymous;
    assign by_program = is_program_access(served);
    assign exact = !Traits.counts_tokens && !CountsReaders && by_program && fuses_several &&
        tracker.tokens == '0;
    assign excess_failed[t] = excess_q && served.purpose == ForBusy && tracker.step == Grant &&
        tracker.outcome == GrantError;
    assign token_info_o[t] = '{
            holders: holders_q,
            bounced: served.purpose == ForBounce,
            excess: excess_q,
            exact: exact
        };

    always_ff @(posedge clk_i) begin
      if (admit_i.started[t]) {holders_q, excess_q} <= {core_mask_t'(0), excess};
      else if (round_i.serving[t] && tracker.step == Probe) holders_q <= holders_q | surrendering;
      else if (excess_failed[t]) excess_q <= 1'b0;
    end
  end

  // ---- Reader counts

  if (CountsReaders) begin : g_counts
    logic probed, failed;
    line_addr_t probed_line;
    reader_count_t surrendered, fused;

    always_comb begin
      failed = 1'b0;
      for (int t = 0; t < Trackers; t++)
      failed |= trackers_i[t].step == Grant && trackers_i[t].outcome == GrantError;
    end

    txc_litetm_round #(
        .Cfg(Cfg)
    ) u_round (
        .surrendering_i(surrendering),
        .fused_i(fused_o),
        .ended_o(probed),
        .line_o(probed_line),
        .surrendered_o(surrendered),
        .fused_o(fused),
        .*
    );

    txc_litetm_reader_counts #(
        .Lines(Cfg.reader_counts)
    ) u_counts (
        .clk_i,
        .rst_ni,
        .taking_i(|admit_i.started),
        .request_i(admit_i.request),
        .leaves_one_o(leaves_one),
        .probed_i(probed),
        .probed_line_i(probed_line),
        .surrendered_i(surrendered),
        .fused_i(fused),
        .failed_i(failed)
    );
  end else begin : g_no_counts
    assign leaves_one = 1'b0;
  end

  // ---- The token table

  if (txc_policy_pkg::has_token_table(Cfg)) begin : g_table
    txc_token_table #(.Cfg(Cfg)) u_table (.*);
  end else begin : g_user_bits
    logic unused;
    assign unused = ^{rst_ni, memory_i[0], beat_i};
    assign memory_o = '{default: axi_request_t'(0)};
    assign memory_data_o = '{default: '0};
    assign transfers_o = '{default: token_transfer_t'(0)};
  end

endmodule
