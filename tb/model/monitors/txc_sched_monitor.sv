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

  int candidate;
  assign candidate = int'(txc_scheduler.candidate);

  always @(negedge clk_i) begin
    if ((predicts | notes | txc_scheduler.beaten) != '0) begin
      for (int t = 0; t < Threads; t++) begin
        automatic line_addr_t line = txc_scheduler.events[t].access.line;
        automatic maybe_thread_t winner = txc_scheduler.winners[t];
        if (predicts[t]) report(t, StepPredictsRead, line);
        if (notes[t]) report(t, StepNotesWrite, line);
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
