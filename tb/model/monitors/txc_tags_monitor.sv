// Reports each write to a tag array, and shows the set being looked up by name in waveforms.
module txc_tags_monitor
  import txc_pkg::*;
  import txc_coherence_pkg::*;
  import txc_trace_pkg::*;
#(
    parameter protocol_e Protocol = Moesi,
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
    /* verilator lint_off UNUSEDSIGNAL */
    line_view_t line;
    txc_besteffort_pkg::marked_t marks;
    txc_tokentm_pkg::held_t tokentm;
    txc_litetm_pkg::held_t litetm;
    tokens_t at_home;
    /* verilator lint_on UNUSEDSIGNAL */
    assign line = view_of(Protocol, read_i[w]);
    assign {marks, tokentm, litetm} = {3{read_i[w].line}};
    assign at_home = tokens_in(read_i[w].line);
  end

  always @(posedge clk_i) begin
    if (write_i) begin
      for (int w = 0; w < Ways; w++) begin
        trace_entry(sink_i, TraceLine, unit_i, set_i * Ways + w, as_reported(Protocol, written_i[w]
                    ));
      end
    end
  end

endmodule
