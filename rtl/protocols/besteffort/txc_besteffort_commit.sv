// Runs a commit: it steps through the write buffer, an entry a cycle, and injects accesses into the
// L1.
//
// Phase two writes each word into its line. With `Claims`, the stores did not get their lines
// exclusively when they ran, so phase one first asks for each line.
module txc_besteffort_commit
  import txc_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int   CountBits = 6,
    parameter logic Claims    = 1'b0
) (
    input logic clk_i,

    input phase_e phase_i,

    // Write buffer
    input  logic  [CountBits-1:0] count_i,
    output logic  [CountBits-1:0] cursor_o,
    input  addr_t                 addr_i,
    input  logic                  first_in_line_i, // no earlier entry has the same line

    // L1
    input  logic    room_i,
    input  logic    empty_i,
    output logic    valid_o,
    output access_t access_o,

    input logic steady_i,  // no refetch is due or under way, and no probe is in the lookup stage
    output logic lines_held_o,  // phase one is complete
    output logic drained_o  // phase two is complete
);

  logic walks, steps, done;

  assign walks = phase_i == PhaseTwo || (phase_i == PhaseOne && Claims);
  assign steps = walks && cursor_o != count_i && room_i;
  assign valid_o = steps && (first_in_line_i || phase_i == PhaseTwo);
  assign done = empty_i && (!walks || cursor_o == count_i);

  assign lines_held_o = phase_i == PhaseOne && done && steady_i;
  assign drained_o = phase_i == PhaseTwo && done;

  always_comb begin
    access_o = '0;
    access_o.internal = 1'b1;
    access_o.payload = phase_i == PhaseTwo ? RoleDrain : RoleClaim;
    access_o.req.op = OpStore;
    access_o.req.addr = addr_i;
  end

  always_ff @(posedge clk_i) begin
    if (!walks || lines_held_o) cursor_o <= '0;
    else if (steps) cursor_o <= cursor_o + 1'b1;
  end

endmodule
