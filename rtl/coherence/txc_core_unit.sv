// The core port. Well-formed memory operations go straight to the L1. Any other operation is held
// until the L1 has answered all earlier ones, and then goes to the protocol's thread unit, which
// refuses what it does not know.
module txc_core_unit
  import txc_pkg::*;
  import txc_l1_pkg::*;
(
    input logic clk_i,
    input logic rst_ni,

    // Core
    input  logic      req_valid_i,
    output logic      req_ready_o,
    input  core_req_t req_i,
    output logic      rsp_valid_o,
    output core_rsp_t rsp_o,

    // L1
    output logic      access_valid_o,
    input  logic      access_ready_i,
    output access_t   access_o,
    input  logic      l1_rsp_valid_i,
    input  core_rsp_t l1_rsp_i,
    input  logic      l1_empty_i,

    // Thread unit
    output logic     op_valid_o,
    output op_e      op_o,
    output word_t    operand_o,
    input  logic     op_done_i,
    input  status_e  op_status_i,
    input  payload_t payload_i,
    input  logic     aborted_i,
    input  logic     expired_i,

    input  logic shut_i,
    output logic idle_o
);

  logic held_q, answered_q, accepted, aligned, allowed, for_l1;
  logic [7:0] id_q;
  status_e status_q;

  assign req_ready_o = access_ready_i && !held_q && !shut_i;
  assign accepted = req_valid_i && req_ready_o;

  assign aligned = (req_i.addr[2:0] & ~(3'b111 << req_i.size)) == '0;
  assign allowed = is_access(req_i.op) && aligned && !expired_i;
  assign for_l1 = !aborted_i && (allowed || is_maintenance(req_i.op));

  assign access_valid_o = accepted && for_l1;
  assign access_o = '{payload: payload_i, req: req_i};

  assign op_valid_o = held_q && l1_empty_i;
  assign rsp_valid_o = answered_q || l1_rsp_valid_i;
  assign rsp_o = answered_q ? '{id: id_q, status: status_q, data: '0} : l1_rsp_i;
  assign idle_o = !held_q && !answered_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q     <= 1'b0;
      answered_q <= 1'b0;
    end else begin
      held_q     <= held_q ? !op_done_i : accepted && !for_l1;
      answered_q <= op_done_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (accepted && !for_l1) begin
      id_q      <= req_i.id;
      op_o      <= req_i.op;
      operand_o <= req_i.data;
    end
    if (op_done_i) status_q <= op_status_i;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_response_a_cycle : assert (!(answered_q && l1_rsp_valid_i));
  end
`endif

endmodule
