// Knows which lines of the write buffer a commit must claim: those that the L1 may not hold
// exclusively (4.2.4 of the DPTM paper). A line's first entry stands for it.
module txc_besteffort_claims
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  int Entries   = 32,
    localparam int CountBits = $clog2(Entries + 1)
) (
    input logic clk_i,
    input logic clear_i,

    // The job in the lookup stage
    input lookup_job_t lookup_i,
    input decision_t decision_i,
    input line_t line_i,  // as the job has found it
    input logic [Entries-1:0] in_line_i,  // the entries of its line
    input logic stores_i,  // it stores into the write buffer
    input logic [CountBits-1:0] count_i,

    output logic                 due_o,
    output logic [CountBits-1:0] entry_o,
    input  logic                 claims_i  // the commit asks for that entry's line
);

  typedef logic [Entries-1:0] entries_t;

  entries_t unclaimed_q, exclusive_d, exclusive_q, due, added;
  logic [index_bits(Entries)-1:0] first;
  logic yields, fills;

  assign due = unclaimed_q & ~exclusive_q;
  assign due_o = due != '0;
  assign entry_o = CountBits'(first);

  txc_priority_encoder #(
      .Width(Entries)
  ) u_first (
      .bits_i (due),
      .index_o(first)
  );

  assign added = entries_t'(stores_i && in_line_i == '0) << count_i;
  assign yields = lookup_i.job == JobProbe && decision_i.action != Again &&
      !decision_i.held && !decision_i.reply.denied;
  assign fills = lookup_i.job == JobGrant && lookup_i.grant.kind == GrantFill;

  // The buffer is searched for the job's line and not for its victim, which may thus be any line.
  always_comb begin
    exclusive_d = exclusive_q & ~added;
    if (is_writable(line_i)) exclusive_d |= added;
    if (fills && is_writable(lookup_i.grant.line)) exclusive_d |= in_line_i;
    if (yields) exclusive_d &= ~in_line_i;
    if (is_writable(decision_i.evicted.line)) exclusive_d = '0;
  end

  always_ff @(posedge clk_i) begin
    exclusive_q <= clear_i ? '0 : exclusive_d;
    unclaimed_q <= clear_i ? '0 : (unclaimed_q | added) & ~(entries_t'(claims_i) << first);
  end

endmodule
