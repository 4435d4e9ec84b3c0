// One thread's context: its VID and its pending abort.
//
// OpSave packs the context into a word and frees the core; OpRestore loads the word, on any core
// (5.2). The word includes the epoch, so a restored thread finds out about the aborts and flight
// resets that it has missed.
module txc_hmtx_context
  import txc_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter int VidBits = 6
) (
    input logic clk_i,
    input logic rst_ni,

    input  core_req_t op_i,
    input  logic      execute_i,
    input  logic      asks_abort_i,  // this thread is executing MTX_ABORT
    output word_t     saved_o,

    output vid_t   vid_o,
    output logic   expired_o,  // another thread has committed this one's VID
    output abort_t pending_o,

    input vid_t   lcvid_i,
    input epoch_t epoch_i,
    input logic   abort_i,
    input cause_e cause_i   // the cause of the current abort, or of the last one
);

  typedef struct packed {
    abort_t pending;
    logic registered;  // has run MTX_INIT
    logic expired;  // its VID has committed; stays set across a flight reset
    vid_t vid;
  } thread_t;

  typedef struct packed {
    epoch_t  epoch;
    thread_t thread;
  } saved_t;

  // A thread that skipped MTX_INIT still sees an abort if it is in a transaction, or asked for one.
  function automatic thread_t aborted(thread_t thread, logic asked, cause_e cause);
    if (!thread.pending.valid && (thread.registered || thread.vid != '0 || asked)) begin
      thread.pending = '{valid: 1'b1, cause: cause};
    end
    {thread.expired, thread.vid} = '0;
    return thread;
  endfunction

  thread_t thread_d, thread_q, thread, restored;
  saved_t saved;

  assign {pending_o, expired_o, vid_o} = {thread.pending, thread.expired, thread.vid};
  assign saved_o = word_t'({epoch_i, thread});
  assign saved = saved_t'(op_i.data);

  always_comb begin
    thread = thread_q;
    thread.expired |= is_committed(thread_q.vid, lcvid_i);
  end

  always_comb begin
    restored = saved.thread;
    if (is_committed(restored.vid, lcvid_i)) restored.expired = 1'b1;
    if (restored.vid != '0 && saved.epoch.flights != epoch_i.flights) restored.expired = 1'b1;
    if (saved.epoch.aborts != epoch_i.aborts) restored = aborted(restored, 1'b0, cause_i);
  end

  always_comb begin
    thread_d = thread;
    if (abort_i) begin
      thread_d = aborted(thread, asks_abort_i, cause_i);
    end else if (execute_i) begin
      unique case (op_i.op)
        OpMtxInit:   thread_d.registered = 1'b1;
        OpMtxBegin:  {thread_d.expired, thread_d.vid} = {1'b0, vid_t'(op_i.data)};
        OpMtxCommit: thread_d.vid = '0;
        OpAbortAck:  thread_d.pending = '0;
        OpSave:      thread_d = '0;
        OpRestore:   thread_d = restored;
        default:     ;
      endcase
    end
    thread_d.vid &= vid_t'({VidBits{1'b1}});
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) thread_q <= '0;
    else thread_q <= thread_d;
  end

endmodule
