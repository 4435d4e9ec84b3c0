// A thread unit for each core, and the unit that orders their commits and aborts.
module txc_hmtx_threads
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_l1_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,
    input logic rst_ni,

    input settings_t settings_i,

    // Core units
    input core_req_t op_i[Cores],
    output admission_t admission_o[Cores],
    input logic [Cores-1:0] held_i,
    output op_result_t op_result_o[Cores],
    output injection_t injection_o[Cores],
    output notice_t abort_o[Cores*Cfg.harts],
    output logic stall_ports_o,

    // L1s
    input l1_status_t l1_i[Cores],
    input logic [Cores-1:0] l1_taken_i,
    input answer_t answer_i[Cores],
    output broadcast_t broadcast_o,

    // Home
    input home_status_t home_i,
    input abort_t fault_i,
    output home_control_t home_o,
    output logic busy_o
);

  command_t commands[Cores];
  logic [Cores-1:0] command_valid, command_done, uncommitted, speculating, drained;
  logic command_refused, abort_all, flight_reset, idle, defer, close;
  vid_t   lcvid;
  cause_e cause;  // the cause of the current abort, or of the last one
  epoch_t epoch;

  assign broadcast_o = '{lcvid: lcvid, abort_all: abort_all, flight_reset: flight_reset};
  assign home_o = '{defer: defer, close: close};
  assign busy_o = !idle;

  for (genvar c = 0; c < Cores; c++) begin : g_thread
    assign drained[c] = l1_i[c].empty && !l1_i[c].walking;

    txc_hmtx_thread #(
        .Cfg (Cfg),
        .Core(c)
    ) u_thread (
        .clk_i,
        .rst_ni,
        .sla_i(settings_i.sla),
        .op_i(op_i[c]),
        .admission_o(admission_o[c]),
        .held_i(held_i[c]),
        .op_done_o(op_result_o[c].done),
        .op_status_o(op_result_o[c].status),
        .op_data_o(op_result_o[c].data),
        .own_valid_o(injection_o[c].valid),
        .own_access_o(injection_o[c].access),
        .l1_ready_i(l1_i[c].ready),
        .l1_taken_i(l1_taken_i[c]),
        .answer_i(answer_i[c]),
        .l1_empty_i(l1_i[c].empty),
        .abort_o(abort_o[c]),
        .lcvid_i(lcvid),
        .abort_i(abort_all),
        .flight_reset_i(flight_reset),
        .cause_i(cause),
        .epoch_i(epoch),
        .command_valid_o(command_valid[c]),
        .command_o(commands[c]),
        .command_done_i(command_done[c]),
        .command_refused_i(command_refused),
        .uncommitted_o(uncommitted[c]),
        .speculating_o(speculating[c])
    );
  end

  txc_hmtx_order #(
      .Cores  (Cores),
      .VidBits(Cfg.vid_bits)
  ) u_order (
      .clk_i,
      .rst_ni,
      .command_valid_i(command_valid),
      .command_i(commands),
      .command_done_o(command_done),
      .command_refused_o(command_refused),
      .uncommitted_i(|uncommitted),
      .speculating_i(|speculating),
      .cause_o(cause),
      .epoch_o(epoch),
      .stall_ports_o,
      .fault_i,
      .home_deciding_i(home_i.deciding),
      .home_idle_i(home_i.idle),
      .home_defer_o(defer),
      .home_close_o(close),
      .drained_i(&drained && !home_i.walking),
      .lcvid_o(lcvid),
      .abort_o(abort_all),
      .flight_reset_o(flight_reset),
      .idle_o(idle)
  );

endmodule
