// Names the token bits of an L1's line in waveforms.
module txc_tokentm_view (
    input txc_tokentm_pkg::l1_line_t line_i
);
endmodule

bind txc_line_view txc_tokentm_view u_tokentm (.line_i);
