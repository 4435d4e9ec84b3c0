// Writes each change of a VID comparator's inputs, to a file of its own in the working folder.
module txc_comparator_recorder #(
    parameter int Width = 1
) (
    input logic [Width-1:0] inputs_i
);

  int file;
  logic [Width-1:0] last_q;

  initial file = $fopen($sformatf("%m.inputs"), "w");
  final $fclose(file);

  always @(posedge txc_sim_top.clk_i) begin
    last_q <= inputs_i;
    if (inputs_i != last_q) $fdisplay(file, "%b", inputs_i);
  end

endmodule

bind txc_hmtx_comparator txc_comparator_recorder #(2 + 2 * Bits) u_recorder (
    .inputs_i({enable_i, cascade_i, vid_i, bound_i})
);
