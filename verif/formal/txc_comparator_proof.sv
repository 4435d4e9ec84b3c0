// At every VID width, the cascaded comparator gives what a plain one does, at once or when asked again.
module txc_comparator_proof (
    input logic       enable_i,
    input logic       cascade_i,
    input logic [7:0] vid_i,
    input logic [7:0] bound_i
);

  for (genvar bits = 2; bits <= 8; bits++) begin : g_width
    logic [bits-1:0] vid, bound;
    logic below, slow;

    assign vid   = vid_i[bits-1:0];
    assign bound = bound_i[bits-1:0];

    txc_hmtx_comparator #(
        .Bits(bits)
    ) u_dut (
        .enable_i,
        .cascade_i,
        .vid_i  (vid),
        .bound_i(bound),
        .below_o(below),
        .slow_o (slow)
    );

    always_comb begin
      equals_the_plain_one : assert (slow || below == (enable_i && vid < bound));
      asks_only_once : assert (!(slow && cascade_i));
      near_vids_are_fast : assert (!slow || vid >> bits / 2 != bound >> bits / 2);

      fast : cover (!cascade_i && !slow && below);
      cascaded : cover (cascade_i && below && vid[0] > bound[0]);
    end
  end

endmodule
