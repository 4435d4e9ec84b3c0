// Reports each write to a tag array, and shows the set being looked up by name in waveforms.
module txc_tags_monitor
  import txc_coherence_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter txc_traits_pkg::traits_t Traits = '0,
    parameter int Ways = 1
) (
    input logic   clk_i,
    input longint sink_i,
    input int     unit_i,

    input logic   write_i,
    input int     set_i,
    input entry_t read_i   [Ways],
    input entry_t written_i[Ways]
);

  for (genvar w = 0; w < Ways; w++) begin : g_way
    txc_line_view u_line (
        .line_i  (read_i[w].line),
        .named_i (view_of(Traits, read_i[w])),
        .tokens_i(tokens_in(read_i[w].line))
    );
  end

  always @(posedge clk_i) begin
    if (write_i) begin
      for (int w = 0; w < Ways; w++) begin
        trace_entry(sink_i, TraceLine, unit_i, set_i * Ways + w, as_reported(Traits, written_i[w]));
      end
    end
  end

endmodule
