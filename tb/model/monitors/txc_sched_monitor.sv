// Watches the scheduler that it is bound into. It drives nothing.
module txc_sched_monitor
  import txc_pkg::*;
  import txc_sched_pkg::*;
  import txc_trace_pkg::*;
  import txc_coverage_pkg::*;
#(
    parameter int Threads = 1,
    parameter int Harts   = 1
) (
    input logic   clk_i,
    input longint sink_i
);

  function automatic void report(int thread, scheduler_step_e step, line_addr_t line = '0,
                                 int value = 0);
    txc_trace(sink_i, TraceSchedule, thread, step, {line, OffsetBits'(0)}, longint'(value));
  endfunction

  logic [Harts-1:0] queues, drops;
  note_t taken;
  int taken_from_q;

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    assign queues[h] = txc_scheduler.u_predictor.g_hart[h].u_notes.push;
    assign drops[h]  = txc_scheduler.u_predictor.g_hart[h].u_notes.is_news && !queues[h];
  end

  assign taken = txc_scheduler.u_predictor.taken_q;
  always @(posedge clk_i) taken_from_q <= int'(txc_scheduler.u_predictor.hart);

  int candidate;
  assign candidate = int'(txc_scheduler.candidate);

  logic holds_notes, meets_rival;

  assign holds_notes = txc_scheduler.hold && txc_scheduler.u_predictor.offered;
  assign meets_rival = txc_scheduler.u_decider.draws && txc_scheduler.u_decider.rivalled_i;

  always @(posedge clk_i) begin
    report_points(sink_i,
                  Points'(holds_notes) << RaceVerdictHoldsNotes |
                  Points'(meets_rival) << RaceVerdictMeetsRival | Points'(|drops) << FullNoteQueue);
  end

  always @(negedge clk_i) begin
    for (int h = 0; h < Harts; h++) begin
      if (queues[h]) report(int'(txc_scheduler.notes[h].thread), StepQueues, '0, h);
    end
    if (taken != '0) report(int'(taken.thread), StepTakes, '0, taken_from_q);
    if (txc_scheduler.u_predictor.predicts)
      report(int'(taken.thread), StepPredictsRead, taken.line);
    if (txc_scheduler.u_predictor.notes_write)
      report(int'(taken.thread), StepNotesWrite, taken.line);
    if (txc_scheduler.beaten != '0) begin
      for (int t = 0; t < Threads; t++) begin
        automatic maybe_thread_t winner = txc_scheduler.winners[t];
        if (txc_scheduler.beaten[t] && txc_scheduler.open[t])
          report(t, StepNotesRival, '0, winner.valid ? 1 + int'(winner.id) : 0);
      end
    end
    if (txc_scheduler.u_decider.draws)
      report(candidate, StepDraws, '0, int'(txc_scheduler.u_decider.draw));
    if (txc_scheduler.checked.valid) report(candidate, StepChecks, txc_scheduler.checked.line);
    if (txc_scheduler.frees) report(candidate, StepFrees);
    if (txc_scheduler.serializes) report(candidate, StepSerializes);
  end

endmodule

bind txc_scheduler txc_sched_monitor #(
    .Threads(Threads),
    .Harts  (Harts)
) u_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
