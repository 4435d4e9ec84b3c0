// The writeback buffers. Until home has taken a line, its buffer is one more way of the cache:
// probes, commits and aborts act on it, and may leave nothing to write back.
//
// Home takes a Put only while no tracker has locked the line, so a Put and a probe never cross. The
// buffer keeps the line until home has responded, as the L2 may have no room for it.
module txc_l1_writebacks
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_policy_pkg::*;
#(
    parameter  cfg_t Cfg   = DefaultCfg,
    localparam int   Count = Cfg.l1_writebacks
) (
    input logic clk_i,
    input logic rst_ni,

    input broadcast_t broadcast_i,

    output entry_t     entries_o[Count],
    output line_data_t data_o   [Count],
    output logic       free_o,
    output logic       freed_o,
    output logic       empty_o,

    input line_t      lines_i  [Count],  // each buffer's state after this cycle's probe
    input entry_t     evicted_i,         // enters a buffer if it is valid
    input line_data_t data_i,            // the evicted line's data, a cycle later

    output logic [Count-1:0] want_o,
    input  logic [Count-1:0] sent_i,
    input  logic [Count-1:0] done_i,
    input  logic [Count-1:0] retry_i
);

  typedef enum logic [1:0] {
    Empty,
    Loading,
    Waiting,
    Sent
  } state_e;

  logic [Count-1:0] free, first_free, freed;

  assign first_free = free & -free;
  assign free_o = |free;
  assign empty_o = &free;
  assign freed_o = |freed;

  for (genvar b = 0; b < Count; b++) begin : g_buffer
    state_e state_q;
    line_addr_t addr_q;
    line_t line_q, line;
    line_data_t data_q;
    logic taken, needed;

    assign line = on_commit(Cfg, line_q, broadcast_i.lcvid);
    assign entries_o[b] = '{sharers: '0, addr: addr_q, line: line};
    assign data_o[b] = data_q;

    assign free[b] = state_q == Empty;
    assign taken = first_free[b] && is_valid(evicted_i.line);
    assign needed = needs_put(Cfg, line);
    assign want_o[b] = state_q == Waiting && needed;
    assign freed[b] = done_i[b] || (state_q == Waiting && !needed);

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        state_q <= Empty;
        line_q  <= NoLine;
      end else if (taken) begin
        state_q <= Loading;
        line_q  <= evicted_i.line;
      end else if (freed[b]) begin
        state_q <= Empty;
        line_q  <= NoLine;
      end else begin
        if (state_q == Loading || retry_i[b]) state_q <= Waiting;
        if (sent_i[b]) state_q <= Sent;
        line_q <= broadcast_i.abort_all ? on_abort(Cfg, line) : lines_i[b];
      end
    end

    always_ff @(posedge clk_i) begin
      if (taken) addr_q <= evicted_i.addr;
      if (state_q == Loading) data_q <= data_i;
    end

`ifndef SYNTHESIS
    always_ff @(posedge clk_i) begin
      answer_was_asked_for : assert (!(done_i[b] || retry_i[b]) || state_q == Sent);
      sent_line_is_left_alone : assert (state_q != Sent || lines_i[b] == line);
    end
`endif
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    evicts_only_with_room : assert (!is_valid(evicted_i.line) || free_o);
  end
`endif

endmodule
