// The scheduler's part at one hart. It intercepts a begin that must wait, executes the operating
// system's scheduler operations, and reports what the hart's thread does.
module txc_sched_hart
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    parameter  int   Number  = 0,                 // hart h of core c is number c + h * Cores
    localparam int   Threads = Cfg.sched_threads
) (
    input logic clk_i,
    input logic rst_ni,

    // Core unit
    input  core_req_t op_i,
    input  logic      accepted_i,    // the port takes `op_i` in this cycle
    input  logic      ready_i,       // `op_i` is held, and the L1's access queue is empty
    output logic      intercepts_o,  // the thread unit must not see `op_i`
    output logic      op_done_o,
    output status_e   op_status_o,
    output word_t     op_data_o,
    input  logic      executed_i,    // this unit or the thread unit answers `op_i` with StatusOk

    // Thread unit and L1
    input logic in_tx_i,
    input abort_t pending_i,  // the hart's pending abort
    input logic loses_line_i,  // a probe is taking a line that the transaction has marked
    // The transactional thread whose request caused that probe.
    input maybe_thread_t probe_thread_i,

    // Threads
    input logic [Threads-1:0] undecided_i,  // the threads that need a decision before they begin
    input logic [Threads-1:0] waiting_i,  // the threads that wait in the queue
    input logic [Threads-1:0] open_i,  // those that have an attempt open
    input logic [Threads-1:0] committed_i,  // those whose last attempt has committed
    output thread_id_t thread_o,  // the thread that this hart runs
    output thread_event_t event_o,
    output conflict_event_t conflict_o,

    // Shrink's predictor
    input  logic  predicts_i,  // it is in use
    input  logic  has_room_i,  // it can take note of an opening
    output note_t note_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  typedef logic [index_bits(Threads)-1:0] index_t;

  function automatic logic is_own(logic hart);
    return !Traits.has_tokens || hart == (Number >= Cfg.cores);
  endfunction

  function automatic maybe_thread_t thread_of(word_t number);
    return '{valid: number < word_t'(Threads), id: thread_id_t'(number)};
  endfunction

  // ---- The held operation

  maybe_thread_t operand;
  logic ready, outside, starts, executes, asks, waits;

  assign ready = ready_i && is_own(op_i.hart);
  assign outside = !in_tx_i && !pending_i.valid;
  assign starts = ready && op_i.op == OpBegin && outside;
  assign executes = ready && op_i.op inside {OpBind, OpWaiters, OpForfeit};
  assign asks = starts && undecided_i[index_t'(thread_o)];
  assign waits = starts && waiting_i[index_t'(thread_o)];
  assign operand = thread_of(op_i.op == OpSignal ? word_t'(attribute_t'(op_i.data)) : op_i.data);

  assign op_done_o = waits || executes;
  assign intercepts_o = op_done_o || asks || (starts && predicts_i && !has_room_i);
  assign op_data_o = op_i.op == OpWaiters ? word_t'(waiting_i) : '0;

  always_comb begin
    unique case (op_i.op)
      OpBind:    op_status_o = operand.valid && outside ? StatusOk : StatusError;
      OpForfeit: op_status_o = operand.valid ? StatusOk : StatusError;
      OpWaiters: op_status_o = StatusOk;
      default:   op_status_o = StatusTrap;
    endcase
  end

  // ---- The operation whose response the port now shows

  logic executed_q, started_q;
  op_e op_q;
  maybe_thread_t operand_q, winner_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      executed_q <= 1'b0;
      thread_o   <= thread_id_t'(Number);
    end else begin
      executed_q <= executed_i && is_own(op_i.hart);
      if (executed_q && op_q == OpBind) thread_o <= operand_q.id;
    end
  end

  always_ff @(posedge clk_i) begin
    if (executed_i) begin
      op_q <= op_i.op;
      started_q <= starts;
      operand_q <= operand;
      winner_q <= thread_of(op_i.expected - 1'b1);
    end
  end

  always_comb begin
    event_o = '0;
    event_o.asks = asks;
    event_o.begins = executed_q && started_q;
    event_o.commits = executed_q && op_q == OpCommit && outside;
    event_o.aborts = pending_i.valid;
    event_o.conflicts = pending_i.valid && pending_i.cause == CauseConflict;
  end

  // ---- Notes. An access counts as soon as the port takes it, whatever becomes of it: the one that
  // loses a conflict is the best guide to the next conflict.

  logic is_programs, accessed, reads_q, writes_q, is_open;
  line_addr_t line_q;

  assign is_programs = op_i.intent inside {IntentFresh, IntentRepeat};
  assign accessed = accepted_i && is_own(op_i.hart) && is_access(op_i.op) && is_programs;
  assign is_open = open_i[index_t'(thread_o)];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {reads_q, writes_q} <= '0;
    else {reads_q, writes_q} <= {accessed && !is_store(op_i.op), accessed && is_write(op_i.op)};
  end

  always_ff @(posedge clk_i) line_q <= accessed ? line_of(op_i.addr) : '0;

  assign note_o = '{
          thread: thread_o,
          opens: predicts_i && event_o.begins && !is_open,
          after_commit: committed_i[index_t'(thread_o)],
          reads: predicts_i && reads_q && is_open,
          writes: predicts_i && writes_q && is_open,
          line: line_q
      };

  // With tokens, a handler settles each conflict, and its OpSignal names the loser and the winner.
  always_comb begin
    conflict_o.forfeits  = executed_q && op_q == OpForfeit;
    conflict_o.forfeiter = operand_q.id;
    if (Traits.has_tokens) begin
      conflict_o.lost   = executed_q && op_q == OpSignal && operand_q.valid;
      conflict_o.loser  = operand_q.id;
      conflict_o.winner = winner_q;
    end else begin
      conflict_o.lost   = loses_line_i;
      conflict_o.loser  = thread_o;
      conflict_o.winner = probe_thread_i;
    end
  end

endmodule
