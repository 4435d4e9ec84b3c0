// Names the token bits of an L1's line in waveforms.
module txc_litetm_view (
    input txc_litetm_pkg::l1_line_t line_i
);
endmodule

bind txc_line_view txc_litetm_view u_litetm (.line_i);
