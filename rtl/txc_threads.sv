// The protocol's state outside the caches: a thread unit for each core, and what orders them.
module txc_threads
  import txc_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Cores = Cfg.cores
) (
    input logic clk_i,
    input logic rst_ni,

    // Core units
    input  logic     [Cores-1:0] op_valid_i,
    input  op_e                  op_i       [Cores],
    input  word_t                operand_i  [Cores],
    output logic     [Cores-1:0] op_done_o,
    output status_e              op_status_o[Cores],
    output payload_t             payload_o  [Cores],
    output abort_t               abort_o    [Cores],
    output logic     [Cores-1:0] expired_o,
    output logic                 shut_o,

    // Caches
    input  logic       [Cores-1:0] performed_i,
    input  logic       [Cores-1:0] l1_empty_i,
    input  logic                   walking_i,
    output broadcast_t             broadcast_o,

    // Home
    input  abort_t fault_i,
    input  logic   home_deciding_i,
    input  logic   home_idle_i,
    output logic   home_defer_o,
    output logic   home_close_o,

    output logic idle_o
);

  cause_e cause;  // of the abort being broadcast

  if (Cfg.protocol == Hmtx) begin : g_hmtx
    txc_hmtx_pkg::order_t orders[Cores];
    logic [Cores-1:0] order_valid, order_done, uncommitted, lingering;
    logic order_refused, abort_all, flight_reset;
    payload_t lcvid;

    assign broadcast_o = '{lcvid: lcvid, abort_all: abort_all, flight_reset: flight_reset};

    for (genvar c = 0; c < Cores; c++) begin : g_thread
      txc_hmtx_thread #(
          .VidBits(Cfg.vid_bits)
      ) u_thread (
          .clk_i,
          .rst_ni,
          .op_valid_i     (op_valid_i[c]),
          .op_i           (op_i[c]),
          .operand_i      (operand_i[c]),
          .op_done_o      (op_done_o[c]),
          .op_status_o    (op_status_o[c]),
          .accessed_i     (performed_i[c]),
          .l1_empty_i     (l1_empty_i[c]),
          .vid_o          (payload_o[c]),
          .expired_o      (expired_o[c]),
          .abort_o        (abort_o[c]),
          .lcvid_i        (lcvid),
          .abort_i        (abort_all),
          .flight_reset_i (flight_reset),
          .cause_i        (cause),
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
        .recovering_o   (shut_o),
        .lcvid_o        (lcvid),
        .abort_o        (abort_all),
        .flight_reset_o (flight_reset),
        .*
    );
  end else begin : g_plain
    // No transactions: whatever is not a memory operation is refused.
    logic unused_cores, unused_home;
    assign unused_cores = ^{clk_i, rst_ni, op_i[0], operand_i[0], performed_i, l1_empty_i};
    assign unused_home  = ^{cause, walking_i, fault_i, home_deciding_i, home_idle_i};

    for (genvar c = 0; c < Cores; c++) begin : g_thread
      assign op_status_o[c] = StatusError;
      assign payload_o[c] = '0;
      assign abort_o[c] = '0;
    end

    assign op_done_o = op_valid_i;
    assign {expired_o, shut_o, broadcast_o, home_defer_o, home_close_o} = '0;
    assign cause = CauseOther;
    assign idle_o = 1'b1;
  end

endmodule
