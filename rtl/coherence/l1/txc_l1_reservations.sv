// The line that each hart has reserved with a load-reserved.
//
// That takes its line as a store does, so another core cannot store without a probe here, or else a
// fill before the store-conditional. Either ends the reservation. So that a short loop gets through,
// a probe for a reserved line first waits for the store-conditional; but not for long, as none may come.
//
// That is not enough if the line is evicted, or the store-conditional is held up. So a hart that has lost
// three reservations in a row asks txc_starvation_guard for help.
module txc_l1_reservations
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Harts = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input harts_t cancel_i,

    // Starvation guard
    output logic  starving_o,
    input  turn_t turn_i,

    // Issue stage
    input  logic       probe_valid_i,
    input  line_addr_t probe_addr_i,
    output logic       holds_probe_o,

    // Lookup stage
    input job_e       job_i,
    input line_addr_t addr_i,
    input op_e        op_i,
    input logic       hart_i,
    input logic       performs_i,

    // Data stage
    output logic unreserved_o  // a store-conditional fails
);

  logic [Harts-1:0] own, here, guarded, starving;
  logic reserves, tests, stores;
  logic [5:0] waited_q;

  assign own = Harts == 1 ? '1 : Harts'(1) << hart_i;
  assign reserves = job_i == JobAccess && op_i == OpLr;
  assign tests = job_i == JobAccess && op_i == OpSc;
  assign stores = is_write(op_i) && !reserves && (!tests || |(own & here));

  // A probe that was issued right behind a load-reserved would be too early to see it.
  assign holds_probe_o = (|guarded || reserves) && !(&waited_q);
  assign starving_o = |starving;

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    logic valid_q, takes, spends, loses, ends;
    logic safe_q;  // no other core has been served since the load-reserved
    logic lost_q;  // it has ended although no store may have come
    logic [1:0] losses_q;
    line_addr_t line_q;

    assign here[h] = valid_q && line_q == addr_i;
    assign guarded[h] = valid_q && line_q == probe_addr_i && !safe_q;
    assign starving[h] = &losses_q;
    assign takes = performs_i && own[h] && reserves;
    assign spends = performs_i && own[h] && tests;
    assign loses = !safe_q && (here[h] && job_i inside {JobProbe, JobGrant});
    assign ends = cancel_i[h] || loses || spends || (performs_i && !own[h] && here[h] && stores);

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        {valid_q, line_q, safe_q, lost_q, losses_q} <= '0;
      end else begin
        if (takes) {valid_q, line_q} <= {1'b1, addr_i};
        else if (ends) valid_q <= 1'b0;

        safe_q <= turn_i.alone && (takes || safe_q);
        lost_q <= (lost_q || loses) && !takes && !spends;
        if (cancel_i[h] || turn_i.expires || (spends && stores)) losses_q <= '0;
        else if (spends && lost_q && !starving[h]) losses_q <= losses_q + 1'b1;
      end
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      waited_q     <= '0;
      unreserved_o <= 1'b0;
    end else begin
      if (job_i == JobProbe) waited_q <= '0;
      else if (probe_valid_i && holds_probe_o) waited_q <= waited_q + 1'b1;
      unreserved_o <= performs_i && tests && !stores;
    end
  end

endmodule
