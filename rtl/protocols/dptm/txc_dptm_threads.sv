// The baseline's thread units, Seer, and the update broadcast.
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
    input stale_query_t stale_queries_i[Cores],
    output stale_answer_t stale_answers_o[Cores]
);

  txc_besteffort_threads #(.Cfg(Cfg)) u_baseline (.*);

  logic [Cores-1:0] known, offered;
  line_data_t latest[Cores];
  line_addr_t offered_addr;
  update_t update;

  txc_dptm_seer #(
      .Cores(Cores)
  ) u_seer (
      .clk_i,
      .queries_i(stale_queries_i),
      .known_o(known),
      .data_o(latest)
  );

  txc_dptm_broadcast #(
      .Cores(Cores)
  ) u_broadcast (
      .clk_i,
      .rst_ni,
      .queries_i(stale_queries_i),
      .offered_o(offered),
      .addr_o(offered_addr),
      .update_o(update)
  );

  for (genvar c = 0; c < Cores; c++) begin : g_answer
    assign stale_answers_o[c] = '{
            known: known[c],
            data: latest[c],
            offered: offered[c],
            offered_addr: offered_addr,
            update: update
        };
  end

endmodule
