// One flop for each set of a cache, which is set if the current flight of VIDs has left a
// speculative line there.
//
// A flight reset clears the flops, and the tag array reads the lines of an unmarked set as
// committed. That stands in for zeroing every VID, which no SRAM can do. The abort walk
// visits the marked sets, one a cycle, and passes a group of unmarked sets in one cycle.
module txc_version_sets #(
    parameter  int Sets    = 2,
    localparam int SetBits = txc_pkg::index_bits(Sets)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic abort_i,
    input logic flight_reset_i,

    // Match stage
    input logic               advances_i,  // its job moves on to the lookup stage
    input logic [SetBits-1:0] match_set_i,

    // Lookup stage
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

  // ---- The flops. They follow a cycle late, as no decision has time to reach so many.

  logic [Sets-1:0] marked_q;
  logic [SetBits-1:0] written_set_q;
  logic reset_q, write_q, speculative_q;

  // The sweep after reset writes each set, so these flops need no reset.
  always_ff @(posedge clk_i) begin
    {reset_q, write_q} <= {flight_reset_i, write_i};
    if (write_i) {written_set_q, speculative_q} <= {set_i, write_speculative_i};

    if (reset_q) marked_q <= Sets'(0);
    else if (write_q) marked_q[written_set_q] <= speculative_q;
  end

  // The lookup stage's own copy. The newest change comes first.
  always_ff @(posedge clk_i) begin
    if (flight_reset_i) marked_o <= 1'b0;
    else if (write_i && (!advances_i || match_set_i == set_i)) marked_o <= write_speculative_i;
    else if (advances_i && reset_q) marked_o <= 1'b0;
    else if (advances_i && write_q && match_set_i == written_set_q) marked_o <= speculative_q;
    else if (advances_i) marked_o <= marked_q[match_set_i];
  end

  // ---- The abort walk

  logic [SetBits-1:0] base_q;  // the first set of the group being walked
  logic [GroupSets-1:0] due, visited_q;
  logic [txc_pkg::index_bits(GroupSets)-1:0] first;
  logic reading_q, matching_q;

  // Synthesis must see that a group is aligned, or it builds a shifter as wide as all the sets.
  assign due = marked_q[GroupSets*(int'(base_q)/GroupSets)+:GroupSets] & ~visited_q;

  txc_priority_encoder #(
      .Width(GroupSets)
  ) u_first (
      .bits_i (due),
      .index_o(first)
  );

  assign walking_o   = reading_q || matching_q || walk_write_o;
  assign walk_read_o = reading_q && due != '0;
  assign walk_set_o  = base_q | SetBits'(first);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {reading_q, matching_q, walk_write_o, base_q, visited_q} <= '0;
    end else begin
      {matching_q, walk_write_o} <= {walk_read_o, matching_q};
      visited_q <= walk_read_o ? due ^ (due - 1'b1) : '0;
      if (abort_i) begin
        {reading_q, base_q} <= {1'b1, SetBits'(0)};
      end else if (reading_q && due == '0) begin
        if (base_q == SetBits'(Sets - GroupSets)) reading_q <= 1'b0;
        else base_q <= base_q + SetBits'(GroupSets);
      end
    end
  end

endmodule
