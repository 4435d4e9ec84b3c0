// The core port. A well-formed memory operation goes straight to the L1, if the protocol's thread
// unit admits it. This unit holds any other operation, and takes no new request, until the thread
// unit has answered the held operation or has injected it into the L1.
//
// An access to a device is held too. The thread unit sees it as an OpIrrevocable, which waits for
// the core's earlier accesses and aborts its transaction. Only if that succeeds does the access go on.
module txc_core_unit
  import txc_pkg::*;
  import txc_l1_pkg::*;
  import txc_io_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,  // the parameters of txc_top
    parameter device_map_t DeviceMap = default_device_map(),  // the addresses that are not cached
    parameter logic ReachesDevices = 1'b1  // otherwise an access to a device is an error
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
    input  injection_t injection_i,  // an access from the thread unit, while the port takes none

    // Device port
    output logic           device_valid_o,  // `device_req_o` is for a device, and may go ahead
    output core_req_t      device_req_o,    // the held operation
    input  device_result_t device_result_i, // its outcome

    input  logic stall_i,  // take no request
    output logic idle_o    // no operation is held or being answered
);

  function automatic logic is_device(line_addr_t line);
    is_device = 1'b0;
    for (int r = 0; r < Cfg.device_ranges; r++)
    is_device |= line >= line_of(DeviceMap[r].first) && line <= line_of(DeviceMap[r].last);
  endfunction

  logic answered_q, accepted, executable, for_l1, sent_on, l1_responds;
  logic for_device, for_device_q, device_takes_it, goes_to_device;
  core_req_t  held_q;
  core_rsp_t  rsp_q;
  op_result_t result;

  assign req_ready_o = access_ready_i && !held_o && !device_valid_o && !admission_i.deferred &&
      !stall_i;
  assign accepted = req_valid_i && req_ready_o;
  assign executable = is_well_formed(req_i) || txc_policy_pkg::executes(Cfg, req_i.op);
  assign for_device = is_access(
      req_i.op
  ) && is_well_formed(
      req_i
  ) && is_device(
      line_of(req_i.addr)
  );
  assign for_l1 = admission_i.admitted && executable && !for_device;
  assign sent_on = injection_i.valid && !injection_i.access.internal;

  always_comb begin
    op_o = held_o ? held_q : req_i;
    if (held_o && for_device_q) op_o.op = OpIrrevocable;
  end

  assign device_req_o = held_q;
  assign device_takes_it = ReachesDevices && (held_q.op == OpLoad || is_store(held_q.op));

  always_comb begin
    result = op_result_i;
    goes_to_device = 1'b0;
    if (op_result_i.done && op_result_i.status == StatusOk && for_device_q) begin
      goes_to_device = device_takes_it;
      result = '{done: !device_takes_it, status: StatusError, data: '0};
    end else if (device_result_i.done) begin
      result = '{done: 1'b1, status: StatusOk, data: device_result_i.data};
      if (device_result_i.error) result.status = StatusError;
    end
  end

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
  assign idle_o = !held_o && !device_valid_o && !answered_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_o         <= 1'b0;
      answered_q     <= 1'b0;
      for_device_q   <= 1'b0;
      device_valid_o <= 1'b0;
    end else begin
      held_o     <= held_o ? !op_result_i.done && !sent_on : accepted && !for_l1;
      answered_q <= result.done;
      if (accepted) for_device_q <= for_device;
      device_valid_o <= for_device_q && (goes_to_device || (device_valid_o && !result.done));
    end
  end

  always_ff @(posedge clk_i) begin
    if (accepted && !for_l1) held_q <= req_i;
    if (result.done)
      rsp_q <= '{
          id: held_q.id,
          status: result.status,
          needs_sla: 1'b0,
          took_token: 1'b0,
          unreserved: 1'b0,
          data: result.data
      };
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_access_a_cycle : assert (!(accepted && injection_i.valid));
    one_response_a_cycle : assert (!(answered_q && l1_responds));
  end
`endif

endmodule
