// The baseline's thread units, and Seer.
module txc_dptm_threads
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
    input tx_status_t tx_status_i[Cores],
    input seer_query_t seer_queries_i[Cores],
    output seer_answer_t seer_answers_o[Cores]
);

  txc_besteffort_threads #(.Cfg(Cfg)) u_baseline (.*);

  txc_dptm_seer #(
      .Cores(Cores)
  ) u_seer (
      .clk_i,
      .queries_i(seer_queries_i),
      .answers_o(seer_answers_o)
  );

endmodule
