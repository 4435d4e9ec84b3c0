// With no transactions, a thread unit has nothing to do but to refuse what needs them.
module txc_moesi_threads
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores
) (
    // Core units
    input core_req_t op_i[Cores],
    output admission_t admission_o[Cores],
    input logic [Cores-1:0] held_i,
    output op_result_t op_result_o[Cores],

    // L1s
    input l1_status_t l1_i[Cores]
);

  for (genvar c = 0; c < Cores; c++) begin : g_thread
    assign admission_o[c] = '{
            deferred: 1'b0,
            admitted: op_i[c].op != OpPeek,
            op: op_i[c].op,
            payload: '0
        };
    assign op_result_o[c] = '{
            done: held_i[c] && l1_i[c].empty,
            status: op_i[c].op == OpIrrevocable ? StatusOk : StatusError,
            data: '0
        };
  end

endmodule
