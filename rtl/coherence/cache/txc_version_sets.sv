// One flop for each set of a cache, which is set if the current flight of VIDs has left a
// speculative line there.
//
// A flight reset clears the flops, and the tag array reads the lines of an unmarked set as
// committed. That stands in for zeroing every VID, which no SRAM can do. The abort walk
// visits the marked sets, two cycles each, and passes a group of unmarked sets in one cycle.
module txc_version_sets #(
    parameter  int Sets    = 2,
    localparam int SetBits = txc_pkg::index_bits(Sets)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic abort_i,
    input logic flight_reset_i,

    // The set that was last read, and a write to it.
    input  logic [SetBits-1:0] set_i,
    output logic               marked_o,
    input  logic               write_i,
    input  logic               write_speculative_i,

    output logic               walking_o,
    output logic               walk_read_o,
    output logic [SetBits-1:0] walk_set_o,
    output logic               walk_write_o
);

  localparam int GroupSets = Sets < 32 ? Sets : 32;

  logic [Sets-1:0] marked_q;
  logic [SetBits-1:0] base_q;  // the first set of the group being walked
  logic [GroupSets-1:0] group;
  logic [txc_pkg::index_bits(GroupSets)-1:0] first;

  assign marked_o = marked_q[set_i];

  // Synthesis must see that a group is aligned, or it builds a shifter as wide as all the sets.
  assign group = marked_q[GroupSets*(int'(base_q)/GroupSets)+:GroupSets];

  txc_priority_encoder #(
      .Width(GroupSets)
  ) u_first (
      .bits_i (group),
      .index_o(first)
  );

  assign walk_read_o = walking_o && !walk_write_o && group != '0;
  assign walk_set_o  = base_q | SetBits'(first);

  // The sweep after reset writes each set, so these flops need no reset.
  always_ff @(posedge clk_i) begin
    if (flight_reset_i) marked_q <= Sets'(0);
    else if (write_i) marked_q[set_i] <= write_speculative_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      walking_o    <= 1'b0;
      walk_write_o <= 1'b0;
      base_q       <= '0;
    end else begin
      walk_write_o <= walk_read_o;
      if (abort_i) begin
        walking_o <= 1'b1;
        base_q    <= '0;
      end else if (walking_o && group == '0) begin
        if (base_q == SetBits'(Sets - GroupSets)) walking_o <= 1'b0;
        else base_q <= base_q + SetBits'(GroupSets);
      end
    end
  end

endmodule
