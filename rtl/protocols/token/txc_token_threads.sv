// A thread unit for each core, and the means by which their handlers signal, stop and wait for
// each other.
module txc_token_threads
  import txc_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,
    input logic rst_ni,

    // Core units
    input core_req_t op_i[Cores],
    input logic [Cores-1:0] offered_i,
    output admission_t admission_o[Cores],
    output injection_t injection_o[Cores],
    input logic [Cores-1:0] held_i,
    output op_result_t op_result_o[Cores],
    output notice_t abort_o[Cores*Cfg.harts],
    output logic [Cores*Cfg.harts-1:0] in_tx_o,

    // L1s
    input l1_status_t l1_i[Cores],
    input logic [Cores-1:0] l1_taken_i,
    input answer_t answer_i[Cores],
    output thread_t threads_o[Cores],
    input tx_status_t tx_status_i[Cores],

    output logic busy_o
);

  logic [Cores-1:0] ipi_valid, ipi_taken;
  logic signal;
  tx_tag_t signalled;
  harts_t stopped[Cores], guarded[Cores];
  line_addr_t guarded_line;

  txc_token_ipi #(
      .Cores(Cores)
  ) u_ipi (
      .clk_i,
      .rst_ni,
      .valid_i(ipi_valid),
      .op_i,
      .taken_o(ipi_taken),
      .signal_o(signal),
      .signalled_o(signalled),
      .stopped_o(stopped),
      .guarded_o(guarded),
      .guarded_line_o(guarded_line)
  );

  // An OpLogSync waits for a round that starts after it. A round ends once each core's log has been
  // seen with nothing left to write. Until then, that core's port takes no more operations.
  logic [Cores-1:0] sync_valid, written, syncing_q, behind_q;

  assign busy_o = !(&written);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {syncing_q, behind_q} <= '0;
    else if (behind_q != '0) behind_q <= behind_q & ~written;
    else if (syncing_q != '0) syncing_q <= syncing_q & ~sync_valid;
    else if (sync_valid != '0) {syncing_q, behind_q} <= {sync_valid, ~written};
  end

  for (genvar c = 0; c < Cores; c++) begin : g_thread
    // DMA takes no tokens, and must be able to pass while a handler holds the programs back.
    localparam logic IsIo = txc_io_pkg::has_io_l1(Cfg) && c == Cores - 1;

    token_thread_t thread;
    notice_t notices[Cfg.harts];
    logic [Cfg.harts-1:0] in_tx;

    assign threads_o[c] = thread_t'(thread);
    for (genvar h = 0; h < Cfg.harts; h++) begin : g_hart
      assign abort_o[c+h*Cores] = notices[h];
      assign in_tx_o[c+h*Cores] = in_tx[h];
    end

    txc_token_thread #(
        .Cfg (Cfg),
        .Logs(!IsIo)
    ) u_thread (
        .clk_i,
        .rst_ni,
        .op_i(op_i[c]),
        .offered_i(offered_i[c]),
        .admission_o(admission_o[c]),
        .injection_o(injection_o[c]),
        .held_i(held_i[c]),
        .op_done_o(op_result_o[c].done),
        .op_status_o(op_result_o[c].status),
        .op_data_o(op_result_o[c].data),
        .abort_o(notices),
        .in_tx_o(in_tx),
        .l1_i(l1_i[c]),
        .l1_taken_i(l1_taken_i[c]),
        .answer_i(answer_i[c]),
        .thread_o(thread),
        .tx_status_i(tx_status_i[c]),
        .ipi_valid_o(ipi_valid[c]),
        .ipi_taken_i(ipi_taken[c]),
        .signal_i(signal),
        .signalled_i(signalled),
        .stopped_i(IsIo ? '0 : stopped[c]),
        .guarded_i(IsIo ? '0 : guarded[c]),
        .guarded_line_i(guarded_line),
        .sync_valid_o(sync_valid[c]),
        .synced_i(syncing_q[c] && behind_q == '0),
        .hurries_i(behind_q[c]),
        .written_o(written[c])
    );
  end

endmodule
