// One half of every thread's Bloom filters, in one SRAM. A row has the same few bits of each of a
// thread's filters, and the thread's epoch at the time when the row was written.
//
// A commit ages all of a thread's filters by adding one to its epoch. A row catches up whenever it
// is next read. Each new epoch also refreshes one row, so none is left until its epoch comes round.
module txc_shrink_filter
  import txc_pkg::*;
  import txc_sched_pkg::*;
#(
    parameter int Threads = 4,
    parameter int Window = 4,
    parameter int Bits = 256
) (
    input logic clk_i,
    input logic rst_ni,

    output logic sweeping_o,  // the SRAM is being cleared, after reset

    // First stage
    input logic read_i,
    input thread_id_t thread_i,
    input epoch_t epoch_i,
    input logic refreshes_i,  // it only brings one row up to date
    input hash_t bit_i,

    // Second stage. Filter 0 then gets the bit
    output logic [Window-1:0] has_o  // by age
);

  localparam int Width = Bits < 16 ? Bits : 16;
  localparam int Rows = Bits / Width;  // of a thread
  localparam int Depth = Threads * Rows;

  typedef logic [index_bits(Depth)-1:0] index_t;
  typedef logic [$clog2(Rows)+2:0] stamp_t;

  typedef struct packed {
    stamp_t stamp;
    logic [Window-1:0][Width-1:0] filters;
  } row_t;

  row_t stored, current, written;
  index_t index, index_q;
  stamp_t stamp_q, age;
  logic [Width-1:0] mask_q;
  logic read_q;

  assign index = index_t'(int'(thread_i) * Rows +
                          (refreshes_i ? int'(epoch_i) % Rows : int'(bit_i) / Width));
  assign age = stamp_q - stored.stamp;
  assign current = '{stamp: stamp_q, filters: stored.filters << Width * int'(age)};

  always_comb begin
    for (int i = 0; i < Window; i++) has_o[i] = (current.filters[i] & mask_q) != '0;
    written = current;
    written.filters[0] |= mask_q;
    if (sweeping_o) written = '0;
  end

  txc_bypass_sram #(
      .Depth(Depth),
      .Width($bits(row_t))
  ) u_rows (
      .clk_i,
      .read_i,
      .read_index_i (index),
      .read_data_o  (stored),
      .write_i      (read_q || sweeping_o),
      .write_index_i(index_q),
      .write_data_i (written)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {sweeping_o, read_q, index_q} <= {2'b10, index_t'(0)};
    end else begin
      read_q  <= read_i;
      index_q <= sweeping_o ? index_q + 1'b1 : index;
      if (int'(index_q) == Depth - 1) sweeping_o <= 1'b0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      stamp_q <= stamp_t'(epoch_i);
      mask_q  <= refreshes_i ? '0 : Width'(1) << int'(bit_i) % Width;
    end
  end

endmodule
