// Names the read and written marks of an L1's line in waveforms.
module txc_besteffort_view (
    input txc_besteffort_pkg::marked_t line_i
);
endmodule

bind txc_line_view txc_besteffort_view u_besteffort (.line_i);
