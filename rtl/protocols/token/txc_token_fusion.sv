// Fuses several tokens_t values at once. A chain of txc_token_pkg::fuse gives the same result, but
// has an adder and a comparison in series for each input.
module txc_token_fusion
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int   Inputs = 2,
    parameter logic Counts = 1'b1  // the protocol counts a line's readers
) (
    input  tokens_t tokens_i[Inputs],
    output tokens_t fused_o
);

  typedef logic [$bits(attribute_t)+$clog2(Inputs)-1:0] sum_t;

  logic some, several, uncounted;
  tokens_t only, written;
  sum_t sum;

  always_comb begin
    {some, several, uncounted, only, written, sum} = '0;
    for (int i = 0; i < Inputs; i++) begin
      several |= some && tokens_i[i] != NoTokens;
      some |= tokens_i[i] != NoTokens;
      uncounted |= tokens_i[i].kind == Uncounted;
      only |= tokens_i[i];
      sum += sum_t'(count_of(tokens_i[i]));
      if (tokens_i[i].kind == Writer) written = tokens_i[i];
    end

    if (written.kind == Writer) fused_o = written;
    else if (!several) fused_o = only;
    else if (Counts && !uncounted && sum <= sum_t'(MostReaders))
      fused_o = readers(attribute_t'(sum));
    else fused_o = '{attribute: '0, kind: Uncounted};
  end

endmodule
