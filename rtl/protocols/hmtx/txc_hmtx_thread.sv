// The thread unit of one core: it gives each access its VID, and runs the MTX instructions (3.2).
//
// An instruction runs once the thread's earlier accesses have been answered. An abort stays pending
// until the core acknowledges it, and until then the program's operations are refused. Otherwise a
// store that the core sent before it heard of the abort would run as a plain one.
module txc_hmtx_thread
  import txc_pkg::*;
  import txc_l1_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter cfg_t Cfg  = DefaultCfg,
    parameter int   Core = 0
) (
    input logic clk_i,
    input logic rst_ni,
    input logic sla_i,   // the setting: peeks leave their lines unmarked

    // Core unit
    input  core_req_t  op_i,
    output admission_t admission_o,
    input  logic       held_i,
    output logic       op_done_o,
    output status_e    op_status_o,
    output word_t      op_data_o,
    output logic       own_valid_o,   // injects an SLA, or a write that waited for SLAs
    output access_t    own_access_o,
    output notice_t    abort_o,

    // L1
    input logic    l1_ready_i,
    input logic    l1_taken_i,
    input answer_t answer_i,
    input logic    l1_empty_i,

    // Ordering unit
    input vid_t lcvid_i,
    input logic abort_i,
    input logic flight_reset_i,
    input cause_e cause_i,
    input epoch_t epoch_i,
    output logic command_valid_o,
    output command_t command_o,
    input logic command_done_i,
    input logic command_refused_i,
    output logic uncommitted_o,  // an uncommitted VID has accessed memory from this core
    output logic speculating_o  // a speculative access may be in flight
);

  localparam int VidBits = Cfg.vid_bits;

  op_e  op;
  vid_t vid;
  abort_t pending, failed;
  addr_t handler;
  word_t register, saved;
  core_req_t sla;
  logic expired, pc_in_range, in_range, legal_register, execute, asks_abort;
  logic sla_room, line_unconfirmed, sla_valid, slas_settled;

  assign op = op_i.op;
  assign abort_o = '{valid: pending.valid, cause: pending.cause, retry: 1'b0, handler: handler};

  // ---- Memory operations. Outside the PC range, or as escapes, they are plain, and no abort
  // affects them.

  logic speculative, blocked, speculative_write, peeks;

  assign in_range = pc_in_range && !is_escape(op_i);
  assign speculative = in_range && vid != '0;
  assign blocked = in_range && (pending.valid || (expired && is_access(op)));
  assign speculative_write = speculative && !blocked && is_write(op) && is_well_formed(op_i);
  assign peeks = op == OpPeek && speculative && sla_i && sla_room;

  // A write waits for the SLAs of its line, as they must not read the value that it stores.
  assign admission_o = '{
          deferred: 1'b0,
          admitted: !blocked && !(speculative_write && line_unconfirmed),
          op: op == OpPeek && !peeks ? OpLoad : op,
          payload: speculative ? vid : '0
      };

  // ---- The held operation

  logic ready, for_memory, for_handlers, refused, aborts, commands, usable_vid, outside, confirms;

  assign ready = held_i && l1_empty_i && slas_settled;
  assign own_valid_o = sla_valid ? l1_ready_i : ready && speculative_write;
  assign own_access_o = '{internal: sla_valid, payload: vid, req: sla_valid ? sla : op_i};

  assign for_memory = is_access(op) || is_maintenance(op) || op == OpIrrevocable;
  assign for_handlers = op inside {OpAbortAck, OpRegRead, OpRegWrite, OpSave, OpRestore};
  assign refused = pending.valid && (for_memory ? in_range : !for_handlers);
  assign aborts = op == OpMtxAbort || (op == OpIrrevocable && speculative && !expired);
  assign commands = ready && !refused && (aborts || op inside {OpMtxCommit, OpMtxReset});
  assign asks_abort = commands && aborts;
  assign usable_vid = op_i.data >> VidBits == '0 && !is_committed(vid_t'(op_i.data), lcvid_i);
  assign outside = vid == '0 && !pending.valid;

  // OpRetire confirms the peeks. So does any legal operation that takes the thread out of its VID.
  assign confirms = op inside {OpRetire, OpSave} || (op == OpMtxBegin && usable_vid) ||
      (op == OpMtxCommit && vid == lcvid_i + 1'b1);

  // MTX_ABORT waits until its abort is pending, and is then refused like any other operation.
  assign op_done_o = ready && !speculative_write && (commands ? command_done_i : !abort_i);
  assign execute = op_done_o && op_status_o == StatusOk;
  assign op_data_o = op == OpRegRead ? register : op == OpSave ? saved : '0;

  always_comb begin
    logic legal;
    unique case (op)
      OpMtxInit, OpRegRead, OpRegWrite: legal = legal_register;
      OpMtxBegin:                       legal = usable_vid;
      OpMtxCommit, OpMtxReset:          legal = !command_refused_i;
      OpAbortAck:                       legal = pending.valid;
      OpRetire:                         legal = !expired;
      OpIrrevocable:                    legal = !speculative;
      OpSquash, OpSave:                 legal = 1'b1;
      OpRestore:                        legal = outside;
      default:                          legal = 1'b0;
    endcase
    op_status_o = refused ? StatusAbort : legal ? StatusOk : StatusError;
  end

  assign command_valid_o = commands || failed.valid;

  always_comb begin
    command_o = '{kind: CommandReset, vid: expired ? '0 : vid, cause: CauseExplicit};
    if (op == OpMtxCommit) command_o.kind = CommandCommit;
    if (aborts || failed.valid) command_o.kind = CommandAbort;
    if (op == OpIrrevocable) command_o.cause = CauseOther;
    if (failed.valid) command_o.cause = failed.cause;
  end

  // ---- What a flight reset must know

  logic [VidBits-1:0] marked, highest_d, highest_q;

  assign marked = answer_i.performed && !answer_i.rsp.needs_sla ?
      VidBits'(answer_i.access.payload) : '0;
  assign highest_d = marked > highest_q ? marked : highest_q;
  assign uncommitted_o = vid_t'(highest_d) > lcvid_i;
  assign speculating_o = vid != '0 && !l1_empty_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) highest_q <= '0;
    else highest_q <= abort_i || flight_reset_i ? '0 : highest_d;
  end

  // ---- State

  txc_hmtx_context #(
      .VidBits(VidBits)
  ) u_context (
      .execute_i   (execute),
      .asks_abort_i(asks_abort),
      .saved_o     (saved),
      .vid_o       (vid),
      .expired_o   (expired),
      .pending_o   (pending),
      .*
  );

  txc_hmtx_registers #(
      .Core   (Core),
      .VidBits(VidBits)
  ) u_registers (
      .execute_i (execute),
      .legal_o   (legal_register),
      .data_o    (register),
      .in_range_o(pc_in_range),
      .handler_o (handler),
      .*
  );

  txc_hmtx_sla_queue #(
      .Entries(Cfg.sla_entries)
  ) u_slas (
      .room_o        (sla_room),
      .peek_i        (l1_taken_i && !held_i && peeks),
      .line_i        (line_of(op_i.addr)),
      .guards_line_o (line_unconfirmed),
      .confirm_all_i (held_i && confirms),
      .confirm_line_i(held_i && speculative_write),
      .valid_o       (sla_valid),
      .sla_o         (sla),
      .sent_i        (sla_valid && l1_ready_i),
      .settled_o     (slas_settled),
      .failed_o      (failed),
      .squash_i      (held_i && op == OpSquash),
      .expired_i     (expired),
      .*
  );

endmodule
