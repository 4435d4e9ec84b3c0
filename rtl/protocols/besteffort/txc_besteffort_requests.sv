// Gives each request of an L1 its origin and timestamp, and makes the L1 back off after a denial.
module txc_besteffort_requests
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input thread_t thread_i,
    input logic    advanced_i,  // the L1's oldest access finishes in this cycle, or there is none

    input mshr_t offered_i,
    output origin_e origin_o,
    output timestamp_t timestamp_o,

    // A grant in the lookup stage
    input logic   grant_valid_i,
    input grant_e grant_i,
    input mshr_t  granted_i,

    input logic [7:0] retry_delay_i,
    output logic denied_o,  // the last grant was a denial
    output logic backing_off_o,  // start no refetch
    output logic paused_o  // offer home no miss
);

  // Plain accesses take the time at which the oldest access began to wait. They thus grow older
  // than every transaction, and none is denied for ever. An escape keeps the age of the transaction
  // that waits for it, or that transaction and a younger one could deny each other.
  tx_time_t plain_since_q;
  logic [7:0] delay_q;
  logic [2:0] denials_q;  // since the oldest access became the oldest; it stops at 7
  phase_e phase_q;
  logic prefetch, backs_off, awaited_q;

  always_comb begin
    timestamp_o = thread_i.timestamp;
    if (offered_i.payload == RolePlain) begin
      origin_o = ByPlain;
      if (thread_i.phase == PhaseOutside)
        timestamp_o = '{began: plain_since_q, plain: 1'b1, core: '0};
    end else if (thread_i.phase == PhaseOne) begin
      origin_o = ByCommitter;
    end else if (offered_i.awaited) begin
      origin_o = &denials_q ? ByStarving : ByRunning;
    end else begin
      origin_o = ByBackground;
    end
  end

  // A denied prefetch is not repeated, so it causes no back-off. A change of phase ends a back-off.
  assign prefetch = !granted_i.awaited && granted_i.kind == GetM && thread_i.phase != PhaseOne;
  assign backs_off = grant_valid_i && grant_i == GrantRetry && !prefetch;
  assign backing_off_o = delay_q != '0;
  assign paused_o = backing_off_o && awaited_q;

  always_ff @(posedge clk_i) begin
    phase_q <= thread_i.phase;
    if (advanced_i) plain_since_q <= thread_i.now;
    if (backs_off) awaited_q <= granted_i.awaited;
    if (advanced_i) denials_q <= '0;
    else if (backs_off && !(&denials_q)) denials_q <= denials_q + 1'b1;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      denied_o <= 1'b0;
      delay_q  <= '0;
    end else if (thread_i.phase != phase_q) begin
      denied_o <= 1'b0;
      delay_q  <= '0;
    end else begin
      if (grant_valid_i) denied_o <= grant_i == GrantRetry;
      if (backs_off) delay_q <= retry_delay_i;
      else if (backing_off_o) delay_q <= delay_q - 1'b1;
    end
  end

endmodule
