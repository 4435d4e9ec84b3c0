// Counts what DPTM's L1 does beyond the baseline's.
module txc_dptm_monitor
  import txc_l1_pkg::*;
  import txc_trace_pkg::*;
(
    input logic   clk_i,
    input longint sink_i
);

  job_e job;
  decision_t decision;
  logic performs, surrenders;

  assign job = txc_l1.lookup_q.job;
  assign decision = txc_l1.decision;
  assign performs = decision.action == Perform;
  assign surrenders = job == JobProbe && txc_l1.result.refetch_due && txc_l1.write_tags &&
      txc_l1.thread_i.phase == txc_tx_pkg::PhaseOne;

  always @(posedge clk_i) begin
    if (job == JobRefetch && decision.requests) count(sink_i, CountDptmRefetches);
    if (job == JobGrant && decision.read) count(sink_i, CountDptmValidations);
    if (performs && txc_l1.lookup_q.payload == txc_tx_pkg::RoleClaim)
      count(sink_i, CountDptmClaims);
    if (performs && txc_l1.result.mode.predicted) count(sink_i, CountDptmPredictions);
    if (performs && decision.requests) count(sink_i, CountDptmPrefetches);
    if (surrenders) count(sink_i, CountDptmSurrenders);
    if (job inside {JobProbe, JobUpdate} && decision.write) count(sink_i, CountDptmUpdates);
  end

endmodule

bind txc_dptm_l1_transaction txc_dptm_monitor u_dptm_monitor (
    .clk_i,
    .sink_i(txc_sim_top.sink)
);
