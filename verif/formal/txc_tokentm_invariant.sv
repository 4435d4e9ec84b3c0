// TokenTM's invariant: each read token is in one place, and a write token wherever the line is.
module txc_tokentm_invariant
  import txc_coherence_pkg::*;
  import txc_line_pkg::*;
  import txc_token_pkg::*;
  import txc_tokentm_pkg::l1_line_t;
(
    input logic                       rst_ni,
    input l1_line_t [Caches-1:0]      lines_i,
    input tokens_t                    home_i,
    input logic     [Caches-1:0][1:0] logged_i,
    input logic     [Caches-1:0]      written_i,
    input logic     [       3:0]      unmarked_i
);

  tokens_t [Caches:0] places;  // the tokens other than R and W bits: in each L1, then at home
  tokens_t write_token;
  logic [5:0] read_tokens;
  logic has_writable, are_well_formed;

  always_comb begin
    {write_token, read_tokens, has_writable} = '0;
    are_well_formed = 1'b1;
    places[Caches] = home_i;
    for (int c = 0; c < Caches; c++) begin
      places[c] = txc_tokentm_pkg::foreign_tokens(lines_i[c]);
      has_writable |= is_writable(lines_i[c]);
    end
    for (int p = 0; p <= Caches; p++) begin
      if (places[p].kind == Writer) write_token = places[p];
      else read_tokens += 6'(count_of(places[p]));
      are_well_formed &= places[p].kind != Uncounted;
      are_well_formed &= int'(places[p].attribute) < (places[p].kind == Counted ? 16 : Caches);
    end
  end

  always_comb begin
    if (rst_ni) begin
      assert (are_well_formed);
      none_is_lost_or_made : assert (read_tokens + 6'(write_token != NoTokens) == 6'(unmarked_i));
      home_has_what_no_l1_can_write :
      assert (has_writable ? home_i == NoTokens : write_token == NoTokens || home_i == write_token);
    end
  end

  for (genvar c = 0; c < Caches; c++) begin : g_cache
    l1_line_t line;
    logic [2:0] named;  // the thread's read tokens that carry its identifier

    assign line = lines_i[c];

    always_comb begin
      named = 3'(line.r[0]);
      for (int p = 0; p <= Caches; p++) named += 3'(places[p] == one_reader(attribute_t'(c)));

      if (rst_ni) begin
        names_its_thread : assert (named <= 3'(logged_i[c]));
        shows_the_writer :
        assert (written_i[c] == (line.w[0] || write_token == writer(attribute_t'(c))));
        if (is_valid(line) && write_token != NoTokens)
          a_copy_warns_of_a_writer : assert (places[c] == write_token);

        assert (!line.r[1] && !line.w[1]);
        assert ($onehot0({line.r_plus, line.r_prime, line.w_prime}));
        if (line.w[0])
          assert (line == txc_tokentm_pkg::with_only_token(M, 2'b01, attribute_t'(c), 1'b1));
        if (line.r[0] && !line.r_plus && !line.r_prime) assert (int'(line.attribute) == c);
      end
    end
  end

endmodule
