// The one wrapper for every large array: swap it for a macro.
//
// One read and one write port. Read data arrives a cycle later. There is no reset, and the design
// never uses what a read returns when it meets a write to the same address.
module txc_sram #(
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

  logic [Width-1:0] cells[Depth];

  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= cells[read_index_i];
    if (write_i) cells[write_index_i] <= write_data_i;
  end

endmodule
