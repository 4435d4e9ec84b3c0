// Places a request's VID against the modVID and highVID of each line in a set (Figure 4.2).
//
// A line is compared as stored, before lazy commit has touched it. The answers are the same, as no
// request's VID is below LCVID, and the hit does not wait for a second rank of comparators.
module txc_hmtx_version_match
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter cfg_t Cfg   = DefaultCfg,
    parameter int   Lines = 2
) (
    input logic [Lines-1:0] present_i,
    input line_t stored_i[Lines],
    input vid_t payload_i,
    input vid_t lcvid_i,
    input logic cascade_i,

    output match_t match_o[Lines],
    output logic   slow_o
);

  localparam int VidBits = Cfg.vid_bits;

  logic [VidBits-1:0] vid;
  logic [Lines-1:0] mod_slow, high_slow;

  assign vid = VidBits'(lookup_vid(payload_i, lcvid_i));
  assign slow_o = |{mod_slow, high_slow};

  for (genvar i = 0; i < Lines; i++) begin : g_line
    version_t line;
    logic enable;

    assign line   = stored_i[i];
    assign enable = present_i[i] && line.spec;

    txc_hmtx_comparator #(
        .Bits(VidBits)
    ) u_mod (
        .enable_i(enable),
        .cascade_i,
        .vid_i(vid),
        .bound_i(VidBits'(line.mod)),
        .below_o(match_o[i].below_mod),
        .slow_o(mod_slow[i])
    );

    txc_hmtx_comparator #(
        .Bits(VidBits)
    ) u_high (
        .enable_i(enable),
        .cascade_i,
        .vid_i(vid),
        .bound_i(VidBits'(line.high)),
        .below_o(match_o[i].below_high),
        .slow_o(high_slow[i])
    );
  end

endmodule
