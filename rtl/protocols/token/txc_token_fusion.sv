// Fuses several lots of tokens at once. A chain of txc_token_pkg::fuse gives the same, but has an
// adder and a comparison in series for each lot.
module txc_token_fusion
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int   Lots   = 2,
    parameter logic Counts = 1'b1
) (
    input  tokens_t lots_i [Lots],
    output tokens_t fused_o
);

  typedef logic [$bits(attribute_t)+$clog2(Lots)-1:0] sum_t;

  logic some, several, uncounted;
  tokens_t only, written;
  sum_t sum;

  always_comb begin
    {some, several, uncounted, only, written, sum} = '0;
    for (int i = 0; i < Lots; i++) begin
      several |= some && lots_i[i] != NoTokens;
      some |= lots_i[i] != NoTokens;
      uncounted |= lots_i[i].kind == Uncounted;
      only |= lots_i[i];
      sum += sum_t'(count_of(lots_i[i]));
      if (lots_i[i].kind == Writer) written = lots_i[i];
    end

    if (written.kind == Writer) fused_o = written;
    else if (!several) fused_o = only;
    else if (Counts && !uncounted && sum <= sum_t'(MostReaders))
      fused_o = readers(attribute_t'(sum));
    else fused_o = '{attribute: '0, kind: Uncounted};
  end

endmodule
