// The scheduler at one hart: it keeps back a begin that must wait, answers the operating system,
// and tells the hart's thread what the port shows.
module txc_sched_hart
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  cfg_t Cfg     = DefaultCfg,
    parameter  int   Number  = 0,
    localparam int   Threads = Cfg.sched_threads
) (
    input logic clk_i,
    input logic rst_ni,

    // Core unit
    input  core_req_t op_i,
    input  logic      ready_i,      // it is held, and the accesses before it have been answered
    output logic      keeps_o,      // from the thread unit
    output logic      op_done_o,
    output status_e   op_status_o,
    output word_t     op_data_o,
    input  logic      executed_i,   // by either

    // Thread unit and L1
    input logic                in_tx_i,
    input abort_t              pending_i,
    input txc_l1_pkg::answer_t answer_i,
    input logic                loses_line_i,
    input maybe_thread_t       taker_i,

    // Threads
    input  logic          [Threads-1:0] undecided_i,
    input  logic          [Threads-1:0] waiting_i,
    output thread_id_t                  thread_o,
    output thread_event_t               event_o,
    output rival_event_t                rival_event_o
);

  localparam txc_traits_pkg::traits_t Traits = txc_traits_pkg::traits_of(Cfg);

  typedef logic [index_bits(Threads)-1:0] index_t;

  function automatic logic is_own(logic hart);
    return !Traits.has_tokens || hart == (Number >= Cfg.cores);
  endfunction

  function automatic maybe_thread_t thread_named(word_t number);
    return '{valid: number < word_t'(Threads), id: thread_id_t'(number)};
  endfunction

  // ---- The held operation

  maybe_thread_t operand;
  logic ready, free, starts, serves, asks, waits;

  assign ready = ready_i && is_own(op_i.hart);
  assign free = !in_tx_i && !pending_i.valid;
  assign starts = ready && op_i.op == OpBegin && free;
  assign serves = ready && op_i.op inside {OpBind, OpWaiters, OpForfeit};
  assign asks = starts && undecided_i[index_t'(thread_o)];
  assign waits = starts && waiting_i[index_t'(thread_o)];
  assign operand = thread_named(op_i.op == OpSignal ? word_t'(attribute_t'(op_i.data)) : op_i.data);

  assign op_done_o = waits || serves;
  assign keeps_o = op_done_o || asks;
  assign op_data_o = op_i.op == OpWaiters ? word_t'(waiting_i) : '0;

  always_comb begin
    unique case (op_i.op)
      OpBind:    op_status_o = operand.valid && free ? StatusOk : StatusError;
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
      winner_q <= thread_named(op_i.expected - 1'b1);
    end
  end

  core_req_t access;
  logic from_program, reached, touches;

  // A trap counts, as the access that loses a conflict is the best guide to the next conflict.
  assign access = answer_i.access.req;
  assign from_program = !answer_i.access.internal && access.intent inside {IntentFresh, IntentRepeat};
  assign reached = answer_i.valid && answer_i.rsp.status inside {StatusOk, StatusTrap};
  assign touches = from_program && reached && is_own(access.hart) && is_access(access.op);

  always_comb begin
    event_o = '0;
    event_o.asks = asks;
    event_o.begins = executed_q && started_q;
    event_o.commits = executed_q && op_q == OpCommit && free;
    event_o.aborts = pending_i.valid;
    event_o.conflicts = pending_i.valid && pending_i.cause == CauseConflict;
    if (touches) begin
      event_o.touch.reads  = access.op != OpStore;
      event_o.touch.writes = is_write(access.op);
      event_o.touch.line   = line_of(access.addr);
      event_o.touch.hashes = hashes_of(line_of(access.addr), Cfg.sched_filter_bits);
    end
  end

  // With tokens it is software that settles a conflict, and its signal names both sides.
  always_comb begin
    rival_event_o.forfeits  = executed_q && op_q == OpForfeit;
    rival_event_o.forfeiter = operand_q.id;
    if (Traits.has_tokens) begin
      rival_event_o.beats  = executed_q && op_q == OpSignal && operand_q.valid;
      rival_event_o.loser  = operand_q.id;
      rival_event_o.winner = winner_q;
    end else begin
      rival_event_o.beats  = loses_line_i;
      rival_event_o.loser  = thread_o;
      rival_event_o.winner = taker_i;
    end
  end

endmodule
