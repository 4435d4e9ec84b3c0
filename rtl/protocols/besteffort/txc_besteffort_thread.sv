// The thread unit of one core: it begins, commits and aborts a transaction, and keeps its
// timestamp.
//
// An instruction runs once the thread's earlier accesses have been answered. An abort stays pending
// until the core acknowledges it, and until then the program's operations are refused. Otherwise a
// store that the core sent before it heard of the abort would run as a plain one.
module txc_besteffort_thread
  import txc_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
#(
    parameter int Core = 0
) (
    input logic clk_i,
    input logic rst_ni,

    // Core unit
    input  core_req_t  op_i,
    output admission_t admission_o,
    input  logic       held_i,
    output logic       op_done_o,
    output status_e    op_status_o,
    output word_t      op_data_o,
    output notice_t    abort_o,

    // L1
    input  logic       l1_empty_i,
    output thread_t    thread_o,
    input  tx_status_t tx_status_i,

    input tx_time_t now_i,  // the clock from which timestamps are taken
    output logic begins_o  // a transaction takes a new timestamp, so the clock must advance
);

  // What a thread takes with it when it is switched out.
  typedef struct packed {
    fault_t pending;
    logic unfinished;  // its last attempt did not commit, so a retry may keep `timestamp`
    timestamp_t timestamp;
  } context_t;

  phase_e phase_d, phase_q;
  context_t context_d, context_q;
  logic [7:0] inner_d, inner_q;  // how many transactions are nested in the outermost

  op_e op;
  fault_t pending, own_fault;
  logic outside, escapes, ready, refused, legal, commits, execute, keeps_timestamp;

  assign op = op_i.op;
  assign pending = context_q.pending;
  assign outside = phase_q == PhaseOutside;
  assign escapes = is_escape(op_i);

  assign abort_o = '{
          valid: pending.valid,
          cause: pending.cause,
          retry: pending.retry,
          handler: '0
      };
  assign thread_o = '{
          phase: phase_q,
          aborted: pending.valid,
          timestamp: context_q.timestamp,
          now: now_i,
          token: '0
      };
  assign admission_o = '{
          deferred: 1'b0,
          admitted: (!pending.valid || escapes) && op != OpPeek,
          op: op,
          payload: outside || escapes ? RolePlain : RoleSpeculative
      };

  // ---- The held operation

  assign ready = held_i && l1_empty_i;
  assign refused = pending.valid && !escapes && !(op inside {OpAbortAck, OpSave, OpRestore});
  assign commits = op == OpCommit && !outside && inner_q == '0;
  assign keeps_timestamp = op_i.data[0] && context_q.unfinished;

  // These operations abort the transaction. The pending abort then decides their response.
  always_comb begin
    own_fault = '0;
    if (ready && !outside) begin
      if (op == OpAbort) own_fault = Explicit;
      if (op == OpIrrevocable && !escapes) own_fault = Irrevocable;
      if (op == OpSave) own_fault = SwitchedOut;
      if (op == OpBegin && &inner_q) own_fault = TooLarge;
    end
  end

  always_comb begin
    unique case (op)
      OpBegin, OpSave, OpIrrevocable: legal = 1'b1;
      OpCommit:                       legal = !outside;
      OpAbortAck:                     legal = pending.valid;
      OpRestore:                      legal = outside && !pending.valid;
      default:                        legal = 1'b0;
    endcase
  end

  assign op_done_o = commits ? tx_status_i.drained :
      ready && !own_fault.valid && !(tx_status_i.fault.valid && !outside);
  assign op_status_o = refused ? StatusAbort : legal ? StatusOk : StatusError;
  assign op_data_o = op == OpSave ? word_t'(context_q) : '0;
  assign execute = op_done_o && op_status_o == StatusOk;
  assign begins_o = execute && op == OpBegin && outside && !keeps_timestamp;

  // ---- State

  always_comb begin
    phase_d   = phase_q;
    context_d = context_q;
    inner_d   = inner_q;

    if (!outside && (tx_status_i.fault.valid || own_fault.valid)) begin
      phase_d = PhaseOutside;
      inner_d = '0;
      context_d.pending = tx_status_i.fault.valid ? tx_status_i.fault : own_fault;
    end else if (commits && ready && phase_q == PhaseRunning) begin
      phase_d = PhaseOne;
    end else if (phase_q == PhaseOne && tx_status_i.lines_held) begin
      phase_d = PhaseTwo;
    end else if (execute) begin
      unique case (op)
        OpBegin:
        if (outside) phase_d = PhaseRunning;
        else inner_d = inner_q + 1'b1;

        OpCommit:
        if (commits) phase_d = PhaseOutside;
        else inner_d = inner_q - 1'b1;

        OpAbortAck: context_d.pending = '0;
        OpSave:     context_d = '0;
        OpRestore:  context_d = context_t'(op_i.data);
        default:    ;
      endcase
    end
    if (begins_o)
      context_d.timestamp = '{began: now_i + 1'b1, plain: 1'b0, core: core_id_t'(Core)};
    if (!outside) context_d.unfinished = !(commits && execute);
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      phase_q   <= PhaseOutside;
      context_q <= '0;
      inner_q   <= '0;
    end else begin
      phase_q   <= phase_d;
      context_q <= context_d;
      inner_q   <= inner_d;
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    phase_two_cannot_fail : assert (!(phase_q == PhaseTwo && tx_status_i.fault.valid));
  end
`endif

endmodule
