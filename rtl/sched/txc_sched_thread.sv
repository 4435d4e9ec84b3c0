// The scheduler's state for one software thread, whether or not a hart is running it.
module txc_sched_thread
  import txc_pkg::*;
  import txc_sched_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    input sched_settings_t settings_i,

    // Harts
    input thread_event_t event_i,
    input logic forfeits_i,  // the thread has aborted while it was switched out
    input logic beaten_i,  // the thread has lost a conflict to `winner_i`
    input maybe_thread_t winner_i,
    output logic undecided_o,  // its next attempt needs a decision before it begins

    // Queue
    output logic open_o,  // it has a transaction open
    output logic leaves_o,  // it leaves any queue that it is in
    output maybe_thread_t rival_o,  // the thread that its last attempt lost to

    input  logic decided_i,   // its next attempt is freed or queued in this cycle
    output logic committed_o  // its last attempt did
);

  typedef enum logic [1:0] {
    Committed,
    Conflicted,
    Aborted  // for another cause, which says nothing about contention
  } outcome_e;

  outcome_e outcome, last_q;
  rate_t rate_q;
  logic opens, ends, contended, decided_q;

  assign opens = !open_o && event_i.begins;
  assign ends = open_o && (event_i.commits || event_i.aborts || forfeits_i);
  assign outcome = event_i.commits ? Committed :
      event_i.aborts && !event_i.conflicts ? Aborted : Conflicted;
  assign committed_o = last_q == Committed;
  assign leaves_o = ends || forfeits_i;
  assign undecided_o = contended && !decided_q && !open_o;

  always_comb begin
    unique case (settings_i.policy)
      SchedShrink, SchedAts: contended = rate_q < settings_i.threshold;
      SchedPool:             contended = last_q == Conflicted;
      SchedSerializer:       contended = last_q == Conflicted && rival_o.valid;
      default:               contended = 1'b0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      open_o <= 1'b0;
      decided_q <= 1'b0;
      last_q <= Committed;
      rate_q <= Certainty;
      rival_o <= '0;
    end else begin
      open_o <= opens || (open_o && !ends);
      decided_q <= decided_i || (decided_q && !opens && !forfeits_i);
      if (ends) last_q <= outcome;
      if (ends && outcome != Aborted) rate_q <= next_rate(rate_q, event_i.commits, settings_i);
      if (opens) rival_o <= '0;
      if (open_o && beaten_i) rival_o <= winner_i;
    end
  end

endmodule
