// The protocol's state outside the caches: a thread unit for each core, and what orders them.
module txc_threads
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores,
    localparam int   Harts = Cores * Cfg.harts
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,

    // Core units
    input core_req_t op_i[Cores],
    output admission_t admission_o[Cores],
    input logic [Cores-1:0] held_i,
    output logic [Cores-1:0] op_done_o,
    output status_e op_status_o[Cores],
    output word_t op_data_o[Cores],
    output logic [Cores-1:0] own_valid_o,
    output access_t own_access_o[Cores],
    output notice_t abort_o[Harts],
    output logic [Harts-1:0] in_tx_o,
    output logic shut_o,

    // Caches
    input  logic         [Cores-1:0] l1_ready_i,
    input  logic         [Cores-1:0] l1_taken_i,
    input  answer_t                  answer_i      [Cores],
    input  logic         [Cores-1:0] l1_empty_i,
    output thread_t                  threads_o     [Cores],
    input  progress_t                progress_i    [Cores],
    input  seer_query_t              seer_queries_i[Cores],
    output seer_answer_t             seer_answers_o[Cores],
    input  logic                     walking_i,
    output broadcast_t               broadcast_o,

    // Home
    input  abort_t fault_i,
    input  logic   home_deciding_i,
    input  logic   home_idle_i,
    output logic   home_defer_o,
    output logic   home_close_o,

    output logic idle_o
);

  if (Cfg.protocol == Dptm) begin : g_seer
    txc_dptm_seer #(
        .Cores(Cores)
    ) u_seer (
        .clk_i,
        .queries_i(seer_queries_i),
        .answers_o(seer_answers_o)
    );
  end else begin : g_no_seer
    logic unused;
    assign unused = ^{seer_queries_i[0], progress_i[0]};
    assign seer_answers_o = '{default: '0};
  end

  if (Cfg.protocol == Hmtx) begin : g_hmtx
    txc_hmtx_pkg::order_t orders[Cores];
    logic [Cores-1:0] order_valid, order_done, uncommitted, lingering;
    logic order_refused, abort_all, flight_reset;
    payload_t lcvid;
    cause_e cause;  // of the abort being broadcast
    txc_hmtx_pkg::epoch_t epoch;

    assign in_tx_o = '0;
    assign broadcast_o = '{lcvid: lcvid, abort_all: abort_all, flight_reset: flight_reset};

    for (genvar c = 0; c < Cores; c++) begin : g_thread
      assign threads_o[c] = '0;

      txc_hmtx_thread #(
          .Cfg (Cfg),
          .Core(c)
      ) u_thread (
          .clk_i,
          .rst_ni,
          .sla_i          (settings_i.sla),
          .op_i           (op_i[c]),
          .admission_o    (admission_o[c]),
          .held_i         (held_i[c]),
          .op_done_o      (op_done_o[c]),
          .op_status_o    (op_status_o[c]),
          .op_data_o      (op_data_o[c]),
          .own_valid_o    (own_valid_o[c]),
          .own_access_o   (own_access_o[c]),
          .l1_ready_i     (l1_ready_i[c]),
          .l1_taken_i     (l1_taken_i[c]),
          .answer_i       (answer_i[c]),
          .l1_empty_i     (l1_empty_i[c]),
          .abort_o        (abort_o[c]),
          .lcvid_i        (lcvid),
          .abort_i        (abort_all),
          .flight_reset_i (flight_reset),
          .cause_i        (cause),
          .epoch_i        (epoch),
          .order_valid_o  (order_valid[c]),
          .order_o        (orders[c]),
          .order_done_i   (order_done[c]),
          .order_refused_i(order_refused),
          .uncommitted_o  (uncommitted[c]),
          .lingering_o    (lingering[c])
      );
    end

    txc_hmtx_order #(
        .Cores  (Cores),
        .VidBits(Cfg.vid_bits)
    ) u_order (
        .order_valid_i  (order_valid),
        .order_i        (orders),
        .order_done_o   (order_done),
        .order_refused_o(order_refused),
        .uncommitted_i  (|uncommitted),
        .lingering_i    (|lingering),
        .drained_i      (&l1_empty_i && !walking_i),
        .cause_o        (cause),
        .epoch_o        (epoch),
        .lcvid_o        (lcvid),
        .abort_o        (abort_all),
        .flight_reset_o (flight_reset),
        .*
    );
  end else begin : g_single
    // With one thread to a transaction at most, there is nothing to order or to broadcast.
    logic unused_cores, unused_l1s, unused_home;
    assign unused_cores = ^{clk_i, rst_ni, settings_i};
    assign unused_l1s   = ^{l1_ready_i, l1_taken_i, answer_i[0]};
    assign unused_home  = ^{walking_i, fault_i, home_deciding_i, home_idle_i};

    if (txc_policy_pkg::is_best_effort(Cfg.protocol)) begin : g_best_effort
      logic [Cores-1:0] begins;
      era_t era_q;

      always_ff @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) era_q <= '0;
        else if (|begins) era_q <= era_q + 1'b1;
      end

      for (genvar c = 0; c < Cores; c++) begin : g_thread
        assign in_tx_o[c] = threads_o[c].phase != PhaseOutside;

        txc_besteffort_thread #(
            .Core(c)
        ) u_thread (
            .clk_i,
            .rst_ni,
            .op_i(op_i[c]),
            .admission_o(admission_o[c]),
            .held_i(held_i[c]),
            .op_done_o(op_done_o[c]),
            .op_status_o(op_status_o[c]),
            .op_data_o(op_data_o[c]),
            .abort_o(abort_o[c]),
            .l1_empty_i(l1_empty_i[c]),
            .thread_o(threads_o[c]),
            .progress_i(progress_i[c]),
            .era_i(era_q),
            .begins_o(begins[c])
        );
      end
    end else if (txc_policy_pkg::has_tokens(Cfg.protocol)) begin : g_tokens
      logic [Cores-1:0] calls, heard;
      logic signal;
      tag_t signalled;
      harts_t stopped[Cores];

      txc_token_calls #(
          .Cores(Cores)
      ) u_calls (
          .clk_i,
          .rst_ni,
          .calls_i(calls),
          .op_i,
          .heard_o(heard),
          .signal_o(signal),
          .signalled_o(signalled),
          .stopped_o(stopped)
      );

      for (genvar c = 0; c < Cores; c++) begin : g_thread
        token_thread_t thread;
        notice_t notices[Cfg.harts];
        logic [Cfg.harts-1:0] in_tx;

        assign threads_o[c] = thread_t'(thread);
        for (genvar h = 0; h < Cfg.harts; h++) begin : g_hart
          assign abort_o[c+h*Cores] = notices[h];
          assign in_tx_o[c+h*Cores] = in_tx[h];
        end

        txc_token_thread #(
            .Cfg(Cfg)
        ) u_thread (
            .clk_i,
            .rst_ni,
            .op_i(op_i[c]),
            .admission_o(admission_o[c]),
            .held_i(held_i[c]),
            .op_done_o(op_done_o[c]),
            .op_status_o(op_status_o[c]),
            .op_data_o(op_data_o[c]),
            .abort_o(notices),
            .in_tx_o(in_tx),
            .l1_empty_i(l1_empty_i[c]),
            .thread_o(thread),
            .progress_i(progress_i[c]),
            .calls_o(calls[c]),
            .heard_i(heard[c]),
            .signal_i(signal),
            .signalled_i(signalled),
            .stopped_i(stopped[c])
        );
      end
    end else begin : g_plain
      // No transactions: whatever is not a memory operation is refused.
      assign op_done_o = held_i & l1_empty_i;
      assign in_tx_o   = '0;

      for (genvar c = 0; c < Cores; c++) begin : g_thread
        assign op_status_o[c] = StatusError;
        assign admission_o[c] = '{admitted: op_i[c].op != OpPeek, op: op_i[c].op, payload: '0};
        assign {op_data_o[c], abort_o[c], threads_o[c]} = '0;
      end
    end

    assign own_access_o = '{default: access_t'(0)};
    assign {own_valid_o, shut_o, broadcast_o, home_defer_o, home_close_o} = '0;

    assign idle_o = 1'b1;
  end

endmodule
