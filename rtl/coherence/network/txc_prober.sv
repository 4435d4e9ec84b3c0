// The probe channel. In one round it sends one tracker's probe to all the sharers at once, and
// merges their replies. A round takes four cycles unless an L1 is busy, and never waits for
// memory. If its last reply brings tokens, their fusion takes one more.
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

    input  logic defer_i,  // start no round
    output logic busy_o,

    // The protocol's socket
    output probe_round_t round_o,
    input tokens_t fused_i,  // the tokens of all replies so far

    // Trackers
    input tracker_t trackers_i[Trackers],
    input tx_info_t tx_infos_i[Trackers],
    input logic [Trackers-1:0] want_i,
    output logic [Trackers-1:0] supplied_o,  // the tracker that gets an L1's data in this cycle
    output line_data_t supplied_data_o,
    output logic [Trackers-1:0] done_o,
    output probe_reply_t reply_o,
    output core_mask_t kept_o,  // the L1s that have kept a copy

    // L1s
    output logic         [Cores-1:0] probe_valid_o,
    input  logic         [Cores-1:0] probe_ready_i,
    output probe_t                   probe_o,
    output tx_info_t                 probe_tx_info_o,
    input  probe_reply_t             replies_i      [Cores],
    input  line_data_t               reply_data_i   [Cores]
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  logic [Trackers-1:0] serving_q;
  logic [index_bits(Trackers)-1:0] pick;
  logic [index_bits(Cores)-1:0] supplier;
  logic [Cores-1:0] supplies;
  logic wanted, fuses, ending, starting;
  tracker_t picked;
  probe_reply_t reply_q;
  core_mask_t kept_q;

  assign busy_o = |serving_q;
  assign round_o = '{
          serving: trackers_mask_t'(serving_q),
          addr: probe_o.addr,
          ends: busy_o && ending,
          replied: core_mask_t'(probe_ready_i),
          tokens: reply_q.tokens
      };
  assign ending = (probe_valid_o & ~probe_ready_i) == '0 && !fuses;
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

  always_comb begin
    reply_o = reply_q;
    kept_o = kept_q;
    supplies = '0;
    fuses = 1'b0;
    for (int c = 0; c < Cores; c++) begin
      if (probe_ready_i[c]) begin
        reply_o |= replies_i[c];
        kept_o[c] = replies_i[c].kept;
        fuses |= replies_i[c].tokens != NoTokens;
        supplies[c] = is_valid(replies_i[c].given);
      end
    end
    reply_o.tokens = reply_q.tokens;
  end

  txc_priority_encoder #(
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
    if (!starting) reply_q.tokens <= fused_i;
    kept_q <= starting ? '0 : kept_o;
    if (starting && picked.step == Recall) begin
      probe_o <= '{
          write: 1'b1,
          recall: 1'b1,
          requester: '0,
          addr: picked.victim,
          payload: '0,
          at_home: Counted
      };
    end else if (starting) begin
      probe_o <= probe_for(Cfg, picked);
    end
  end

  if (Traits.buffers_writes) begin : g_tx_info
    always_ff @(posedge clk_i) begin
      if (starting) probe_tx_info_o <= picked.step == Recall ? RecallInfo : tx_infos_i[pick];
    end
  end else begin : g_no_tx_info
    logic unused;
    assign unused = ^tx_infos_i[0];
    assign probe_tx_info_o = '0;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_cache_supplies : assert ($onehot0({supplies, busy_o && is_valid(reply_q.given)}));
    replies_were_asked_for : assert ((probe_ready_i & ~probe_valid_o) == '0);
  end
`endif

endmodule
