// Sums up each round of probes for txc_litetm_reader_counts, in the cycle after it ends.
module txc_litetm_round
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_home_pkg::*;
  import txc_token_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    input tracker_t trackers_i[Cfg.trackers],
    input probe_round_t round_i,
    input probe_reply_t replies_i[Cfg.cores],
    input core_mask_t surrendering_i,  // the harts whose T bits this cycle's replies bring
    input tokens_t fused_i,

    output logic ended_o,
    output line_addr_t line_o,
    output reader_count_t surrendered_o,  // the T bits that the round has brought home
    output reader_count_t fused_o  // all the line's tokens, if it has made them several; or 0
);

  core_mask_t harts, harts_q;
  logic anonymous, anonymous_q, countable, countable_q, one_at_home, one_at_home_q;
  reader_count_t all;

  // A recall's tracker knows nothing of the line, and a handler may discard what it gathers.
  always_comb begin
    {countable, one_at_home} = '0;
    for (int t = 0; t < Cfg.trackers; t++) begin
      if (round_i.serving[t] && trackers_i[t].step == Probe) begin
        countable |= trackers_i[t].tokens.kind inside {Counted, OneReader} && !discards_tokens(
            trackers_i[t].request.payload
        );
        one_at_home |= trackers_i[t].tokens.kind == OneReader;
      end
    end
    countable &= fused_i.kind != Writer;

    {harts, anonymous} = ended_o ? '0 : {harts_q, anonymous_q};
    harts |= surrendering_i;
    for (int c = 0; c < Cfg.cores; c++) anonymous |= round_i.replied[c] && replies_i[c].anonymous;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {ended_o, harts_q, anonymous_q} <= '0;
    else {ended_o, harts_q, anonymous_q} <= {round_i.ends, harts, anonymous};
  end

  always_ff @(posedge clk_i)
    {line_o, countable_q, one_at_home_q} <= {
      round_i.addr, countable, one_at_home
    };

  assign surrendered_o = reader_count_t'($countones(harts_q));
  assign all = surrendered_o + reader_count_t'(anonymous_q) + reader_count_t'(one_at_home_q);
  assign fused_o = countable_q && all > 1 ? all : '0;

endmodule
