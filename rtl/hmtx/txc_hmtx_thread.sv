// The HMTX state of one thread, and the MTX instructions (3.2).
//
// An instruction arrives here once the thread's earlier accesses have been answered. An abort stays
// pending until the core acknowledges it, and until then every operation is refused: else a store
// that the core sent before it heard of the abort would run as a plain one.
module txc_hmtx_thread
  import txc_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter int VidBits = 6
) (
    input logic clk_i,
    input logic rst_ni,

    // Core unit
    input  logic    op_valid_i,
    input  op_e     op_i,
    input  word_t   operand_i,
    output logic    op_done_o,
    output status_e op_status_o,
    input  logic    accessed_i,   // a load, store or atomic has taken effect
    input  logic    l1_empty_i,
    output vid_t    vid_o,
    output logic    expired_o,    // another thread has committed this one's VID
    output abort_t  abort_o,

    // Ordering unit
    input vid_t lcvid_i,
    input logic abort_i,
    input logic flight_reset_i,
    input cause_e cause_i,
    output logic order_valid_o,
    output order_t order_o,
    input logic order_done_i,
    input logic order_refused_i,
    output logic uncommitted_o,  // an open VID has accessed memory here
    output logic lingering_o  // a speculative access is in flight
);

  logic [VidBits-1:0] vid_q, highest_d, highest_q;
  logic registered_q;  // has run MTX_INIT
  logic expired_q;  // outlasts a flight reset
  logic usable_vid, succeeds, notified;

  assign vid_o = vid_t'(vid_q);
  assign expired_o = expired_q || is_committed(vid_o, lcvid_i);
  assign lingering_o = vid_q != '0 && !l1_empty_i;

  assign usable_vid = operand_i >> VidBits == '0 && !is_committed(vid_t'(operand_i), lcvid_i);

  assign order_valid_o = op_valid_i && !abort_o.valid &&
      op_i inside {OpMtxCommit, OpMtxAbort, OpMtxReset};
  assign order_o.kind = op_i == OpMtxCommit ? OrderCommit :
                        op_i == OpMtxAbort ? OrderAbort : OrderReset;
  assign order_o.vid = expired_o ? '0 : vid_o;

  // MTX_ABORT is answered as any operation is that meets a pending abort.
  assign op_done_o = op_valid_i && (order_valid_o ? order_done_i : !abort_i);
  assign succeeds = op_done_o && op_status_o == StatusOk;

  always_comb begin
    if (abort_o.valid) begin
      op_status_o = op_i == OpAbortAck ? StatusOk : StatusAbort;
    end else begin
      unique case (op_i)
        OpMtxInit:               op_status_o = StatusOk;
        OpMtxBegin:              op_status_o = usable_vid ? StatusOk : StatusError;
        OpMtxCommit, OpMtxReset: op_status_o = order_refused_i ? StatusError : StatusOk;
        default:                 op_status_o = StatusError;
      endcase
    end
  end

  // A thread that skipped MTX_INIT must still hear of it, if the abort is its own business.
  assign notified = registered_q || vid_q != '0 || (order_valid_o && op_i == OpMtxAbort);

  assign highest_d = accessed_i && vid_q > highest_q ? vid_q : highest_q;
  assign uncommitted_o = vid_t'(highest_d) > lcvid_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      vid_q        <= '0;
      highest_q    <= '0;
      registered_q <= 1'b0;
      expired_q    <= 1'b0;
      abort_o      <= '{valid: 1'b0, cause: CauseOther};
    end else begin
      highest_q <= abort_i || flight_reset_i ? '0 : highest_d;
      expired_q <= expired_o && !abort_i && !(succeeds && op_i == OpMtxBegin);
      if (abort_i) begin
        vid_q <= '0;
        if (notified && !abort_o.valid) abort_o <= '{valid: 1'b1, cause: cause_i};
      end else if (succeeds) begin
        if (op_i == OpMtxInit) registered_q <= 1'b1;
        if (op_i == OpMtxBegin) vid_q <= VidBits'(operand_i);
        if (op_i == OpMtxCommit) vid_q <= '0;
        if (op_i == OpAbortAck) abort_o.valid <= 1'b0;
      end
    end
  end

endmodule
