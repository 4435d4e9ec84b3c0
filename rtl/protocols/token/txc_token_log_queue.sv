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

  typedef logic [$clog2(Depth+1)-1:0] count_t;

  count_t reserved_q, taken;
  log_record_t unused_newest;
  logic push;

  assign push = answered_i && (record_i.took_token || record_i.stored);
  assign has_room_o = reserved_q != count_t'(Depth);
  assign unused_o = reserved_q == '0;
  assign valid_o = taken != '0;

  txc_fifo #(
      .Depth(Depth),
      .Width($bits(log_record_t))
  ) u_records (
      .clk_i,
      .rst_ni,
      .push_i  (push),
      .data_i  (record_i),
      .pop_i,
      .count_o (taken),
      .oldest_o,
      .newest_o(unused_newest)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      reserved_q <= '0;
    end else begin
      reserved_q <= reserved_q + count_t'(reserve_i) - count_t'(answered_i && !push) -
          count_t'(pop_i);
    end
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    reserves_only_with_room : assert (!reserve_i || has_room_o);
    records_have_reserved : assert (taken <= reserved_q);
  end
`endif

endmodule
