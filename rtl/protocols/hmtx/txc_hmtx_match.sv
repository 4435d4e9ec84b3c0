// Places a request's VID against the modVID and highVID of one line (Figure 4.2).
//
// The line is compared as stored, before lazy commit has touched it. The answers are the same, as
// no request's VID is below LCVID, and the hit does not wait for a second rank of comparators.
module txc_hmtx_match
  import txc_coherence_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter int VidBits = 6
) (
    input logic     enable_i,
    input logic     cascade_i,
    input vid_t     vid_i,
    input vid_t     lcvid_i,
    input version_t line_i,

    output match_t match_o,
    output logic   slow_o
);

  logic [VidBits-1:0] vid;
  logic enable, mod_slow, high_slow;

  assign vid    = VidBits'(lookup_vid(vid_i, lcvid_i));
  assign enable = enable_i && line_i.spec;
  assign slow_o = mod_slow || high_slow;

  txc_hmtx_comparator #(
      .Bits(VidBits)
  ) u_mod (
      .enable_i(enable),
      .cascade_i,
      .vid_i   (vid),
      .bound_i (VidBits'(line_i.mod)),
      .below_o (match_o.below_mod),
      .slow_o  (mod_slow)
  );

  txc_hmtx_comparator #(
      .Bits(VidBits)
  ) u_high (
      .enable_i(enable),
      .cascade_i,
      .vid_i   (vid),
      .bound_i (VidBits'(line_i.high)),
      .below_o (match_o.below_high),
      .slow_o  (high_slow)
  );

endmodule
