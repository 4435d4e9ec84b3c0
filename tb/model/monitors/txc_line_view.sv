// Shows one way in waveforms, with its fields by name. A protocol binds its own view of the line here.
module txc_line_view (
    input txc_coherence_pkg::line_t   line_i,
    input txc_trace_pkg::line_view_t  named_i,
    input txc_coherence_pkg::tokens_t tokens_i  // meaningful only for a line in the L2
);
endmodule
