// A thread unit for each core, and the interrupts by which their handlers signal and stop each
// other.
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
    output admission_t admission_o[Cores],
    input logic [Cores-1:0] held_i,
    output op_result_t op_result_o[Cores],
    output notice_t abort_o[Cores*Cfg.harts],
    output logic [Cores*Cfg.harts-1:0] in_tx_o,

    // L1s
    input l1_status_t l1_i[Cores],
    output thread_t threads_o[Cores],
    input tx_status_t tx_status_i[Cores]
);

  logic [Cores-1:0] ipi_valid, ipi_taken;
  logic signal;
  tx_tag_t signalled;
  harts_t stopped[Cores];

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
        .op_done_o(op_result_o[c].done),
        .op_status_o(op_result_o[c].status),
        .op_data_o(op_result_o[c].data),
        .abort_o(notices),
        .in_tx_o(in_tx),
        .l1_empty_i(l1_i[c].empty),
        .thread_o(thread),
        .tx_status_i(tx_status_i[c]),
        .ipi_valid_o(ipi_valid[c]),
        .ipi_taken_i(ipi_taken[c]),
        .signal_i(signal),
        .signalled_i(signalled),
        .stopped_i(stopped[c])
    );
  end

endmodule
