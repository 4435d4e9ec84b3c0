// The thread unit of one core, for each of its harts: whether a transaction is open, whether its
// tokens are all still in the L1, and its log.
//
// Handlers decide who aborts, and name the loser by its tag. The abort then stays pending while that
// thread's own handler rolls back, and only the program's operations are refused.
module txc_token_thread
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_tx_pkg::*;
  import txc_l1_pkg::*;
  import txc_token_pkg::*;
#(
    parameter cfg_t Cfg = DefaultCfg,
    parameter logic Logs = 1'b1,  // otherwise the core never begins a transaction
    localparam int Harts = Cfg.harts
) (
    input logic clk_i,
    input logic rst_ni,

    // Core unit
    input  core_req_t              op_i,
    input  logic                   offered_i,
    output admission_t             admission_o,
    output injection_t             injection_o,
    input  logic                   held_i,
    output logic                   op_done_o,
    output status_e                op_status_o,
    output word_t                  op_data_o,
    output notice_t                abort_o    [Harts],
    output logic       [Harts-1:0] in_tx_o,

    // L1
    input l1_status_t l1_i,
    input logic l1_taken_i,
    input answer_t answer_i,
    output token_thread_t thread_o,
    input  tx_status_t    tx_status_i,

    // Inter-processor interrupts
    output logic ipi_valid_o,
    input logic ipi_taken_i,
    input logic signal_i,
    input tx_tag_t signalled_i,
    input harts_t stopped_i,
    input harts_t guarded_i,
    input line_addr_t guarded_line_i,

    // OpLogSync
    output logic sync_valid_o,
    input logic synced_i,
    input logic hurries_i,  // another core waits for this one's log
    output logic written_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  // What a thread takes with it when it is switched out.
  typedef struct packed {
    logic spilled;
    abort_t pending;
    logic [7:0] depth;
    tx_tag_t tag;
  } context_t;

  context_t contexts[MaxHarts], current;
  harts_t hart, moved;
  op_e op;
  logic hart_exists, refused, legal, waits, ready, execute, outermost, traps, gives_up;

  assign op = op_i.op;
  assign hart = harts_t'(1) << op_i.hart;
  assign current = contexts[op_i.hart];
  assign hart_exists = int'(op_i.hart) < Harts;

  // ---- Operations on a line

  token_op_t token_op;
  logic supported, log_has_room;

  always_comb begin
    token_op = '{
        hart: op_i.hart,
        transactional: current.depth != '0,
        sole: (op_i.data & OperandSole) != '0,
        keeps: (op_i.data & OperandKeeps) != '0,
        purpose: purpose_e'(ForFresh + 4'(op_i.intent))
    };
    if (is_token_op(op)) token_op.purpose = purpose_e'(6'(ForRelease) + op - OpRelease);
    if (op == OpRelease) begin
      token_op.transactional = current.tag == tx_tag_t'(op_i.data);
      token_op.keeps = (op_i.data & OperandReadOnly) != '0;
    end
  end

  assign supported = op != OpPeek &&
      !(Traits.counts_tokens && op inside {OpShare, OpNarrow, OpBusy, OpUnbusy});
  assign admission_o = '{
          deferred: !log_has_room || hurries_i,
          admitted: hart_exists && supported && !refused,
          op: op,
          payload: token_op
      };

  // ---- The log

  log_state_t log_states[MaxHarts], log_state;
  tx_tag_t tags[MaxHarts];
  harts_t log_full;
  logic log_idle, logs_access, begins;

  assign logs_access = l1_taken_i && !injection_o.valid && is_access(
      op
  ) && is_transactional(
      token_op
  );
  assign begins = execute && op == OpBegin && current.depth == '0;

  always_comb begin
    log_state = log_states[op_i.hart];
    log_state.spilled = current.spilled;
  end

  if (Logs) begin : g_log
    txc_token_log #(
        .Cfg(Cfg)
    ) u_log (
        .clk_i,
        .rst_ni,
        .op_i,
        .sets_i(execute && op == OpLogSet ? hart : '0),
        .begins_i(begins ? hart : '0),
        .tags_i(tags),
        .states_o(log_states),
        .full_o(log_full),
        .written_o,
        .idle_o(log_idle),
        .admits_i(logs_access),
        .has_room_o(log_has_room),
        .may_write_i(l1_i.ready && (!offered_i || admission_o.deferred)),
        .injection_o,
        .answer_i
    );
  end else begin : g_no_log
    logic unused;
    assign unused = ^{offered_i, answer_i, logs_access};
    assign log_states = '{default: log_state_t'(0)};
    assign {log_full, written_o, log_idle, log_has_room} = '1;
    assign injection_o = '0;
  end

  // ---- The held operation

  logic for_handlers;

  assign for_handlers =
      op inside {OpAbortAck, OpSave, OpRestore, OpSignal, OpStop, [OpLogSet : OpGuard]};
  assign refused = current.pending.valid && is_program_access(token_op) && !for_handlers;

  always_comb begin
    unique case (op)
      OpBegin: legal = current.depth != '1;
      OpCommit, OpAbort: legal = current.depth != '0;
      OpAbortAck: legal = current.pending.valid;
      OpRestore: legal = current.depth == '0 && !current.pending.valid;
      OpEarlyRelease, OpIrrevocable: legal = 1'b1;
      default: legal = for_handlers;
    endcase
  end

  // A token that is still in a writeback buffer would be mistaken for the next thread's, and one
  // that a probe is taking would escape the flash clear.
  assign waits = op == OpSave ? !tx_status_i.written_back : op == OpCommit && tx_status_i.probed;
  assign ready = held_i && l1_i.empty && log_idle && !waits;
  assign ipi_valid_o = ready && hart_exists && op inside {OpSignal, OpStop, OpGuard};
  assign sync_valid_o = ready && op == OpLogSync;
  assign op_done_o = ready && (!ipi_valid_o || ipi_taken_i) && (!sync_valid_o || synced_i);
  assign execute = op_done_o && hart_exists && legal && !refused;
  assign outermost = current.depth == 8'd1;

  assign gives_up = op == OpIrrevocable && current.depth != '0 && is_program_access(token_op);

  // Only the log knows which tokens an early release gives up, so it traps to a handler first.
  assign traps = op == OpEarlyRelease && current.depth != '0 && op_i.intent == IntentFresh;

  always_comb begin
    op_status_o = hart_exists && legal ? StatusOk : StatusError;
    if (traps) op_status_o = StatusTrap;
    if (refused || (execute && (op == OpAbort || gives_up))) op_status_o = StatusAbort;
    unique case (op)
      OpSave:   op_data_o = word_t'(current);
      OpCommit: op_data_o = word_t'(outermost && moved[op_i.hart]);
      OpStop:   op_data_o = word_t'(!stopped_i[op_i.hart]);
      OpGuard:  op_data_o = word_t'(!guarded_i[op_i.hart] || guarded_line_i != line_of(op_i.addr));
      OpLogGet: op_data_o = word_t'(log_state);
      default:  op_data_o = '0;
    endcase
  end

  assign thread_o = '{
          ids: Traits.counts_tokens ? {attribute_t'(tags[1]), attribute_t'(tags[0])} : '0,
          stopped: stopped_i,
          guarded: guarded_i,
          guarded_line: guarded_line_i,
          log_full: log_full,
          resumes: execute && op inside {OpAbortAck, OpSave} ? hart : '0,
          commits: execute && op == OpCommit && outermost ? hart & ~moved : '0,
          switches: Traits.counts_tokens && execute && op == OpSave ? hart : '0
      };

  // ---- State

  for (genvar h = 0; h < MaxHarts; h++) begin : g_hart
    assign tags[h] = contexts[h].tag;

    if (h < Harts) begin : g_present
      context_t context_d, context_q;
      logic moved_d, moved_q;

      assign contexts[h] = context_q;
      assign in_tx_o[h] = context_q.depth != '0;
      // A slow commit's handler learns that the log has failed.
      assign moved[h] = moved_q || tx_status_i.token_left[h] || log_states[h].failed;
      assign abort_o[h] = '{
              valid: context_q.pending.valid,
              cause: context_q.pending.cause,
              retry: context_q.pending.valid && context_q.pending.cause == CauseConflict,
              handler: '0
          };

      always_comb begin
        context_d = context_q;
        context_d.spilled |= tx_status_i.spilled[h];
        moved_d = moved[h];
        if (execute && hart[h]) begin
          unique case (op)
            OpBegin: begin
              if (begins)
                {context_d.tag, context_d.spilled, moved_d} = {tx_tag_t'(op_i.data), 2'b00};
              context_d.depth = current.depth + 1'b1;
            end
            OpCommit: context_d.depth = current.depth - 1'b1;
            OpAbort: {context_d.depth, context_d.pending} = {8'd0, 1'b1, CauseExplicit};
            OpIrrevocable:
            if (gives_up) {context_d.depth, context_d.pending} = {8'd0, 1'b1, CauseOther};
            OpAbortAck: context_d.pending = '0;
            OpSave: context_d = '0;
            OpRestore: {context_d, moved_d} = {context_t'(op_i.data), 1'b1};
            default: ;
          endcase
        end
        if (signal_i && context_d.depth != '0 && context_d.tag == signalled_i) begin
          {context_d.depth, context_d.pending} = {8'd0, 1'b1, CauseConflict};
        end
      end

      always_ff @(posedge clk_i or negedge rst_ni) begin
        if (!rst_ni) {context_q, moved_q} <= '0;
        else {context_q, moved_q} <= {context_d, moved_d};
      end
    end else begin : g_absent
      assign {contexts[h], moved[h]} = '0;
    end
  end

endmodule
