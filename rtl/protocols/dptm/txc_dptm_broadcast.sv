// The update broadcast (4.3.2): a bus that takes one stored word a cycle to all the other L1s.
//
// An update is only a hint, so nothing waits for one. The bus drops all but one of a cycle's, and an
// L1 that is busy lets it pass. Its registers follow an L1's stages, so no L1 keeps a copy.
module txc_dptm_broadcast
  import txc_pkg::*;
  import txc_tx_pkg::*;
#(
    parameter int Cores = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input stale_query_t queries_i[Cores],

    // For the issue stage
    output logic [Cores-1:0] offered_o,
    output line_addr_t addr_o,

    // For the data stage, three cycles later
    output update_t update_o
);

  logic [Cores-1:0] sends;
  logic [index_bits(Cores)-1:0] sender;
  logic valid;
  update_t issue_q, match_q, lookup_q;

  for (genvar c = 0; c < Cores; c++) begin : g_core
    assign sends[c] = queries_i[c].update.bytes != '0;
  end

  txc_arbiter #(
      .Clients(Cores)
  ) u_senders (
      .clk_i,
      .rst_ni,
      .want_i (sends),
      .able_i ('1),
      .valid_o(valid),
      .pick_o (sender),
      .take_i (valid)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) offered_o <= '0;
    else offered_o <= valid ? ~(Cores'(1) << sender) : '0;
  end

  always_ff @(posedge clk_i) begin
    if (valid) {addr_o, issue_q} <= {queries_i[sender].write_addr, queries_i[sender].update};
    {match_q, lookup_q, update_o} <= {issue_q, match_q, lookup_q};
  end

endmodule
