// Watches the scheduler that it is bound into. It drives nothing.
module txc_sched_monitor
  import txc_pkg::*;
  import txc_sched_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter int Threads = 1
) (
    input logic   clk_i,
    input longint sink_i
);

  function automatic void report(int thread, scheduler_step_e step, line_addr_t line = '0,
                                 int value = 0);
    txc_trace(sink_i, TraceSchedule, thread, step, {line, OffsetBits'(0)}, longint'(value));
  endfunction

  logic [Threads-1:0] predicts, notes;

  for (genvar t = 0; t < Threads; t++) begin : g_thread
    assign predicts[t] = txc_scheduler.g_thread[t].u_thread.u_reads.appends;
    assign notes[t] = txc_scheduler.g_thread[t].u_thread.u_writes.appends;
  end

  int judged;
  assign judged = int'(txc_scheduler.judged);

  always @(negedge clk_i) begin
    if ((predicts | notes | txc_scheduler.beaten) != '0) begin
      for (int t = 0; t < Threads; t++) begin
        automatic line_addr_t line = txc_scheduler.events[t].touch.line;
        automatic maybe_thread_t winner = txc_scheduler.winners[t];
        if (predicts[t]) report(t, StepPredictsRead, line);
        if (notes[t]) report(t, StepNotesWrite, line);
        if (txc_scheduler.beaten[t] && txc_scheduler.open[t])
          report(t, StepNotesRival, '0, winner.valid ? 1 + int'(winner.id) : 0);
      end
    end
    if (txc_scheduler.u_judge.draws)
      report(judged, StepDraws, '0, int'(txc_scheduler.u_judge.draw));
    if (txc_scheduler.suspect.valid) report(judged, StepChecks, txc_scheduler.suspect.line);
    if (txc_scheduler.frees) report(judged, StepFrees);
    if (txc_scheduler.serializes) report(judged, StepSerializes);
  end

endmodule
