// An SRAM whose read sees a write of the same cycle, so that a pipeline can read a row while the
// operation ahead writes it. The read data holds for one cycle.
module txc_bypass_sram #(
    parameter  int Depth     = 2,                          // the number of rows
    parameter  int Width     = 1,                          // the bits in a row
    localparam int IndexBits = txc_pkg::index_bits(Depth)
) (
    input logic clk_i,  // the clock

    input  logic                 read_i,        // read a row
    input  logic [IndexBits-1:0] read_index_i,  // the row to read
    output logic [    Width-1:0] read_data_o,   // its contents, in the next cycle

    input logic                 write_i,        // write a row
    input logic [IndexBits-1:0] write_index_i,  // the row to write
    input logic [    Width-1:0] write_data_i    // its new contents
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
