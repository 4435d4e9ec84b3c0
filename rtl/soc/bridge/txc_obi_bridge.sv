// Puts a core's OBI data bus on a core port, one access at a time. Transactions and atomics, for
// which the core has no instructions, are registers and address aliases here.
//
// Any response but StatusOk is a bus error, which the core must take as a precise exception. The
// bridge then refuses everything until the handler has begun, as a core may still send the second
// half of a misaligned access.
module txc_obi_bridge
  import txc_pkg::*;
  import txc_bridge_pkg::*;
#(
    parameter txc_traits_pkg::traits_t Traits = '0,  // the protocol's, for software to read
    parameter logic [31:0] RamBase = 'h8000_0000,  // a multiple of 8 << RamBits
    parameter int RamBits = 27  // log2 of the distance between RAM's aliases
) (
    input logic clk_i,  // the clock
    input logic rst_ni,  // asynchronous reset, active low
    input logic [31:0] now_i,  // the cycles since reset, by which token handlers order events

    // Core
    input  obi_req_t obi_i,       // the core's request
    output obi_rsp_t obi_o,       // the grant, and the response
    output logic     abort_irq_o, // an interrupt, for a doomed transaction that makes no access

    // txc_top
    output logic      req_valid_o,  // a request is offered
    input  logic      req_ready_i,  // the port takes it
    output core_req_t req_o,        // the request
    input  logic      rsp_valid_i,  // a response
    input  core_rsp_t rsp_i,        // the response
    input  notice_t   abort_i,      // the pending abort
    output logic      invalidate_o  // the instruction cache must be emptied
);

  logic [15:0] depth_q;
  logic [ 7:0] attempts_q;
  logic [31:0] resume_pc_q, resume_sp_q, resume_fp_q, address_q;
  logic [31:0] granted_in_q, taken_in_q, answered_in_q;
  logic [$bits(mode_e)-1:0] mode_q;
  word_t data_q, expected_q, result_q;
  bridge_outcome_t outcome_q;
  logic in_handler_q, faulted_q;

  assign abort_irq_o = abort_i.valid;

  // ---- What the request is

  bridge_register_e register;
  alias_e atomic;
  logic is_register, escapes, in_software, begins, commits, commands, enters;

  assign is_register = obi_i.addr[31:11] == BridgeBase[31:11];
  assign register = bridge_register_e'(obi_i.addr[10:2]);
  assign atomic = obi_i.addr[31:RamBits+3] == RamBase[31:RamBits+3] ?
      alias_e'(obi_i.addr[RamBits+:3]) : AliasNone;
  assign escapes = in_handler_q || (mode_q & ModeEscape) != '0;
  assign in_software = (mode_q & ModeSoftware) != '0;
  assign begins = is_register && register == BridgeBegin;
  assign commits = is_register && register == BridgeCommit;
  assign commands = is_register && register == BridgeCommand;
  assign enters = is_register && register == BridgeEnter;

  // The bytes as an aligned access. Any other pattern needs the whole word.
  logic [1:0] size, offset;

  always_comb begin
    unique case (obi_i.be)
      4'b0001: {size, offset} = {2'd0, 2'd0};
      4'b0010: {size, offset} = {2'd0, 2'd1};
      4'b0100: {size, offset} = {2'd0, 2'd2};
      4'b1000: {size, offset} = {2'd0, 2'd3};
      4'b0011: {size, offset} = {2'd1, 2'd0};
      4'b1100: {size, offset} = {2'd1, 2'd2};
      default: {size, offset} = {2'd2, 2'd0};
    endcase
  end

  logic is_partial, illegal, trapped, refused, for_port;

  assign is_partial = size == 2'd2 && obi_i.be != '1;

  always_comb begin
    illegal = atomic != AliasNone && (obi_i.we || is_partial || atomic > AliasCas);
    if (is_register) illegal = obi_i.be != '1 || register > BridgeInvalidate;
    if (begins) illegal |= obi_i.we || depth_q == '1;
    if (commits) illegal |= obi_i.we || depth_q == '0;
    if (commands || enters) illegal |= !obi_i.we;
  end

  assign trapped = (mode_q & ModeTrapWrites) != '0 && !escapes && !is_register &&
      (obi_i.we || atomic != AliasNone);
  assign refused = illegal || trapped || (faulted_q && !enters);
  assign for_port = !refused && (!is_register || commands ||
      (!in_software && ((begins && depth_q == 16'd0) || (commits && depth_q == 16'd1))));

  bridge_command_t command;
  assign command = obi_i.wdata[$bits(bridge_command_t)-1:0];

  always_comb begin
    req_o = '0;
    req_o.intent = escapes ? IntentEscape : IntentFresh;
    req_o.size = size;
    req_o.addr = addr_t'({obi_i.addr[31:2], offset});
    if (commands) begin
      {req_o.intent, req_o.size, req_o.op} = command;
      {req_o.addr, req_o.data, req_o.expected} = {addr_t'(address_q), data_q, expected_q};
    end else if (is_register) begin
      {req_o.intent, req_o.op} = {IntentFresh, begins ? OpBegin : OpCommit};
    end else if (atomic != AliasNone) begin
      req_o.addr[RamBits+:3] = '0;
      {req_o.data[31:0], req_o.expected[31:0]} = {data_q[31:0], expected_q[31:0]};
      unique case (atomic)
        AliasSwap: req_o.op = OpSwap;
        AliasAdd:  req_o.op = OpAdd;
        AliasAnd:  req_o.op = OpAnd;
        AliasOr:   req_o.op = OpOr;
        AliasXor:  req_o.op = OpXor;
        default:   req_o.op = OpCas;
      endcase
    end else if (obi_i.we) begin
      req_o.op = is_partial ? OpStoreBytes : OpStore;
      req_o.data[31:0] = obi_i.wdata >> 8 * offset;
      if (is_partial) req_o.expected[3:0] = obi_i.be;
    end
  end

  // ---- The handshakes. A new request may start in the cycle of the last one's response.

  logic waits_q, answers_q, commands_q, responds, port_fault, free, granted;
  logic [1:0] offset_q;
  bridge_register_e register_q;
  logic [31:0] answer;

  assign responds = waits_q && rsp_valid_i;
  assign port_fault = responds && !commands_q && rsp_i.status != StatusOk;
  assign free = !waits_q || (responds && !port_fault);
  assign granted = obi_i.req && free && req_ready_i;
  assign req_valid_o = obi_i.req && free && for_port;

  assign obi_o = '{
          gnt: free && req_ready_i,
          rvalid: answers_q || responds,
          err: answers_q ? faulted_q : port_fault,
          rdata: answers_q ? answer : rsp_i.data[31:0] << 8 * offset_q
      };

  // ---- The registers. One is read in the cycle after its grant.

  logic performs, stores;
  bridge_notice_t pending;

  assign performs = granted && !refused;
  assign stores   = performs && is_register && obi_i.we;
  assign pending  = '{retry: abort_i.retry, cause: abort_i.cause, valid: abort_i.valid};

  always_comb begin
    unique case (register_q)
      BridgeBegin: answer = depth_q == 16'd1 ? 32'(BegunInSoftware) : 32'(BegunNested);
      BridgeCommit: answer = 32'(depth_q == 16'd0);
      BridgeDepth: answer = 32'(depth_q);
      BridgeResumePc: answer = resume_pc_q;
      BridgeResumeSp: answer = resume_sp_q;
      BridgeResumeFp: answer = resume_fp_q;
      BridgeAttempts: answer = 32'(attempts_q);
      BridgeMode: answer = 32'(mode_q);
      BridgeData: answer = data_q[31:0];
      BridgeExpected: answer = expected_q[31:0];
      BridgeOutcome: answer = 32'(outcome_q);
      BridgeResult: answer = result_q[31:0];
      BridgeResultHigh: answer = result_q[63:32];
      BridgeTaken: answer = Traits.has_tokens ? taken_in_q : '0;
      BridgeAnswered: answer = Traits.has_tokens ? answered_in_q : '0;
      BridgeNotice: answer = 32'(pending);
      BridgeTraits: answer = 32'(Traits);
      default: answer = '0;
    endcase
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {waits_q, answers_q, faulted_q, in_handler_q, invalidate_o} <= '0;
      {depth_q, mode_q} <= '0;
    end else begin
      waits_q <= granted ? for_port : waits_q && !responds;
      answers_q <= granted && !for_port;
      faulted_q <= granted ? refused : faulted_q || port_fault;
      invalidate_o <= stores && register == BridgeInvalidate;
      if (performs && enters) in_handler_q <= 1'b1;
      if (stores && register == BridgeLeave) in_handler_q <= 1'b0;
      if (stores && register == BridgeMode) mode_q <= obi_i.wdata[$bits(mode_e)-1:0];
      if (stores && register == BridgeDepth) depth_q <= obi_i.wdata[15:0];
      if (performs && begins) depth_q <= depth_q + 1'b1;
      if (performs && commits) depth_q <= depth_q - 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (granted) {commands_q, offset_q, register_q} <= {commands, offset, register};
    if (granted) granted_in_q <= now_i;
    if (performs && begins && depth_q == '0) attempts_q <= '0;
    if (responds && (commands_q || port_fault)) begin
      outcome_q <= {1'b0, rsp_i.unreserved, rsp_i.took_token, rsp_i.status};
      result_q <= rsp_i.data;
      {taken_in_q, answered_in_q} <= {granted_in_q, now_i};
    end
    if (granted && refused && !faulted_q) outcome_q <= {3'b100, illegal ? StatusError : StatusTrap};
    if (stores) begin
      unique case (register)
        BridgeResumePc:     if (depth_q == '0) resume_pc_q <= obi_i.wdata;
        BridgeResumeSp:     if (depth_q == '0) resume_sp_q <= obi_i.wdata;
        BridgeResumeFp:     if (depth_q == '0) resume_fp_q <= obi_i.wdata;
        BridgeAttempts:     attempts_q <= obi_i.wdata[7:0];
        BridgeData:         data_q[31:0] <= obi_i.wdata;
        BridgeDataHigh:     data_q[63:32] <= obi_i.wdata;
        BridgeExpected:     expected_q[31:0] <= obi_i.wdata;
        BridgeExpectedHigh: expected_q[63:32] <= obi_i.wdata;
        BridgeAddress:      address_q <= obi_i.wdata;
        default:            ;
      endcase
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    one_response_a_cycle : assert (!(answers_q && responds));
  end
`endif

endmodule
