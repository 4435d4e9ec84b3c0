// The core port. A well-formed memory operation goes straight to the L1, if the protocol's thread
// unit admits it. Any other operation is held, and the port with it, until that unit has answered it
// or sent it on to the L1 after all.
module txc_core_unit
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg
) (
    input logic clk_i,
    input logic rst_ni,

    // Core
    input  logic      req_valid_i,
    output logic      req_ready_o,
    input  core_req_t req_i,
    output logic      rsp_valid_o,
    output core_rsp_t rsp_o,

    // L1
    output logic    access_valid_o,
    input  logic    access_ready_i,
    output access_t access_o,
    input  answer_t answer_i,
    output harts_t barrier_o,  // these harts have just passed one

    // Thread unit
    output core_req_t  op_o,         // the operation held, or else the one at the port
    input  admission_t admission_i,
    output logic       held_o,
    input  op_result_t op_result_i,
    input  injection_t injection_i,  // only while an operation is held

    input  logic shut_i,
    output logic idle_o
);

  logic answered_q, accepted, for_l1, sent_on, l1_responds;
  core_req_t held_q;
  core_rsp_t rsp_q;

  assign req_ready_o = access_ready_i && !held_o && !shut_i;
  assign accepted = req_valid_i && req_ready_o;
  assign for_l1 = admission_i.admitted && (is_well_formed(
      req_i
  ) || txc_policy_pkg::executes(
      Cfg, req_i.op
  ));
  assign sent_on = injection_i.valid && !injection_i.access.internal;
  assign op_o = held_o ? held_q : req_i;

  assign access_valid_o = injection_i.valid || (accepted && for_l1);

  always_comb begin
    access_o = '{internal: 1'b0, payload: admission_i.payload, req: req_i};
    access_o.req.op = admission_i.op;
    if (injection_i.valid) access_o = injection_i.access;
  end

  assign l1_responds = answer_i.valid && !answer_i.access.internal;
  assign rsp_valid_o = answered_q || l1_responds;
  assign rsp_o = answered_q ? rsp_q : answer_i.rsp;
  assign barrier_o = answered_q ? harts_t'(1) << held_q.hart : '0;  // held_q has no reset
  assign idle_o = !held_o && !answered_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_o     <= 1'b0;
      answered_q <= 1'b0;
    end else begin
      held_o     <= held_o ? !op_result_i.done && !sent_on : accepted && !for_l1;
      answered_q <= op_result_i.done;
    end
  end

  always_ff @(posedge clk_i) begin
    if (accepted && !for_l1) held_q <= req_i;
    if (op_result_i.done)
      rsp_q <= '{
          id: held_q.id,
          status: op_result_i.status,
          needs_sla: 1'b0,
          took_token: 1'b0,
          unreserved: 1'b0,
          data: op_result_i.data
      };
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_response_a_cycle : assert (!(answered_q && l1_responds));
  end
`endif

endmodule
