// A thread unit for each core, and the clock that gives transactions their timestamps.
module txc_besteffort_threads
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

  logic [Cores-1:0] begins;
  tx_time_t now_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) now_q <= '0;
    else if (|begins) now_q <= now_q + 1'b1;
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
        .op_done_o(op_result_o[c].done),
        .op_status_o(op_result_o[c].status),
        .op_data_o(op_result_o[c].data),
        .abort_o(abort_o[c]),
        .l1_empty_i(l1_i[c].empty),
        .thread_o(threads_o[c]),
        .tx_status_i(tx_status_i[c]),
        .now_i(now_q),
        .begins_o(begins[c])
    );
  end

endmodule
