// The socket for a protocol's state outside the caches: a thread unit for each core, and whatever
// the thread units share. A protocol fills it with txc_FOLDER_threads, which has any of these
// ports.
module txc_threads
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    localparam int Cores = Cfg.cores,
    localparam int Harts = Cores * Cfg.harts
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input settings_t settings_i,  // the run-time settings

    // Core units
    input core_req_t op_i[Cores],  // the held operation, or the one at the port if none is held
    input logic [Cores-1:0] offered_i,  // `op_i` is at the port, which may take it in this cycle
    output admission_t admission_o[Cores],  // whether the operation at the port may enter the L1
    input logic [Cores-1:0] held_i,  // `op_i` waits for the thread unit
    output op_result_t op_result_o[Cores],  // the answer to the held operation
    output injection_t injection_o[Cores],  // an access for the L1, while the port takes none
    output notice_t abort_o[Harts],  // the abort that each hart has yet to acknowledge
    output logic [Harts-1:0] in_tx_o,  // the harts that have a single-thread transaction open
    output logic stall_ports_o,  // no core port may take a request

    // L1s
    input l1_status_t l1_i[Cores],  // whether each L1 has room, is empty, or is walking its tags
    input logic [Cores-1:0] l1_taken_i,  // the L1 takes an access in this cycle
    input answer_t answer_i[Cores],  // the access that leaves the data stage
    output thread_t threads_o[Cores],  // the transaction's state, for the L1's rules
    input tx_status_t tx_status_i[Cores],  // what has happened to the transaction in the L1
    input stale_query_t stale_queries_i[Cores],  // stores, and reads of stale lines
    output stale_answer_t stale_answers_o[Cores],  // newer data for stale lines
    output broadcast_t broadcast_o,  // commits and aborts that reach every cache at once

    // Home
    input home_status_t home_i,  // whether it is safe to broadcast
    input abort_t fault_i,  // home has found that all transactions must abort
    output home_control_t home_o,  // holds home back until it is safe to broadcast

    output logic busy_o  // an abort is still being carried out, or a log written
);

  // [[[cog sv.plugs("threads") ]]]
  if (Cfg.protocol == Moesi) begin : g_moesi
    txc_moesi_threads #(.Cfg(Cfg)) u_plug (.*);
    assign injection_o = '{default: injection_t'(0)};
    assign abort_o = '{default: notice_t'(0)};
    assign in_tx_o = '0;
    assign stall_ports_o = '0;
    assign threads_o = '{default: thread_t'(0)};
    assign stale_answers_o = '{default: stale_answer_t'(0)};
    assign broadcast_o = '0;
    assign home_o = '0;
    assign busy_o = '0;
  end else if (Cfg.protocol == Hmtx) begin : g_hmtx
    txc_hmtx_threads #(.Cfg(Cfg)) u_plug (.*);
    assign in_tx_o = '0;
    assign threads_o = '{default: thread_t'(0)};
    assign stale_answers_o = '{default: stale_answer_t'(0)};
  end else if (Cfg.protocol inside {BestEffort, Rtm}) begin : g_besteffort
    txc_besteffort_threads #(.Cfg(Cfg)) u_plug (.*);
    assign injection_o = '{default: injection_t'(0)};
    assign stall_ports_o = '0;
    assign stale_answers_o = '{default: stale_answer_t'(0)};
    assign broadcast_o = '0;
    assign home_o = '0;
    assign busy_o = '0;
  end else if (Cfg.protocol == Dptm) begin : g_dptm
    txc_dptm_threads #(.Cfg(Cfg)) u_plug (.*);
    assign injection_o = '{default: injection_t'(0)};
    assign stall_ports_o = '0;
    assign broadcast_o = '0;
    assign home_o = '0;
    assign busy_o = '0;
  end else if (Cfg.protocol inside {TokenTm, LiteTm}) begin : g_token
    txc_token_threads #(.Cfg(Cfg)) u_plug (.*);
    assign stall_ports_o = '0;
    assign stale_answers_o = '{default: stale_answer_t'(0)};
    assign broadcast_o = '0;
    assign home_o = '0;
  end
  // [[[end]]]

endmodule
