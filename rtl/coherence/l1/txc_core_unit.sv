// The core port. A well-formed memory operation goes straight to the L1, if the protocol's thread
// unit admits it. This unit holds any other operation, and takes no new request, until the thread
// unit has answered the held operation or has injected it into the L1.
module txc_core_unit
  import txc_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg  // the parameters of txc_top
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    // Core
    input  logic      req_valid_i,  // the core offers a request
    output logic      req_ready_o,  // the port can take a request
    input  core_req_t req_i,        // the request
    output logic      rsp_valid_o,  // a response, for this cycle only
    output core_rsp_t rsp_o,        // the response

    // L1
    output logic    access_valid_o,  // the L1 must take `access_o`; set only while it has room
    input  logic    access_ready_i,  // the L1's access queue has room
    output access_t access_o,  // the core's request, or the thread unit's injection
    input  answer_t answer_i,  // the access that leaves the L1's data stage
    output harts_t barrier_o,  // the hart whose held operation is being answered

    // Thread unit
    output core_req_t  op_o,         // the held operation, or the one at the port if none is held
    input  admission_t admission_i,  // whether, and as what, the request may enter the L1
    output logic       held_o,       // `op_o` waits for the thread unit
    input  op_result_t op_result_i,  // the thread unit's answer to the held operation
    input  injection_t injection_i,  // an access from the thread unit, while an operation is held

    input  logic stall_i,  // take no request
    output logic idle_o    // no operation is held or being answered
);

  logic answered_q, accepted, executable, for_l1, sent_on, l1_responds;
  core_req_t held_q;
  core_rsp_t rsp_q;

  assign req_ready_o = access_ready_i && !held_o && !stall_i;
  assign accepted = req_valid_i && req_ready_o;
  assign executable = is_well_formed(req_i) || txc_policy_pkg::executes(Cfg, req_i.op);
  assign for_l1 = admission_i.admitted && executable;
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
