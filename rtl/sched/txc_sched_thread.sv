// The scheduler's state for one software thread, whether or not a hart is running it.
module txc_sched_thread
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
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

    // txc_sched_decider
    input  logic        decided_i,        // its next attempt is freed or queued in this cycle
    input  logic        fetch_i,
    input  position_t   position_i,
    // The line at `position_i`, a cycle later; not valid past the last.
    output prediction_t predicted_o,
    input  prediction_t checked_i,        // a predicted line of the thread that is being decided
    output logic        writes_checked_o  // this thread's open transaction has written that line
);

  typedef enum logic [1:0] {
    Committed,
    Conflicted,
    Aborted  // for another cause, which says nothing about contention
  } outcome_e;

  outcome_e outcome, last_q;
  rate_t rate_q;
  logic opens, ends, contended, decided_q;

  // ---- Attempts

  assign opens = !open_o && event_i.begins;
  assign ends = open_o && (event_i.commits || event_i.aborts || forfeits_i);
  assign outcome = event_i.commits ? Committed :
      event_i.aborts && !event_i.conflicts ? Aborted : Conflicted;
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

  // ---- Prediction

  line_access_t access;
  position_t reads, writes;
  line_addr_t read_line, written_line;
  logic has_checked, is_read_q, is_write_q;

  assign access = open_o ? event_i.access : '0;

  txc_shrink_reads #(
      .Window    (Cfg.sched_window),
      .FilterBits(Cfg.sched_filter_bits),
      .Entries   (Cfg.sched_reads)
  ) u_reads (
      .clk_i,
      .rst_ni,
      .settings_i,
      .access_i(access),
      .shift_i (ends && outcome == Committed),
      .empty_i (opens && last_q == Committed),
      .count_o (reads),
      .fetch_i,
      .position_i,
      .line_o  (read_line)
  );

  txc_shrink_writes #(
      .Entries(Cfg.sched_writes)
  ) u_writes (
      .clk_i,
      .rst_ni,
      .access_i     (access),
      .empty_i      (opens),
      .checked_i,
      .has_checked_o(has_checked),
      .count_o      (writes),
      .fetch_i,
      .position_i   (position_i - reads),
      .line_o       (written_line)
  );

  always_ff @(posedge clk_i) begin
    if (fetch_i) begin
      is_read_q  <= position_i < reads;
      is_write_q <= position_i < reads + writes && last_q != Committed;
    end
  end

  assign predicted_o = {is_read_q || is_write_q, is_read_q ? read_line : written_line};
  assign writes_checked_o = open_o && has_checked;

endmodule
