// One way of a tag array: its SRAM, the comparison in the match stage, and the register that has the
// row for the lookup stage. A row's top bits are its tag.
module txc_tag_way #(
    parameter int Sets = 2,
    parameter int RowBits = 2,
    parameter int TagBits = 1,
    parameter logic Forwards = 1'b1,  // otherwise no job may be under way for a set that is written
    localparam int SetBits = txc_pkg::index_bits(Sets)
) (
    input logic clk_i,

    // Issue stage
    input logic               read_i,
    input logic [SetBits-1:0] read_set_i,

    // Match stage
    input logic advances_i,  // its job moves on to the lookup stage
    input logic [TagBits-1:0] match_tag_i,
    input logic same_set_i,  // it is for the lookup stage's set
    input logic same_line_i,  // or even for its line

    // Lookup stage
    input logic [SetBits-1:0] set_i,
    output logic [RowBits-1:0] row_o,
    output logic same_tag_o,
    input logic write_i,
    input logic [RowBits-1:0] row_i,
    input logic retag_i  // `row_i` has the job's tag; otherwise it has that of `row_o`
);

  logic [RowBits-1:0] read_row;

  if (Forwards) begin : g_forwarded
    txc_bypass_sram #(
        .Depth(Sets),
        .Width(RowBits)
    ) u_array (
        .read_index_i (read_set_i),
        .read_data_o  (read_row),
        .write_index_i(set_i),
        .write_data_i (row_i),
        .*
    );
  end else begin : g_interlocked
    txc_sram #(
        .Depth(Sets),
        .Width(RowBits)
    ) u_array (
        .read_index_i (read_set_i),
        .read_data_o  (read_row),
        .write_index_i(set_i),
        .write_data_i (row_i),
        .*
    );
  end

  always_ff @(posedge clk_i) begin
    if (Forwards && write_i && (same_set_i || !advances_i)) row_o <= row_i;
    else if (advances_i) row_o <= read_row;

    // `row_i` comes too late to be compared.
    if (!advances_i) same_tag_o <= same_tag_o || retag_i;
    else if (same_set_i && retag_i) same_tag_o <= same_line_i;
    else same_tag_o <= read_row[RowBits-1-:TagBits] == match_tag_i;
  end

endmodule
