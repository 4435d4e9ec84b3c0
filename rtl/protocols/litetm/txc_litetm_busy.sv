// The busy buffers and the busy counter (4.4). While a handler lazily clears a line's state, the
// line is busy: no other thread may get a token for it. Home serves a miss on a busy line as usual,
// but the miss bounces: the L1 evicts the line again, and the access traps. While there are more
// clearings than buffers, misses on every line of the bank bounce.
module txc_litetm_busy
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int Buffers = 4
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic     taking_i,   // home takes `request_i` in this cycle
    input  request_t request_i,
    output logic     bounces_o,
    output logic     excess_o,   // a clearing that starts now gets no buffer

    // Memory may fail an OpBusy, which is then made again. Its line keeps any buffer meanwhile.
    input logic excess_failed_i
);

  localparam int Width = Buffers > 0 ? Buffers : 1;

  typedef logic [$clog2(MaxCores):0] count_t;

  logic [Width-1:0] free, matching;
  count_t counter_q;
  logic starts, ends, exempt, rises, falls, undoes;
  token_op_t token_op;

  assign token_op = request_i.payload;
  assign starts = taking_i && request_i.kind == TokenOp && token_op.purpose == ForBusy;
  assign ends = taking_i && request_i.kind == TokenOp && token_op.purpose == ForUnbusy;
  assign exempt = token_op.purpose == ForEscape ||
      (token_op.purpose inside {ForShare, ForClaim} && token_op.sole);

  assign excess_o = free == '0 && matching == '0;
  assign bounces_o = request_i.kind inside {GetS, GetM} && !exempt && (|matching || |counter_q);

  if (Buffers == 0) begin : g_none
    assign {free, matching} = '0;
  end

  for (genvar b = 0; b < Buffers; b++) begin : g_buffer
    logic valid_q, taken;
    line_addr_t addr_q;

    assign free[b] = !valid_q;
    assign matching[b] = valid_q && addr_q == request_i.addr;
    assign taken = starts && matching == '0 && (free & -free) == Width'(1) << b;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) valid_q <= 1'b0;
      else valid_q <= taken || (valid_q && !(ends && matching[b]));
    end

    always_ff @(posedge clk_i) if (taken) addr_q <= request_i.addr;
  end

  assign rises  = starts && excess_o;
  assign undoes = excess_failed_i && counter_q != '0;
  assign falls  = ends && matching == '0 && counter_q != count_t'(undoes);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) counter_q <= '0;
    else counter_q <= counter_q + count_t'(rises) - count_t'(falls) - count_t'(undoes);
  end

endmodule
