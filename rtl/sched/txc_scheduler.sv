// The transaction scheduler: Shrink, or one of its rivals. docs/schedulers.md has the rules.
//
// It stands between the core units and the thread units, where it can keep back a begin. Its state
// belongs to software threads, so that a transaction which is switched out still counts.
module txc_scheduler
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores,
    localparam int   Harts = Cores * Cfg.harts
) (
    input logic clk_i,
    input logic rst_ni,

    input sched_settings_t settings_i,

    // Core units
    input  core_req_t                          op_i       [Cores],
    input  logic                   [Cores-1:0] held_i,
    output txc_l1_pkg::op_result_t             op_result_o[Cores],

    // Thread units
    output logic                   [Cores-1:0] held_o,
    input  txc_l1_pkg::op_result_t             op_result_i[Cores],
    input  logic                   [Harts-1:0] in_tx_i,
    input  notice_t                            abort_i    [Harts],

    // Caches
    input logic                  [Cores-1:0] l1_empty_i,
    input txc_l1_pkg::answer_t               answer_i       [Cores],
    input txc_tx_pkg::progress_t             progress_i     [Cores],
    input logic                  [Cores-1:0] requester_i,             // of the probe in progress
    input txc_tx_pkg::tx_info_t              probe_tx_info_i
);

  localparam int Threads = Cfg.sched_threads;

  typedef logic [Threads-1:0] threads_t;
  typedef logic [index_bits(Threads)-1:0] index_t;

  threads_t undecided, waiting;

  // ---- Harts

  logic [Harts-1:0] keeps;
  txc_l1_pkg::op_result_t results[Harts];
  thread_id_t running[Harts];
  thread_event_t hart_events[Harts];
  rival_event_t rival_events[Harts];
  maybe_thread_t taker;

  always_comb begin
    taker = '0;
    for (int c = 0; c < Cores; c++) if (requester_i[c]) taker = {1'b1, running[c]};
    if (probe_tx_info_i.by inside {txc_tx_pkg::ByPlain, txc_tx_pkg::ByRecall}) taker = '0;
  end

  for (genvar h = 0; h < Harts; h++) begin : g_hart
    localparam int Core = h % Cores;

    txc_sched_hart #(
        .Cfg   (Cfg),
        .Number(h)
    ) u_hart (
        .clk_i,
        .rst_ni,
        .op_i         (op_i[Core]),
        .ready_i      (held_i[Core] && l1_empty_i[Core]),
        .keeps_o      (keeps[h]),
        .op_done_o    (results[h].done),
        .op_status_o  (results[h].status),
        .op_data_o    (results[h].data),
        .executed_i   (op_result_o[Core].done && op_result_o[Core].status == StatusOk),
        .in_tx_i      (in_tx_i[h]),
        .pending_i    ({abort_i[h].valid, abort_i[h].cause}),
        .answer_i     (answer_i[Core]),
        .loses_line_i (progress_i[Core].loses_line),
        .taker_i      (taker),
        .undecided_i  (undecided),
        .waiting_i    (waiting),
        .thread_o     (running[h]),
        .event_o      (hart_events[h]),
        .rival_event_o(rival_events[h])
    );
  end

  for (genvar c = 0; c < Cores; c++) begin : g_core
    localparam int Second = Harts - Cores + c;  // or the first again, if the core has one hart

    assign held_o[c] = held_i[c] && !keeps[c] && !keeps[Second];
    assign op_result_o[c] = results[c].done ? results[c] :
 results[Second].done ? results[Second] : op_result_i[c];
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
      if (rival_events[h].forfeits) forfeits[index_t'(rival_events[h].forfeiter)] = 1'b1;
      if (rival_events[h].beats) begin
        beaten[index_t'(rival_events[h].loser)] = 1'b1;
        // A miss may outlive its attempt, and then meet the same thread on another core.
        if (rival_events[h].winner.id != rival_events[h].loser)
          winners[index_t'(rival_events[h].loser)] = rival_events[h].winner;
      end
    end
  end

  // ---- Threads

  threads_t asks, open, leaves, queued, writers;
  maybe_thread_t rivals[Threads];
  suspect_t predicted[Threads], suspect;
  position_t position;
  index_t judged;
  logic fetch, frees, serializes;

  for (genvar t = 0; t < Threads; t++) begin : g_thread
    assign asks[t] = events[t].asks;

    txc_sched_thread #(
        .Cfg(Cfg)
    ) u_thread (
        .clk_i,
        .rst_ni,
        .settings_i,
        .event_i         (events[t]),
        .forfeits_i      (forfeits[t]),
        .beaten_i        (beaten[t]),
        .winner_i        (winners[t]),
        .undecided_o     (undecided[t]),
        .open_o          (open[t]),
        .leaves_o        (leaves[t]),
        .rival_o         (rivals[t]),
        .judged_i        (judged == index_t'(t) && (frees || serializes)),
        .fetch_i         (judged == index_t'(t) && fetch),
        .position_i      (position),
        .predicted_o     (predicted[t]),
        .suspect_i       (suspect),
        .writes_suspect_o(writers[t])
    );
  end

  txc_sched_judge #(
      .Threads(Threads)
  ) u_judge (
      .clk_i,
      .rst_ni,
      .settings_i,
      .asks_i      (asks),
      .thread_o    (judged),
      .queued_i    (queued),
      .frees_o     (frees),
      .serializes_o(serializes),
      .fetch_o     (fetch),
      .position_o  (position),
      .predicted_i (predicted[judged]),
      .suspect_o   (suspect),
      .written_i   (|writers)
  );

  txc_sched_queue #(
      .Threads(Threads)
  ) u_queue (
      .clk_i,
      .rst_ni,
      .joins_i  (serializes),
      .joiner_i (judged),
      .follows_i(settings_i.policy == SchedSerializer ? rivals[judged] : '0),
      .open_i   (open),
      .leaves_i (leaves),
      .queued_o (queued),
      .waiting_o(waiting)
  );

endmodule
