// An SRAM has no flash clear, so a flop for each set and hart stands in for one: it says that the
// set's bits are out of date. A write brings its set up to date, as it carries only what is current.
module txc_flash
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter int Sets = 2,
    parameter int Harts = 1,
    parameter logic Switches = 1'b0
) (
    input logic clk_i,

    input flash_t flash_i,

    input  logic   [index_bits(Sets)-1:0] set_i,
    input  logic                          write_i,
    output flash_t                        missed_o  // what this set has yet to undergo
);

  logic [Sets-1:0] written, current[MaxHarts], switched_q;

  assign written = Sets'(write_i) << set_i;

  for (genvar h = 0; h < MaxHarts; h++) begin : g_hart
    logic [Sets-1:0] current_q;

    always_ff @(posedge clk_i) begin
      if (flash_i.clears[h] || flash_i.switches) current_q <= Sets'(0);
      else if (write_i) current_q[set_i] <= 1'b1;
    end

    assign current[h] = current_q;
    assign missed_o.clears[h] = h < Harts && !current_q[set_i];
  end

  // Only the first flash since a set was written finds anything in it.
  always_ff @(posedge clk_i) begin
    if (Switches && flash_i.switches) switched_q <= switched_q | current[0] | written;
    else if (Switches && write_i) switched_q[set_i] <= 1'b0;
  end

  assign missed_o.switches = Switches && switched_q[set_i];

endmodule
