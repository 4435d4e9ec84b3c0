// Runs a commit: it injects an access a cycle into the L1, for the entries of the write buffer.
//
// Phase one asks for each line that has yet to be claimed. Phase two writes each word into its line.
module txc_besteffort_commit
  import txc_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int CountBits = 6,
    parameter int Words     = 4   // in an entry
) (
    input logic clk_i,

    input phase_e phase_i,

    // Write buffer
    input  logic  [CountBits-1:0] count_i,
    output logic  [CountBits-1:0] cursor_o,
    input  addr_t                 addr_i,
    input  logic  [    Words-1:0] words_i,

    // The first entry whose line must be claimed
    input  logic                 claim_due_i,
    input  logic [CountBits-1:0] claim_entry_i,
    output logic                 claims_o,

    // L1
    input  logic    room_i,
    input  logic    empty_i,
    output logic    valid_o,
    output access_t access_o,

    input logic steady_i,  // no refetch is due or under way, and no probe is in the lookup stage
    output logic lines_held_o,  // phase one is complete
    output logic drained_o  // phase two is complete
);

  logic [CountBits-1:0] entry_q;
  logic [Words-1:0] drained_q, left, next;  // of that entry's words
  logic [index_bits(Words)-1:0] word;
  logic drains;

  assign cursor_o = phase_i == PhaseOne && claim_due_i ? claim_entry_i : entry_q;
  assign left = words_i & ~drained_q;
  assign next = Words'(1) << word;

  txc_priority_encoder #(
      .Width(Words)
  ) u_word (
      .bits_i (left),
      .index_o(word)
  );

  assign claims_o = phase_i == PhaseOne && claim_due_i && room_i;
  assign drains = phase_i == PhaseTwo && entry_q != count_i && room_i;
  assign valid_o = claims_o || drains;

  assign lines_held_o = phase_i == PhaseOne && !claim_due_i && empty_i && steady_i;
  assign drained_o = phase_i == PhaseTwo && entry_q == count_i && empty_i;

  always_comb begin
    access_o = '0;
    access_o.internal = 1'b1;
    access_o.payload = phase_i == PhaseTwo ? RoleDrain : RoleClaim;
    access_o.req.op = OpStore;
    access_o.req.addr = addr_i | addr_t'({word, 3'b0});
  end

  always_ff @(posedge clk_i) begin
    if (phase_i != PhaseTwo) begin
      entry_q   <= '0;
      drained_q <= '0;
    end else if (drains && left == next) begin
      entry_q   <= entry_q + 1'b1;
      drained_q <= '0;
    end else if (drains) begin
      drained_q <= drained_q | next;
    end
  end

endmodule
