// A model of the ECP5's multiplier as Yosys uses it, with no registers. Its numbered pins are joined
// into buses.
module txc_mult18x18d_model (
    input logic [17:0] A,
    input logic [17:0] B,
    input logic SIGNEDA,
    input logic SIGNEDB,
    output logic [35:0] P
);

  assign P = {{18{SIGNEDA && A[17]}}, A} * {{18{SIGNEDB && B[17]}}, B};

endmodule
