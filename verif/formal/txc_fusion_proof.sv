// Fusing three lots of tokens at once gives what fusing them one by one does, with counts and without.
module txc_fusion_proof
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
(
    input tokens_t lots_i[3]
);

  tokens_t either;
  assign either = lots_i[0] | lots_i[1] | lots_i[2];

  for (genvar counts = 0; counts < 2; counts++) begin : g_counts
    tokens_t fused, chained;

    assign chained = fuse(fuse(lots_i[0], lots_i[1], 1'(counts)), lots_i[2], 1'(counts));

    txc_token_fusion #(
        .Lots  (3),
        .Counts(1'(counts))
    ) u_dut (
        .lots_i,
        .fused_o(fused)
    );

    always_comb begin
      equals_the_chain : assert (fused == chained);

      too_many : cover (fused.kind == Uncounted && either.kind == Counted);
    end
  end

endmodule
