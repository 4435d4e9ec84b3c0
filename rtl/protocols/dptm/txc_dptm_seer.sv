// Seer (5.3.3): every store reaches every stale copy, at once and for free. No hardware can do
// that, so it exists in simulation only, and a synthesized Seer never answers.
//
// Seer keeps the latest data of each line that has been stored to. An L1 reads that data when it
// predicts from a stale copy, which has the same effect as broadcasting each store.
module txc_dptm_seer
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,

    input stale_query_t queries_i[Cores],

    // A cycle later
    output logic [Cores-1:0] known_o,  // the line that the core reads has been stored to
    output line_data_t data_o[Cores]
);

`ifdef SYNTHESIS
  assign known_o = '0;
  assign data_o  = '{default: '0};
`else
  line_data_t latest[line_addr_t];

  always @(posedge clk_i) begin
    for (int c = 0; c < Cores; c++) begin
      /* verilator lint_off BLKSEQ */
      if (queries_i[c].write_valid) latest[queries_i[c].write_addr] = queries_i[c].data;
      /* verilator lint_on BLKSEQ */
    end
    for (int c = 0; c < Cores; c++) begin
      known_o[c] <= 1'b0;
      if (queries_i[c].read_valid && latest.exists(queries_i[c].read_addr) != 0) begin
        known_o[c] <= 1'b1;
        data_o[c]  <= latest[queries_i[c].read_addr];
      end
    end
  end
`endif

endmodule
