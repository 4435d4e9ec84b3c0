// Reports the first of the banks' memory errors. Each bank's own report stays until reset.
module txc_first_error
  import txc_pkg::*;
#(
    parameter int Banks = 2
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic  [Banks-1:0] errors_i,
    input  addr_t             addrs_i [Banks],
    output logic              error_o,
    output addr_t             addr_o
);

  logic [Banks-1:0] earliest, earliest_q;
  logic [index_bits(Banks)-1:0] first;

  assign earliest = Banks > 1 && earliest_q != '0 ? earliest_q : errors_i;
  assign error_o  = |errors_i;
  assign addr_o   = addrs_i[first];

  txc_priority_encoder #(
      .Width(Banks)
  ) u_first (
      .bits_i (earliest),
      .index_o(first)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) earliest_q <= '0;
    else earliest_q <= earliest;
  end

endmodule
