// Flash clear for a tag array. An SRAM cannot do one, so a flop for each set and hart records that
// the set still has to be cleared. The tag array applies the clear to whatever it reads, so writing
// a set back brings that set up to date.
module txc_flash_clear
  import txc_pkg::*;
  import txc_coherence_pkg::*;
#(
    parameter int Sets = 2,
    parameter int Harts = 1,
    parameter logic Switches = 1'b0  // a flash may also be a context switch
) (
    input logic clk_i,

    input flash_t flash_i,

    // Match stage
    input logic advances_i,  // its job moves on to the lookup stage
    input logic [index_bits(Sets)-1:0] match_set_i,

    // Lookup stage
    input logic [index_bits(Sets)-1:0] set_i,
    input logic write_i,  // that set is written
    output flash_t pending_o  // the flashes that have yet to be applied to that set
);

  logic [Sets-1:0] written;
  logic next_is_written;  // the set that the lookup stage has in the next cycle

  assign written = Sets'(write_i) << set_i;
  assign next_is_written = write_i && (!advances_i || match_set_i == set_i);

  for (genvar h = 0; h < MaxHarts; h++) begin : g_hart
    logic [Sets-1:0] current_q, switched_q;
    logic flashes, switches;

    assign flashes  = flash_i.clears[h] || flash_i.switches[h];
    assign switches = Switches && flash_i.switches[h];

    always_ff @(posedge clk_i) begin
      if (flashes) current_q <= Sets'(0);
      else if (write_i) current_q[set_i] <= 1'b1;
    end

    // A context switch matters only to a set that no flash has hit since the set was last written.
    always_ff @(posedge clk_i) begin
      if (switches) switched_q <= switched_q | current_q | written;
      else if (Switches && write_i) switched_q[set_i] <= 1'b0;
    end

    // The lookup stage has its own copy of its set's two flops.
    logic is_current, is_current_q, is_switched, is_switched_q;

    assign is_current = next_is_written || (advances_i ? current_q[match_set_i] : is_current_q);
    assign is_switched = !next_is_written && (advances_i ? switched_q[match_set_i] : is_switched_q);

    always_ff @(posedge clk_i) begin
      is_current_q  <= is_current && !flashes;
      is_switched_q <= is_switched || (switches && is_current);
    end

    assign pending_o.clears[h]   = h < Harts && !is_current_q;
    assign pending_o.switches[h] = h < Harts && Switches && is_switched_q;
  end

endmodule
