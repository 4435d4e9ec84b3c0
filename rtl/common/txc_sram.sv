// Every large array is an instance of this module. To use SRAM macros, replace its body.
//
// One read and one write port. Read data arrives a cycle later. There is no reset, and the design
// never uses the data of a read if the same row is written in the same cycle.
module txc_sram #(
    parameter  int Depth     = 2,                          // the number of rows
    parameter  int Width     = 1,                          // the bits in a row
    localparam int IndexBits = txc_pkg::index_bits(Depth)
) (
    input logic clk_i,  // the clock of both ports

    input  logic                 read_i,        // read a row
    input  logic [IndexBits-1:0] read_index_i,  // the row to read
    output logic [    Width-1:0] read_data_o,   // its contents, in the next cycle

    input logic                 write_i,        // write a whole row
    input logic [IndexBits-1:0] write_index_i,  // the row to write
    input logic [    Width-1:0] write_data_i    // its new contents
);

  logic [Width-1:0] cells[Depth];

  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= cells[read_index_i];
    if (write_i) cells[write_index_i] <= write_data_i;
  end

endmodule
