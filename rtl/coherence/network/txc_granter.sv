// The grant channel. It offers one tracker's grant a cycle, and brings a fill's data to the L1's data
// stage. Only then is the tracker done, so no probe for its line can overtake the grant.
module txc_granter
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
#(
    parameter  cfg_t Cfg      = DefaultCfg,
    localparam int   Cores    = Cfg.cores,
    localparam int   Trackers = Cfg.trackers
) (
    input logic clk_i,
    input logic rst_ni,

    // Trackers
    input tracker_t trackers_i[Trackers],
    input line_data_t tracker_data_i[Trackers],
    input token_info_t token_info_i[Trackers],
    input logic [Trackers-1:0] want_i,
    output logic [Trackers-1:0] done_o,

    // L1s
    output logic       [Cores-1:0] grant_valid_o,
    input  logic       [Cores-1:0] grant_ready_i,
    output grant_t                 grant_o,
    output line_data_t             grant_data_o
);

  typedef logic [Trackers-1:0] trackers_t;
  typedef logic [index_bits(Trackers)-1:0] tag_t;

  // A grant that is passing through an L1.
  typedef struct packed {
    logic valid;
    tag_t tag;
    core_id_t core;
  } delivery_t;

  delivery_t [FillDelay-1:0] deliveries_q;  // the newest first
  delivery_t last;
  trackers_t delivering, l1_is_free;
  tracker_t picked;
  tag_t pick;
  logic offers, taken;

  // An L1 takes no second grant for an MSHR meanwhile, so other L1s' grants go ahead of that.
  always_comb begin
    delivering = '0;
    l1_is_free = '1;
    for (int d = 0; d < FillDelay; d++) begin
      if (deliveries_q[d].valid) begin
        delivering[deliveries_q[d].tag] = 1'b1;
        for (int t = 0; t < Trackers; t++)
        l1_is_free[t] &= trackers_i[t].core != deliveries_q[d].core ||
            trackers_i[t].request.kind == Put;
      end
    end
  end

  txc_arbiter #(
      .Clients(Trackers)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (want_i & ~delivering),
      .able_i (l1_is_free),
      .valid_o(offers),
      .pick_o (pick),
      .take_i (taken)
  );

  assign picked = trackers_i[pick];
  assign taken = |grant_ready_i;
  assign grant_valid_o = Cores'(offers) << picked.core;
  assign grant_o = '{
          kind: picked.outcome,
          put: picked.request.kind == Put,
          source: picked.request.source,
          line: picked.given,
          token_info: token_info_i[pick]
      };

  assign last = deliveries_q[0];
  assign grant_data_o = tracker_data_i[last.tag];
  assign done_o = trackers_t'(last.valid) << last.tag | trackers_t'(taken && grant_o.put) << pick;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) deliveries_q <= '0;
    else deliveries_q <= {taken && !grant_o.put, pick, picked.core, deliveries_q[FillDelay-1:1]};
  end

endmodule
