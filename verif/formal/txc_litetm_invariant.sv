// LiteTM's invariant: home and the T' bits may overstate a line's tokens, but never understate
// them.
module txc_litetm_invariant
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_line_pkg::*;
  import txc_litetm_pkg::l1_line_t;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic                  rst_ni,
    input l1_line_t [Caches-1:0] lines_i,
    input tokens_t               home_i,
    input logic     [Caches-1:0] written_i,
    input logic     [       3:0] unmarked_i
);

  logic has_fused, is_vague, is_written;

  always_comb begin
    has_fused = 1'b0;
    for (int c = 0; c < Caches; c++) has_fused |= lines_i[c].t_prime;
  end

  assign is_written = home_i.kind == Writer;
  assign is_vague   = home_i.kind == Uncounted || (Cfg.variant == OneBit && is_written);

  always_comb begin
    if (rst_ni) begin
      assert (home_i.attribute == '0 && home_i == txc_litetm_pkg::at_home(Cfg.variant, home_i));
      if (!is_vague)
        none_is_lost_or_made : assert (unmarked_i == 4'(home_i != NoTokens || has_fused));
    end
  end

  for (genvar c = 0; c < Caches; c++) begin : g_cache
    l1_line_t line;
    logic warns;

    assign line  = lines_i[c];
    assign warns = Cfg.variant == Rw && is_written ? line.w_prime : line.t_prime;

    always_comb begin
      if (rst_ni) begin
        if (is_writable(line) && home_i != NoTokens)
          a_writable_line_warns : assert (warns && home_i.kind != OneReader);
        if (is_valid(line) && is_written && (!is_vague || written_i != '0))
          a_copy_warns_of_a_writer : assert (warns && line.t == '0);
        if (written_i[c] && !line.t[0]) home_shows_the_writer : assert (is_written);
        if (written_i[c] && line.t[0]) begin
          shows_the_writer : assert (txc_litetm_pkg::writers(Cfg.variant, line) != '0);
          assert (line.state == M && !line.t_prime && home_i == NoTokens);
        end

        assert (!(line.t_prime && line.w_prime) && (!line.w_prime || is_written));
        if (line.t_prime && !is_writable(line)) assert (is_written);
        if (line.w != '0) assert (written_i[c] && line.t[0]);
      end
    end
  end

endmodule
