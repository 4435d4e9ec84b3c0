// The transaction scheduler: Shrink, ATS, Pool or Serializer. Its rules are in
// docs/protocols/schedulers.md.
//
// It stands between the core units and the thread units, so that it can intercept a begin. It keeps
// state for each software thread, and not each hart, so a transaction that is switched out still
// counts.
module txc_scheduler
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    parameter int L1s = Cfg.cores,  // one more if there is an I/O L1, which runs no thread
    localparam int Cores = Cfg.cores,
    localparam int Harts = Cores * Cfg.harts
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input sched_settings_t settings_i,  // the policy and its constants

    // Core units
    input core_req_t op_i[L1s],  // each core's held operation, or the one at its port
    input logic [L1s-1:0] accepted_i,  // the ports that take `op_i` in this cycle
    input logic [L1s-1:0] held_i,  // the cores that hold an operation
    output txc_l1_pkg::op_result_t op_result_o[L1s],  // the answer to the held operation

    // Thread units
    output logic [L1s-1:0] held_o,  // the held operations that the scheduler lets through
    input txc_l1_pkg::op_result_t op_result_i[L1s],  // the thread units' answers
    input logic [L1s*Cfg.harts-1:0] in_tx_i,  // the harts that have a transaction open
    input notice_t abort_i[L1s*Cfg.harts],  // each hart's pending abort

    // Caches
    input logic [L1s-1:0] l1_empty_i,  // the L1s whose access queues are empty
    input txc_tx_pkg::tx_status_t tx_status_i[L1s],  // whether a probe is taking a marked line
    input txc_coherence_pkg::probe_t probes_i[L1s],  // each L1's probe
    input txc_tx_pkg::tx_info_t probe_tx_infos_i[L1s],  // the transaction that it is made for

    output logic idle_o  // the predictor has no work left
);

  localparam int Threads = Cfg.sched_threads;

  typedef logic [Threads-1:0] threads_t;
  typedef logic [index_bits(Threads)-1:0] index_t;

  threads_t undecided, waiting, open, committed;
  logic predicts;

  // Only Shrink uses the predictor. Saying so lets synthesis drop that for the other policies.
  assign predicts = settings_i.policy == SchedShrink;

  // ---- Harts

  logic [Harts-1:0] intercepts, has_room;
  note_t notes[Harts];
  txc_l1_pkg::op_result_t results[Harts];
  thread_id_t running[Harts];
  thread_event_t hart_events[Harts];
  conflict_event_t conflicts[Harts];

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    localparam int Core = h % Cores;

    maybe_thread_t probe_thread;

    always_comb begin
      probe_thread = '0;
      for (int c = 0; c < Cores; c++)
      if (int'(probes_i[Core].requester) == c) probe_thread = {1'b1, running[c]};
      if (probe_tx_infos_i[Core].origin inside {txc_tx_pkg::ByPlain, txc_tx_pkg::ByRecall})
        probe_thread = '0;
    end

    txc_sched_hart #(
        .Cfg   (Cfg),
        .Number(h)
    ) u_hart (
        .clk_i,
        .rst_ni,
        .op_i          (op_i[Core]),
        .accepted_i    (accepted_i[Core]),
        .ready_i       (held_i[Core] && l1_empty_i[Core]),
        .intercepts_o  (intercepts[h]),
        .op_done_o     (results[h].done),
        .op_status_o   (results[h].status),
        .op_data_o     (results[h].data),
        .executed_i    (op_result_o[Core].done && op_result_o[Core].status == StatusOk),
        .in_tx_i       (in_tx_i[h]),
        .pending_i     ({abort_i[h].valid, abort_i[h].cause}),
        .loses_line_i  (tx_status_i[Core].loses_line),
        .probe_thread_i(probe_thread),
        .undecided_i   (undecided),
        .waiting_i     (waiting),
        .open_i        (open),
        .committed_i   (committed),
        .thread_o      (running[h]),
        .event_o       (hart_events[h]),
        .conflict_o    (conflicts[h]),
        .predicts_i    (predicts),
        .has_room_i    (has_room[h]),
        .note_o        (notes[h])
    );
  end

  for (genvar c = 0; c < Cores; c++) begin : g_core
    localparam int Second = Harts - Cores + c;  // the core's last hart, which may be its only one

    txc_l1_pkg::op_result_t own;

    assign held_o[c] = held_i[c] && !intercepts[c] && !intercepts[Second];
    assign own = results[c].done ? results[c] : results[Second];
    assign op_result_o[c] = own.done ? own : op_result_i[c];
  end

  for (genvar c = Cores; c < L1s; c++) begin : g_io
    assign held_o[c] = held_i[c];
    assign op_result_o[c] = op_result_i[c];
  end

  // ---- From harts to threads. A hart whose thread has moved on has nothing to report.

  thread_event_t events [Threads];
  maybe_thread_t winners[Threads];
  threads_t forfeits, beaten;

  always_comb begin
    events = '{default: '0};
    winners = '{default: '0};
    {forfeits, beaten} = '0;
    for (int h = 0; h < Harts; h++) begin
      events[index_t'(running[h])] |= hart_events[h];
      if (conflicts[h].forfeits) forfeits[index_t'(conflicts[h].forfeiter)] = 1'b1;
      if (conflicts[h].lost) begin
        beaten[index_t'(conflicts[h].loser)] = 1'b1;
        // A thread cannot lose to itself, though its old miss may probe it after it has migrated.
        if (conflicts[h].winner.id != conflicts[h].loser)
          winners[index_t'(conflicts[h].loser)] = conflicts[h].winner;
      end
    end
  end

  // ---- Threads

  threads_t asks, leaves, queued, writers, rival, awaited;
  maybe_thread_t rivals[Threads];
  prediction_t predicted, checked;
  position_t position;
  index_t candidate;
  logic hold, quiet, fetch, frees, serializes, predictor_idle;

  assign idle_o = !predicts || predictor_idle;
  assign rival  = threads_t'(rivals[candidate].valid) << index_t'(rivals[candidate].id);

  // Whom a thread that joins a queue waits for, besides those who are in it.
  always_comb begin
    awaited = '0;
    if (settings_i.policy == SchedSerializer) awaited = rival;
    if (predicts && settings_i.rivals) awaited = checked.valid ? writers : rival;
  end

  for (genvar t = 0; t < Threads; t++) begin : g_thread
    assign asks[t] = events[t].asks;

    txc_sched_thread u_thread (
        .clk_i,
        .rst_ni,
        .settings_i,
        .event_i    (events[t]),
        .forfeits_i (forfeits[t]),
        .beaten_i   (beaten[t]),
        .winner_i   (winners[t]),
        .undecided_o(undecided[t]),
        .open_o     (open[t]),
        .leaves_o   (leaves[t]),
        .rival_o    (rivals[t]),
        .decided_i  (candidate == index_t'(t) && (frees || serializes)),
        .committed_o(committed[t])
    );
  end

  txc_sched_decider #(
      .Threads(Threads)
  ) u_decider (
      .clk_i,
      .rst_ni,
      .settings_i,
      .asks_i      (asks),
      .thread_o    (candidate),
      .queued_i    (queued),
      .rivalled_i  (|(rival & open)),
      .frees_o     (frees),
      .serializes_o(serializes),
      .hold_o      (hold),
      .quiet_i     (quiet),
      .fetch_o     (fetch),
      .position_o  (position),
      .predicted_i (predicted),
      .checked_o   (checked),
      .written_i   (checked.valid && |(writers & open))
  );

  txc_shrink_predictor #(
      .Cfg(Cfg)
  ) u_predictor (
      .clk_i,
      .rst_ni,
      .settings_i,
      .notes_i(notes),
      .has_room_o(has_room),
      .idle_o(predictor_idle),
      .hold_i(hold),
      .quiet_o(quiet),
      .candidate_i(thread_id_t'(candidate)),
      .follows_abort_i(!committed[candidate]),
      .fetch_i(fetch),
      .position_i(position),
      .predicted_o(predicted),
      .writers_o(writers)
  );

  txc_sched_queue #(
      .Threads(Threads)
  ) u_queue (
      .clk_i,
      .rst_ni,
      .joins_i  (serializes),
      .joiner_i (candidate),
      .follows_i(settings_i.policy == SchedSerializer ? rivals[candidate] : '0),
      .awaits_i (awaited),
      .open_i   (open),
      .leaves_i (leaves),
      .queued_o (queued),
      .waiting_o(waiting)
  );

endmodule
