// A round-robin arbiter that starves nobody, even a client that is only now and then able to go.
//
// The turn rests on the first client that wants to go, until that one is taken or withdraws; others
// pass it only while it is unable. So where all are able, the pick holds still until it is taken.
module txc_arbiter #(
    parameter  int Clients   = 2,
    localparam int IndexBits = txc_pkg::index_bits(Clients)
) (
    input logic clk_i,
    input logic rst_ni,

    input logic [Clients-1:0] want_i,
    input logic [Clients-1:0] able_i,

    output logic                 valid_o,
    output logic [IndexBits-1:0] pick_o,
    input  logic                 take_i
);

  typedef logic [Clients-1:0] clients_t;

  clients_t from_turn_q;  // the client whose turn it is, and all above it
  clients_t ready, turn, picked;

  function automatic clients_t next_in_turn(clients_t clients, clients_t from_turn);
    clients_t pool = |(clients & from_turn) ? clients & from_turn : clients;
    return pool & -pool;
  endfunction

  assign ready   = want_i & able_i;
  assign valid_o = |ready;
  assign turn    = next_in_turn(want_i, from_turn_q);
  assign picked  = next_in_turn(ready, from_turn_q);

  txc_first #(
      .Width(Clients)
  ) u_pick (
      .bits_i (picked),
      .index_o(pick_o)
  );

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) from_turn_q <= '0;
    else if (|want_i) from_turn_q <= take_i && picked == turn ? -turn & ~turn : -turn;
  end

`ifndef SYNTHESIS
  always_ff @(posedge clk_i) begin
    takes_only_a_pick : assert (!take_i || valid_o);
  end
`endif

endmodule
