// Holds the accesses that have taken effect, until the log has their entries. Each access of a
// transaction reserves its place as it enters the L1, so the L1 never waits for this queue.
module txc_token_log_queue
  import txc_pkg::*;
  import txc_token_pkg::*;
#(
    parameter int Depth = 8
) (
    input logic clk_i,
    input logic rst_ni,

    input  logic reserve_i,   // an access enters the L1; set only while there is room
    output logic has_room_o,
    output logic unused_o,    // no place is reserved or taken

    input logic        answered_i,  // such an access leaves the L1
    input log_record_t record_i,    // what it has done; it may need no entry

    output logic        valid_o,
    output log_record_t oldest_o,
    input  logic        pop_i
);

  typedef logic [index_bits(Depth)-1:0] index_t;
  typedef logic [$clog2(Depth+1)-1:0] count_t;

  function automatic index_t next(index_t index);
    return int'(index) == Depth - 1 ? '0 : index + 1'b1;
  endfunction

  log_record_t [Depth-1:0] records_q;
  index_t head_q, tail_q;
  count_t reserved_q, taken_q;
  logic push;

  assign push = answered_i && (record_i.took_token || record_i.stored);
  assign has_room_o = reserved_q != count_t'(Depth);
  assign unused_o = reserved_q == '0;
  assign valid_o = taken_q != '0;
  assign oldest_o = records_q[head_q];

  always_ff @(posedge clk_i) if (push) records_q[tail_q] <= record_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {head_q, tail_q, reserved_q, taken_q} <= '0;
    end else begin
      if (push) tail_q <= next(tail_q);
      if (pop_i) head_q <= next(head_q);
      taken_q <= taken_q + count_t'(push) - count_t'(pop_i);
      reserved_q <= reserved_q + count_t'(reserve_i) - count_t'(answered_i && !push) -
          count_t'(pop_i);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    reserves_only_with_room : assert (!reserve_i || has_room_o);
    records_have_reserved : assert (taken_q <= reserved_q);
  end
`endif

endmodule
