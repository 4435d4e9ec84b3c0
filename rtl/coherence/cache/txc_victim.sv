// Picks a victim among the candidate ways: the lowest rank, and within it a way not recently used.
module txc_victim
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    parameter  int   Ways    = 2,
    localparam int   WayBits = index_bits(Ways)
) (
    input entry_t            ways_i      [Ways],
    input logic   [Ways-1:0] recent_i,
    input logic   [Ways-1:0] candidates_i,

    output logic                 found_o,
    output logic   [WayBits-1:0] way_o,
    output logic   [   Ways-1:0] chosen_o,  // `way_o` as a one-hot mask, which settles sooner
    output entry_t               victim_o,
    output rank_e                rank_o
);

  logic [Ways-1:0] free, stale, ordinary, spillable, cheapest, valid_choice, best;

  for (genvar w = 0; w < Ways; w++) begin : g_way
    rank_e rank;
    assign rank = txc_policy_pkg::rank(Cfg, ways_i[w].line);
    assign free[w] = candidates_i[w] && rank == RankFree;
    assign stale[w] = candidates_i[w] && rank == RankStale;
    assign ordinary[w] = candidates_i[w] && rank == RankPlain;
    assign spillable[w] = candidates_i[w] && rank == RankSpillable;
  end

  assign valid_choice = |ordinary ? ordinary : |spillable ? spillable : candidates_i;
  assign cheapest = |free ? free : |stale ? stale : valid_choice;
  assign best = |(cheapest & ~recent_i) ? cheapest & ~recent_i : cheapest;
  assign chosen_o = best & -best;
  assign found_o = |candidates_i;
  assign rank_o = |free ? RankFree : |stale ? RankStale : |ordinary ? RankPlain :
      |spillable ? RankSpillable : RankPinned;

  always_comb begin
    victim_o = '0;
    for (int w = 0; w < Ways; w++) if (chosen_o[w]) victim_o |= ways_i[w];
  end

  txc_priority_encoder #(
      .Width(Ways)
  ) u_first (
      .bits_i (best),
      .index_o(way_o)
  );

endmodule
