// Finds the lines that hold an address, and where a request lies among their versions.
module txc_match
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter cfg_t Cfg   = DefaultCfg,
    parameter int   Lines = 2
) (
    input entry_t entries_i[Lines],
    input line_t  stored_i [Lines],

    input line_addr_t addr_i,
    input payload_t   payload_i,
    input payload_t   lcvid_i,
    input logic       cascade_i,  // this is the extra cycle that `slow_o` asked for

    output logic   [Lines-1:0] present_o,
    output match_t             match_o  [Lines],
    output logic               slow_o
);

  for (genvar i = 0; i < Lines; i++) begin : g_present
    assign present_o[i] = holds(entries_i[i], addr_i);
  end

  if (Cfg.protocol == Hmtx) begin : g_hmtx
    logic [Lines-1:0] slow;
    assign slow_o = |slow;

    for (genvar i = 0; i < Lines; i++) begin : g_line
      txc_hmtx_match #(
          .VidBits(Cfg.vid_bits)
      ) u_match (
          .enable_i(present_o[i]),
          .cascade_i,
          .vid_i   (payload_i),
          .lcvid_i,
          .line_i  (stored_i[i]),
          .match_o (match_o[i]),
          .slow_o  (slow[i])
      );
    end
  end else begin : g_plain
    logic unused;
    assign unused  = ^{stored_i[0], payload_i, lcvid_i, cascade_i};
    assign match_o = '{default: '0};
    assign slow_o  = 1'b0;
  end

endmodule
