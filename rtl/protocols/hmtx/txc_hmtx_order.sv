// Serializes HMTX's commits, aborts and flight resets, and holds LCVID, the latest committed VID.
//
// A commit only raises LCVID, for all caches in one cycle. It waits for the probe rounds in progress,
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
    input logic [Cores-1:0] command_valid_i,
    input command_t command_i[Cores],
    output logic [Cores-1:0] command_done_o,
    output logic command_refused_o,
    input logic uncommitted_i,  // an uncommitted VID has accessed memory, so a reset is refused
    input logic speculating_i,  // a speculative access may be in flight, so a reset waits
    output cause_e cause_o,  // the cause of the current abort, or of the last one
    output epoch_t epoch_o,
    output logic stall_ports_o,  // no core port may take a request

    // Home
    input  abort_t fault_i,
    input  logic   home_deciding_i,
    input  logic   home_idle_i,
    output logic   home_defer_o,
    output logic   home_close_o,

    // Caches
    input logic drained_i,  // no cache is walking, and every L1's access queue is empty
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
  cause_e next_cause_q, last_cause_q;
  logic [index_bits(Cores)-1:0] core;
  command_t command;
  logic answered_q;  // idles for a cycle after each answer, so that commands cannot starve home
  logic closed_q;  // for a reset
  logic requested, wants_commit, wants_abort, wants_reset;
  logic will_commit, will_reset, commit_now, reset_now, done;

  txc_arbiter #(
      .Clients(Cores)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (command_valid_i),
      .able_i ({Cores{state_q == Running && !answered_q}}),
      .valid_o(requested),
      .pick_o (core),
      .take_i (done || wants_abort)
  );

  assign command = command_i[core];
  assign wants_commit = requested && command.kind == CommandCommit;
  assign wants_abort = requested && command.kind == CommandAbort;
  assign wants_reset = requested && command.kind == CommandReset;

  assign command_refused_o = wants_commit ? int'(command.vid) != int'(lcvid_q) + 1 : uncommitted_i;
  assign will_commit = wants_commit && !command_refused_o;
  assign will_reset = wants_reset && !command_refused_o && !speculating_i;
  assign commit_now = will_commit && !home_deciding_i;
  assign reset_now = will_reset && closed_q && home_idle_i;
  assign done = commit_now || reset_now || ((wants_commit || wants_reset) && command_refused_o);
  assign command_done_o = Cores'(done) << core;

  assign home_close_o = closed_q || state_q == Aborting;
  assign stall_ports_o = state_q == Recovering || (wants_reset && !command_refused_o);
  assign idle_o = state_q == Running;

  assign lcvid_o = vid_t'(lcvid_q);
  assign abort_o = state_q == Aborting && home_idle_i;
  assign flight_reset_o = reset_now;
  assign cause_o = abort_o ? next_cause_q : last_cause_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Running;
      lcvid_q <= '0;
      {answered_q, home_defer_o, closed_q} <= '0;
      next_cause_q <= CauseOther;
      last_cause_q <= CauseOther;
      epoch_o <= '0;
    end else begin
      answered_q <= done;
      {home_defer_o, closed_q} <= done ? '0 : {will_commit, will_reset};
      if (commit_now) lcvid_q <= lcvid_q + 1'b1;
      if (reset_now) lcvid_q <= '0;
      if (reset_now) epoch_o.flights <= epoch_o.flights + 1'b1;
      if (abort_o) epoch_o.aborts <= epoch_o.aborts + 1'b1;
      last_cause_q <= cause_o;
      unique case (state_q)
        Running:
        if (fault_i.valid || wants_abort) begin
          state_q <= Aborting;
          next_cause_q <= fault_i.valid ? fault_i.cause : command.cause;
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
