// Each hart's reservation, for load-reserved (LR) and store-conditional (SC).
//
// An LR takes its line exclusively. So if another core stores to the line, this L1 sees a probe or
// a new fill before the SC, and either ends the reservation. To let a short loop succeed, a probe
// for a reserved line waits for the SC, but for at most 63 cycles, as the SC may never come.
//
// Delaying probes does not help if the line is evicted or the SC is held up. So a hart that has
// lost three reservations in a row asks txc_starvation_guard for help.
module txc_l1_reservations
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Harts = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input harts_t cancel_i,  // ends these harts' reservations

    // Starvation guard
    output logic starving_o,
    input guard_status_t guard_i,

    // Issue stage
    input  logic       probe_valid_i,
    input  line_addr_t probe_addr_i,
    output logic       holds_probe_o,

    // Match stage
    input logic matches_lr_i,

    // Lookup stage
    input job_e       job_i,
    input line_addr_t addr_i,
    input op_e        op_i,
    input logic       hart_i,
    input logic       performs_i,

    // Data stage
    output logic unreserved_o  // a store-conditional fails
);

  logic [Harts-1:0] this_hart, on_line, probed, starving;
  logic is_lr, is_sc, stores;
  logic [5:0] waited_q;

  assign this_hart = Harts == 1 ? '1 : Harts'(1) << hart_i;
  assign is_lr = job_i == JobAccess && op_i == OpLr;
  assign is_sc = job_i == JobAccess && op_i == OpSc;
  assign stores = is_write(op_i) && !is_lr && (!is_sc || |(this_hart & on_line));

  // Until an LR has left the lookup stage, its reservation is not set, so every probe waits.
  assign holds_probe_o = (|probed || matches_lr_i || is_lr) && !(&waited_q);
  assign starving_o = |starving;

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    logic valid_q, sets, consumes, loses, ends;
    logic exclusive_q;  // no other core has been served since the load-reserved
    logic lost_q;  // a probe or a fill has ended the reservation
    logic [1:0] losses_q;
    line_addr_t line_q;

    assign on_line[h] = valid_q && line_q == addr_i;
    assign probed[h] = valid_q && line_q == probe_addr_i && !exclusive_q;
    assign starving[h] = &losses_q;
    assign sets = performs_i && this_hart[h] && is_lr;
    assign consumes = performs_i && this_hart[h] && is_sc;
    assign loses = !exclusive_q && (on_line[h] && job_i inside {JobProbe, JobGrant});
    assign ends = cancel_i[h] || loses || consumes ||
        (performs_i && !this_hart[h] && on_line[h] && stores);

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        {valid_q, line_q, exclusive_q, lost_q, losses_q} <= '0;
      end else begin
        if (sets) {valid_q, line_q} <= {1'b1, addr_i};
        else if (ends) valid_q <= 1'b0;

        exclusive_q <= guard_i.exclusive && (sets || exclusive_q);
        lost_q <= (lost_q || loses) && !sets && !consumes;
        if (cancel_i[h] || guard_i.timed_out || (consumes && stores)) losses_q <= '0;
        else if (consumes && lost_q && !starving[h]) losses_q <= losses_q + 1'b1;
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
      unreserved_o <= performs_i && is_sc && !stores;
    end
  end

endmodule
