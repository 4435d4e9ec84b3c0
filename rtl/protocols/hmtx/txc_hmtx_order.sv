// Puts HMTX commits, aborts and flight resets in one order, and holds LCVID.
//
// A commit only raises LCVID, for all caches in one cycle. It waits for the probe round in progress,
// so that a round sees one LCVID throughout, and never for memory. An abort or a reset waits until
// home is empty: then no version is in flight, and the caches' own arrays and buffers hold them all.
module txc_hmtx_order
  import txc_pkg::*;
  import txc_hmtx_pkg::*;
#(
    parameter int Cores   = 1,
    parameter int VidBits = 6
) (
    input logic clk_i,
    input logic rst_ni,

    // Threads
    input logic [Cores-1:0] order_valid_i,
    input order_t order_i[Cores],
    output logic [Cores-1:0] order_done_o,
    output logic order_refused_o,
    input logic uncommitted_i,
    input logic lingering_i,
    output cause_e cause_o,  // of the abort being broadcast, or else of the last
    output epoch_t epoch_o,
    output logic shut_o,  // core ports take nothing

    // Home
    input  abort_t fault_i,
    input  logic   home_deciding_i,
    input  logic   home_idle_i,
    output logic   home_defer_o,
    output logic   home_close_o,

    // Caches
    input  logic drained_i,       // no walk is running, and every access has been answered
    output vid_t lcvid_o,
    output logic abort_o,
    output logic flight_reset_o,
    output logic idle_o
);

  // Recovering lasts until the plain accesses that were in flight have completed. A plain store
  // that caused the abort thus gets its line before any transaction can mark it again.
  typedef enum logic [1:0] {
    Running,
    Aborting,
    Recovering
  } state_e;

  state_e state_q;
  logic [VidBits-1:0] lcvid_q;
  cause_e coming_q, last_q;
  logic [index_bits(Cores)-1:0] core;
  order_t order;
  logic resting_q;  // a cycle after each answer, so that a stream of orders cannot shut home
  logic requested, wants_commit, wants_abort, wants_reset;
  logic will_commit, will_reset, commit_now, reset_now, done;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (order_valid_i),
      .able_i ({Cores{state_q == Running && !resting_q}}),
      .valid_o(requested),
      .pick_o (core),
      .take_i (done || wants_abort)
  );

  assign order = order_i[core];
  assign wants_commit = requested && order.kind == OrderCommit;
  assign wants_abort = requested && order.kind == OrderAbort;
  assign wants_reset = requested && order.kind == OrderReset;

  assign order_refused_o = wants_commit ? int'(order.vid) != int'(lcvid_q) + 1 : uncommitted_i;
  assign will_commit = wants_commit && !order_refused_o;
  assign will_reset = wants_reset && !order_refused_o && !lingering_i;
  assign commit_now = will_commit && !home_deciding_i;
  assign reset_now = will_reset && home_idle_i;
  assign done = commit_now || reset_now || ((wants_commit || wants_reset) && order_refused_o);
  assign order_done_o = Cores'(done) << core;

  assign home_defer_o = will_commit;
  assign home_close_o = will_reset || state_q == Aborting;
  assign shut_o = state_q == Recovering || (wants_reset && !order_refused_o && lingering_i);
  assign idle_o = state_q == Running;

  assign lcvid_o = vid_t'(lcvid_q);
  assign abort_o = state_q == Aborting && home_idle_i;
  assign flight_reset_o = reset_now;
  assign cause_o = abort_o ? coming_q : last_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Running;
      lcvid_q <= '0;
      resting_q <= 1'b0;
      coming_q <= CauseOther;
      last_q <= CauseOther;
      epoch_o <= '0;
    end else begin
      resting_q <= done;
      if (commit_now) lcvid_q <= lcvid_q + 1'b1;
      if (reset_now) lcvid_q <= '0;
      if (reset_now) epoch_o.flights <= epoch_o.flights + 1'b1;
      if (abort_o) epoch_o.aborts <= epoch_o.aborts + 1'b1;
      last_q <= cause_o;
      unique case (state_q)
        Running:
        if (fault_i.valid || wants_abort) begin
          state_q  <= Aborting;
          coming_q <= fault_i.valid ? fault_i.cause : order.cause;
        end
        Aborting: if (home_idle_i) state_q <= Recovering;
        default:  if (drained_i) state_q <= Running;
      endcase
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    commit_never_meets_a_fault : assert (!(commit_now && fault_i.valid));
    no_fault_while_recovering : assert (!(state_q == Recovering && fault_i.valid));
  end
`endif

endmodule
