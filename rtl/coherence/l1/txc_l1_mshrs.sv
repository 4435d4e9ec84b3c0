// The miss status holding registers: one for each line that the L1 has asked, or will ask, home for.
//
// Each MSHR reserves the way that it will fill. So the L1 can always take a grant, and never evicts
// a line whose upgrade or refetch is pending.
module txc_l1_mshrs
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg   = DefaultCfg,
    parameter int   Slots = 4
) (
    input logic clk_i,
    input logic rst_ni,

    output mshr_t mshrs_o[Cfg.l1_mshrs],
    output logic busy_o,
    output logic [Slots-1:0] missing_o,  // the queue slots that wait for an MSHR's grant

    // The job in the lookup stage
    input  line_addr_t                    addr_i,
    output logic       [ Cfg.l1_ways-1:0] reserved_o,   // the ways of its set that MSHRs will fill
    output logic                          pending_o,    // its line has an MSHR
    output logic                          free_o,
    input  logic                          allocate_i,
    output logic       [Cfg.l1_mshrs-1:0] allocated_o,
    input  mshr_t                         mshr_i,

    input logic [Cfg.l1_mshrs-1:0] sent_i,
    input logic [Cfg.l1_mshrs-1:0] granted_i,
    input logic                    abort_i,     // ends the speculative misses
    input logic                    abort_all_i  // ends the plain ones too, which then miss again
);

  localparam int Count = Cfg.l1_mshrs;

  logic [Count-1:0] free, first_free;

  assign free_o = |free;
  assign busy_o = !(&free);
  assign first_free = free & -free;
  assign allocated_o = allocate_i ? first_free : '0;

  always_comb begin
    missing_o  = '0;
    reserved_o = '0;
    pending_o  = 1'b0;
    for (int m = 0; m < Count; m++) begin
      if (mshrs_o[m].valid) begin
        missing_o |= Slots'(mshrs_o[m].awaited) << mshrs_o[m].slot;
        pending_o |= mshrs_o[m].addr == addr_i;
        if (mshrs_o[m].kind inside {GetS, GetM} &&
            ((mshrs_o[m].addr ^ addr_i) & line_addr_t'(Cfg.l1_sets) - 1'b1) == '0) begin
          reserved_o |= $bits(reserved_o)'(1) << mshrs_o[m].way;
        end
      end
    end
  end

  for (genvar m = 0; m < Count; m++) begin : g_mshr
    mshr_t mshr_q;
    logic  aborted;

    assign aborted = abort_all_i || (abort_i && mshr_q.payload != '0);
    assign mshrs_o[m] = mshr_q;
    assign free[m] = !mshr_q.valid;

    // An abort withdraws a request that home has not taken. A taken one completes in the
    // background.
    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        mshr_q <= '0;
      end else if (allocated_o[m]) begin
        mshr_q <= mshr_i;
      end else begin
        if (sent_i[m]) mshr_q.sent <= 1'b1;
        if (aborted) mshr_q.awaited <= 1'b0;
        if (granted_i[m] || (aborted && !mshr_q.sent && !sent_i[m])) mshr_q.valid <= 1'b0;
      end
    end

`ifndef SYNTHESIS
    always_ff @(posedge clk_i) begin
      grant_was_asked_for : assert (!granted_i[m] || (mshr_q.valid && mshr_q.sent));
      broadcast_abort_finds_none_sent : assert (!(abort_all_i && mshr_q.valid && mshr_q.sent));
    end
`endif
  end

endmodule
