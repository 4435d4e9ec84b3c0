// The probe channel: one round at a time, to a mask of L1s at once. A round takes three cycles
// unless an L1 is busy, and never waits for memory.
module txc_prober
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Cores    = Cfg.cores,
    localparam int   Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    input logic defer_i,  // start no round
    output logic busy_o,
    output logic [Trackers-1:0] serving_o,

    // Trackers
    input  tracker_t                  trackers_i     [Trackers],
    input  bid_t                      bids_i         [Trackers],
    input  logic       [Trackers-1:0] want_i,
    output logic       [Trackers-1:0] supplied_o,
    output line_data_t                supplied_data_o,
    output logic       [Trackers-1:0] done_o,
    output reply_t                    reply_o,
    output core_mask_t                kept_o,

    // L1s
    output logic       [Cores-1:0] probe_valid_o,
    input  logic       [Cores-1:0] probe_ready_i,
    output probe_t                 probe_o,
    output bid_t                   probe_bid_o,
    output logic       [Cores-1:0] probe_own_o,
    input  reply_t                 replies_i    [Cores],
    input  line_data_t             reply_data_i [Cores]
);

  logic [Trackers-1:0] serving_q;
  logic [index_bits(Trackers)-1:0] pick;
  logic [index_bits(Cores)-1:0] supplier;
  logic [Cores-1:0] supplies;
  logic wanted, ending, starting;
  tracker_t picked;
  reply_t reply_q;
  core_mask_t kept_q;
  tokens_t tokens;

  assign busy_o = |serving_q;
  assign serving_o = serving_q;
  assign ending = (probe_valid_o & ~probe_ready_i) == '0;
  assign starting = wanted && ending && !defer_i;

  txc_arbiter #(
      .Clients(Trackers)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (want_i & ~serving_q),
      .able_i ('1),
      .valid_o(wanted),
      .pick_o (pick),
      .take_i (starting)
  );

  assign picked = trackers_i[pick];

  if (txc_policy_pkg::has_tokens(Cfg.protocol)) begin : g_tokens
    tokens_t lots[Cores+1];

    assign lots[0] = reply_q.tokens;
    for (genvar c = 0; c < Cores; c++) begin : g_core
      assign lots[c+1] = probe_ready_i[c] ? replies_i[c].tokens : NoTokens;
    end

    txc_token_fusion #(
        .Lots  (Cores + 1),
        .Counts(Cfg.protocol == TokenTm)
    ) u_fusion (
        .lots_i (lots),
        .fused_o(tokens)
    );
  end else begin : g_no_tokens
    assign tokens = NoTokens;
  end

  always_comb begin
    reply_o  = reply_q;
    kept_o   = kept_q;
    supplies = '0;
    for (int c = 0; c < Cores; c++) begin
      if (probe_ready_i[c]) begin
        reply_o |= replies_i[c];
        kept_o[c]   = replies_i[c].kept;
        supplies[c] = is_valid(replies_i[c].given);
      end
    end
    reply_o.tokens = tokens;
  end

  txc_first #(
      .Width(Cores)
  ) u_supplier (
      .bits_i (supplies),
      .index_o(supplier)
  );

  assign supplied_o = |supplies ? serving_q : '0;
  assign supplied_data_o = reply_data_i[supplier];
  assign done_o = ending ? serving_q : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      serving_q     <= '0;
      probe_valid_o <= '0;
    end else if (starting) begin
      serving_q     <= Trackers'(1) << pick;
      probe_valid_o <= Cores'(picked.sharers);
    end else begin
      if (ending) serving_q <= '0;
      probe_valid_o <= probe_valid_o & ~probe_ready_i;
    end
  end

  always_ff @(posedge clk_i) begin
    reply_q <= starting ? '0 : reply_o;
    kept_q  <= starting ? '0 : kept_o;
    if (starting && picked.step == Recall) begin
      probe_o     <= '{write: 1'b1, addr: picked.victim, payload: '0, at_home: Counted};
      probe_own_o <= '0;
    end else if (starting) begin
      probe_o     <= probe_for(picked);
      probe_own_o <= Cores'(1) << picked.core;
    end
  end

  if (txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_bid
    always_ff @(posedge clk_i) begin
      if (starting) probe_bid_o <= picked.step == Recall ? RecallBid : bids_i[pick];
    end
  end else begin : g_no_bid
    logic unused;
    assign unused = ^bids_i[0];
    assign probe_bid_o = '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_cache_supplies : assert ($onehot0({supplies, busy_o && is_valid(reply_q.given)}));
    replies_were_asked_for : assert ((probe_ready_i & ~probe_valid_o) == '0);
  end
`endif

endmodule
