// One half of every thread's signature of the lines that it has written. A row of the SRAM has the
// same bit of all threads, so one read tells who may have written a line.
module txc_shrink_signature
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter int Threads = 4,
    parameter int Bits = 256
) (
    input logic clk_i,
    input logic rst_ni,

    output logic sweeping_o,  // the SRAM is being cleared, after reset

    // First stage
    input logic  read_i,
    input hash_t bit_i,

    // Second stage
    output logic [Threads-1:0] threads_o,  // those whose signature has the bit
    input  logic [Threads-1:0] sets_i,
    input  logic [Threads-1:0] clears_i
);

  typedef logic [$clog2(Bits)-1:0] index_t;

  index_t index_q;

  txc_bypass_sram #(
      .Depth(Bits),
      .Width(Threads)
  ) u_rows (
      .clk_i,
      .read_i,
      .read_index_i (index_t'(bit_i)),
      .read_data_o  (threads_o),
      .write_i      (sweeping_o || (sets_i | clears_i) != '0),
      .write_index_i(index_q),
      .write_data_i (sweeping_o ? '0 : threads_o & ~clears_i | sets_i)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {sweeping_o, index_q} <= {1'b1, index_t'(0)};
    end else begin
      index_q <= sweeping_o ? index_q + 1'b1 : index_t'(bit_i);
      if (&index_q) sweeping_o <= 1'b0;
    end
  end

endmodule
