// One flop for each set of the L1, which is set if the set has lost a marked line that the L1 has
// yet to ask home for again (4.2.3).
//
// Any number of marked lines may go stale at once, so no queue of addresses would do. The L1 tries
// the line that it has last seen to be lost; or else visits the first such set, to find one there.
module txc_dptm_refetch
  import txc_pkg::*;
#(
    parameter int Sets = 2
) (
    input logic clk_i,
    input logic clear_i,

    // The job in the lookup stage
    input line_addr_t addr_i,
    input logic refetch_due_i,  // the job leaves its set with a line to refetch
    input line_addr_t refetch_addr_i,  // that line
    input logic visited_i,  // it is a JobRefetch, which clears the flop unless a line is left

    output logic       refetch_due_o,
    output line_addr_t set_o
);

  typedef logic [index_bits(Sets)-1:0] set_t;

  logic [Sets-1:0] due_q;
  set_t set;
  line_addr_t seen_q;
  logic has_seen_q;

  assign set = set_t'(addr_i) & set_t'(Sets - 1);
  assign refetch_due_o = |due_q;

  always_comb begin
    set_o = '0;
    if (has_seen_q) begin
      set_o = seen_q;
    end else if (refetch_due_o) begin
      for (int s = Sets - 1; s >= 0; s--) if (due_q[s]) set_o = line_addr_t'(s);
    end
  end

  always_ff @(posedge clk_i) begin
    if (clear_i) due_q <= Sets'(0);
    else if (refetch_due_i || visited_i) due_q[set] <= refetch_due_i;

    has_seen_q <= !clear_i && (refetch_due_i || (has_seen_q && !visited_i));
    if (refetch_due_i) seen_q <= refetch_addr_i;
  end

endmodule
