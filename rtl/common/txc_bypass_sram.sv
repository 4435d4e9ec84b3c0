// An SRAM whose read sees a write of the same cycle, so that a pipeline can read a row while the
// operation ahead writes it. The read data holds for one cycle.
module txc_bypass_sram #(
    parameter  int Depth     = 2,
    parameter  int Width     = 1,
    localparam int IndexBits = txc_pkg::index_bits(Depth)
) (
    input logic clk_i,

    input  logic                 read_i,
    input  logic [IndexBits-1:0] read_index_i,
    output logic [    Width-1:0] read_data_o,

    input logic                 write_i,
    input logic [IndexBits-1:0] write_index_i,
    input logic [    Width-1:0] write_data_i
);

  logic collided_q;
  logic [Width-1:0] stored, written_q;

  txc_sram #(
      .Depth(Depth),
      .Width(Width)
  ) u_sram (
      .read_data_o(stored),
      .*
  );

  always_ff @(posedge clk_i) begin
    collided_q <= write_i && read_index_i == write_index_i;
    written_q  <= write_data_i;
  end

  assign read_data_o = collided_q ? written_q : stored;

endmodule
