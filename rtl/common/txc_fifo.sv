// A short first-in, first-out queue, in flops.
module txc_fifo #(
    parameter int Depth = 4,
    parameter int Width = 1
) (
    input logic clk_i,
    input logic rst_ni,

    input logic             push_i,  // set only while there is room
    input logic [Width-1:0] data_i,
    input logic             pop_i,   // set only while there is an entry

    output logic [$clog2(Depth+1)-1:0] count_o,
    output logic [          Width-1:0] oldest_o,
    output logic [          Width-1:0] newest_o   // the last that was pushed, even if it has left
);

  typedef logic [txc_pkg::index_bits(Depth)-1:0] index_t;

  function automatic index_t next(index_t index);
    return int'(index) == Depth - 1 ? '0 : index + 1'b1;
  endfunction

  logic [Depth-1:0][Width-1:0] entries_q;
  index_t oldest_q, newest_q;

  assign oldest_o = entries_q[oldest_q];
  assign newest_o = entries_q[newest_q];

  always_ff @(posedge clk_i) if (push_i) entries_q[next(newest_q)] <= data_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {oldest_q, count_o} <= '0;
      newest_q <= index_t'(Depth - 1);
    end else begin
      if (push_i) newest_q <= next(newest_q);
      if (pop_i) oldest_q <= next(oldest_q);
      count_o <= count_o + $bits(count_o)'(push_i) - $bits(count_o)'(pop_i);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    pushes_only_with_room : assert (!push_i || int'(count_o) < Depth);
    pops_only_an_entry : assert (!pop_i || count_o != '0);
  end
`endif

endmodule
