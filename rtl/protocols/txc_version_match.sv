// The socket that compares a request's VID with the versions in a set. A protocol that keeps versions
// fills it with txc_FOLDER_version_match.
module txc_version_match
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    parameter int Lines = 2  // the ways of a set, plus any writeback buffers
) (
    input logic [Lines-1:0] present_i,  // the lines that have the request's address
    input line_t stored_i[Lines],  // the lines as stored, before lazy commit
    input payload_t payload_i,  // the request's VID
    input payload_t lcvid_i,  // the latest committed VID
    input logic cascade_i,  // this is the extra cycle that `slow_o` asked for

    output match_t match_o[Lines],  // how the VID compares with each line's modVID and highVID
    output logic slow_o  // `match_o` needs another cycle
);

  // [[[cog sv.plugs("version_match", ".Cfg(Cfg), .Lines(Lines)") ]]]
  if (Cfg.protocol == Hmtx) begin : g_hmtx
    txc_hmtx_version_match #(
        .Cfg  (Cfg),
        .Lines(Lines)
    ) u_plug (
        .*
    );
  end else begin : g_empty
    assign match_o = '{default: match_t'(0)};
    assign slow_o  = '0;
  end
  // [[[end]]]

endmodule
