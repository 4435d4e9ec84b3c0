// Decides, for one contended thread at a time, whether it may begin at once or must join the queue.
// ATS, Pool and Serializer always queue it. With `affinity`, Shrink's random draw may free the
// thread. If not, it queues the thread only if a running transaction has written one of the
// thread's predicted lines; or, with `rivals`, if the thread's rival is running one.
module txc_sched_decider
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter  int Threads   = 4,
    localparam int IndexBits = index_bits(Threads)
) (
    input logic clk_i,
    input logic rst_ni,

    input sched_settings_t settings_i,

    input  logic [  Threads-1:0] asks_i,       // the threads that wait for a decision
    output logic [IndexBits-1:0] thread_o,     // the thread that is being decided
    input  logic [  Threads-1:0] queued_i,
    input  logic                 rivalled_i,   // its rival has an attempt open
    output logic                 frees_o,      // the thread may begin at once
    output logic                 serializes_o, // the thread must join the queue

    output logic        hold_o,       // the predictor must stand still
    input  logic        quiet_i,      // it does
    output logic        fetch_o,      // read the thread's predicted line at `position_o`
    output position_t   position_o,
    input  prediction_t predicted_i,  // that line, a cycle later
    output prediction_t checked_o,    // the same line, a cycle after `predicted_i`
    input  logic        written_i     // an open transaction has written `checked_o`
);

  typedef enum logic [1:0] {
    Idle,
    Draw,
    Walk
  } state_e;

  state_e state_d, state_q;
  logic [IndexBits-1:0] pick;
  logic predicts, asked, fetched_q, exhausted_q;

  assign predicts = settings_i.policy == SchedShrink;

  txc_arbiter #(
      .Clients(Threads)
  ) u_arbiter (
      .clk_i,
      .rst_ni,
      .want_i (asks_i),
      .able_i ({Threads{1'b1}}),
      .valid_o(asked),
      .pick_o (pick),
      .take_i (asked && state_q == Idle)
  );

  // ---- Serialization affinity. Algorithm 1, as printed, would never queue a first thread.

  logic [31:0] random_q;
  logic [6:0] draw;
  logic draws;

  // Marsaglia's xorshift. A shift register's successive draws would share all bits but one.
  function automatic logic [31:0] next_random(logic [31:0] x);
    x ^= x << 13;
    x ^= x >> 17;
    return x ^ x << 5;
  endfunction

  assign draws = predicts && state_q == Draw && quiet_i;
  assign draw = 7'(23'(random_q[31:16]) * 23'(settings_i.threads) >> 16);

  // ---- The decision

  // Only Shrink reaches Walk. Saying so lets synthesis drop the predictor for the other policies.
  assign hold_o = state_q != Idle;
  assign fetch_o = predicts && state_q == Walk;

  always_comb begin
    state_d = state_q;
    {frees_o, serializes_o} = '0;
    unique case (state_q)
      Idle: if (asked) state_d = Draw;
      Draw: begin
        frees_o = draws && settings_i.affinity && draw > 7'($countones(queued_i));
        serializes_o = !predicts || (draws && !frees_o && settings_i.rivals && rivalled_i);
        if (draws) state_d = Walk;
      end
      default: begin
        serializes_o = predicts && written_i;
        frees_o = predicts && exhausted_q;
      end
    endcase
    if (frees_o || serializes_o) state_d = Idle;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= Idle;
      random_q <= 32'h9e37_79b9;
      {fetched_q, exhausted_q, checked_o} <= '0;
    end else begin
      state_q <= state_d;
      if (draws) random_q <= next_random(random_q);
      fetched_q   <= fetch_o && state_d == Walk;
      exhausted_q <= fetched_q && !predicted_i.valid;
      checked_o   <= fetched_q && state_d == Walk ? predicted_i : '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (state_q == Idle) thread_o <= pick;
    position_o <= fetch_o ? position_o + 1'b1 : '0;
  end

endmodule
