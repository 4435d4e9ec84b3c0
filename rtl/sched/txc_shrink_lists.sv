// A list of lines for each thread, in one SRAM. A list is never searched.
module txc_shrink_lists
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter int Threads = 4,
    parameter int Entries = 32
) (
    input logic clk_i,
    input logic rst_ni,

    input thread_id_t thread_i,  // whose list changes
    input logic empty_i,
    input logic append_i,
    input line_addr_t line_i,
    output logic has_room_o,

    input  thread_id_t reader_i,    // whose list is read
    output position_t  length_o,
    input  logic       fetch_i,     // set only if the list has `position_i`
    input  position_t  position_i,
    output line_addr_t line_o       // a cycle later
);

  typedef logic [index_bits(Threads)-1:0] thread_t;
  typedef logic [index_bits(Threads*Entries)-1:0] index_t;
  typedef logic [$clog2(Entries+1)-1:0] length_t;

  length_t [Threads-1:0] lengths_q;
  length_t length;

  assign length = lengths_q[thread_t'(thread_i)];
  assign has_room_o = int'(length) < Entries;
  assign length_o = position_t'(lengths_q[thread_t'(reader_i)]);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) lengths_q <= '0;
    else if (empty_i || append_i) lengths_q[thread_t'(thread_i)] <= empty_i ? '0 : length + 1'b1;
  end

  txc_sram #(
      .Depth(Threads * Entries),
      .Width($bits(line_addr_t))
  ) u_lines (
      .clk_i,
      .read_i       (fetch_i),
      .read_index_i (index_t'(int'(reader_i) * Entries + int'(position_i))),
      .read_data_o  (line_o),
      .write_i      (append_i),
      .write_index_i(index_t'(int'(thread_i) * Entries + int'(length))),
      .write_data_i (line_i)
  );

endmodule
