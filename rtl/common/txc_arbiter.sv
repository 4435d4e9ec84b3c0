// A round-robin arbiter that starves nobody, even a client that is only now and then able to go.
//
// Priority stays with the first client that wants to go, until that client is taken or withdraws.
// Others overtake it only while it is unable. So if all are able, the pick is stable until taken.
module txc_arbiter #(
    parameter int Clients = 2,  // how many clients compete
    localparam int IndexBits = txc_pkg::index_bits(Clients)
) (
    input logic clk_i,  // the clock
    input logic rst_ni, // asynchronous reset, active low

    input logic [Clients-1:0] want_i,  // the clients that request
    input logic [Clients-1:0] able_i,  // the clients that may be picked in this cycle

    output logic                 valid_o,  // some client both wants to go and is able to
    output logic [IndexBits-1:0] pick_o,   // the client that wins
    input  logic                 take_i    // the winner is served in this cycle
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

  txc_priority_encoder #(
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
