// Stands in for a core, with one operation at a time. It runs
//
//   repeat (Additions) { begin; store(Counter, load(Counter) + 1); commit }  flush(Counter)
//
// and begins again after an abort.
module txc_example_core
  import txc_pkg::*;
#(
    parameter addr_t Counter   = 0,
    parameter int    Additions = 1
) (
    input logic clk_i,
    input logic rst_ni,

    output logic      req_valid_o,
    input  logic      req_ready_i,
    output core_req_t req_o,
    input  logic      rsp_valid_i,
    input  core_rsp_t rsp_i,

    output logic done_o,
    output int   aborts_o
);

  localparam word_t KeepsAge = 1;  // so one that keeps losing becomes the oldest, and wins

  op_e op_q;
  word_t data_q;
  int commits_q;

  always_comb begin
    req_o = '0;
    req_o.op = op_q;
    req_o.size = 3;
    req_o.addr = Counter;
    req_o.data = op_q == OpBegin ? KeepsAge : data_q;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      req_valid_o <= 1'b1;
      op_q <= OpBegin;
      {data_q, commits_q, aborts_o, done_o} <= '0;
    end else if (rsp_valid_i) begin
      req_valid_o <= op_q != OpFlush;
      data_q <= rsp_i.data + 1;
      if (rsp_i.status == StatusAbort) begin
        op_q <= OpAbortAck;
        aborts_o <= aborts_o + 1;
      end else begin
        unique case (op_q)
          OpBegin: op_q <= OpLoad;
          OpLoad: op_q <= OpStore;
          OpStore: op_q <= OpCommit;
          OpCommit: op_q <= commits_q + 1 == Additions ? OpFlush : OpBegin;
          OpAbortAck: op_q <= OpBegin;
          default: done_o <= 1'b1;
        endcase
        if (op_q == OpCommit) commits_q <= commits_q + 1;
      end
    end else if (req_ready_i) begin
      req_valid_o <= 1'b0;
    end
  end

endmodule
